/** What is selected in a document, as one value, and the events that change it. */
import type { Position } from '../../core/diagnostics/diagnostic';
import type { TreeNode } from '../../core/index/child-list';
import type { Target } from '../../shared/edits';
import type { ByteRange, TreeFocus } from '../../shared/views';

/** Several tokens, or empty cells, can stand for one offset, so these panes keep their own cursor. */
export type OwnCursorPane = 'tokens' | 'table';

export interface Caret {
  /** Where the caret is, or is on its way to. */
  readonly offset: number;
  /** Line and column take a request to main, so after a move this is briefly the former place. */
  readonly position?: Position;
  /** If the user moved it in the source pane: the version of the text that `offset` is in. */
  readonly movedInVersion?: number;
}

export interface SelectionState {
  readonly caret?: Caret;
  /** The selected node's row. It holds only for one index. */
  readonly node?: TreeNode;
  /** The selected node's place in a version of the text, by which it is found again after an edit. */
  readonly target?: Target;
  /** The bytes that the source pane highlights, in the present text. */
  readonly span?: ByteRange;
  /** The text that the user has selected in the source pane. */
  readonly textRange?: ByteRange;
  /** An offset that the source pane has yet to bring into view. */
  readonly jump?: { readonly offset: number };
  readonly chosenIn?: OwnCursorPane;
}

export type SelectionEvent =
  /** The user moved the caret in the source pane, or typed there. */
  | { type: 'caretMoved'; position: Position; version: number }
  /** Another pane or a command sends the caret somewhere. */
  | { type: 'caretSent'; offset: number; chosenIn?: OwnCursorPane }
  /** Main has told the line and column of a caret that was sent. */
  | { type: 'caretLocated'; position: Position }
  /** An edit above the caret has shifted it. */
  | { type: 'caretShifted'; position: Position; version: number }
  | { type: 'textSelected'; range: ByteRange | undefined }
  | { type: 'nodeSelected'; focus: TreeFocus | undefined }
  | { type: 'highlighted'; span: ByteRange | undefined }
  | { type: 'jumpWanted'; span: ByteRange }
  | { type: 'jumpDone' }
  | { type: 'paneChose'; pane: OwnCursorPane | undefined }
  /** The text was changed other than by typing, so ranges in it no longer hold. */
  | { type: 'textChanged' }
  /** A command has made or changed the node at `target`. */
  | { type: 'nodeEdited'; target: Target };

export function nextSelection(state: SelectionState, event: SelectionEvent): SelectionState {
  const { caret } = state;
  switch (event.type) {
    case 'caretMoved': {
      const { position, version: movedInVersion } = event;
      const moved = { offset: position.offset, position, movedInVersion };
      return { ...state, caret: moved, chosenIn: undefined };
    }
    case 'caretSent': {
      const sent = { offset: event.offset, position: caret?.position };
      return { ...state, caret: sent, chosenIn: event.chosenIn, textRange: undefined };
    }
    case 'caretLocated':
      // The user may have moved the caret while main was being asked.
      if (!caret || caret.movedInVersion !== undefined) return state;
      return { ...state, caret: { ...caret, position: event.position } };
    case 'caretShifted': {
      const { position, version } = event;
      const movedInVersion = caret?.movedInVersion === undefined ? undefined : version;
      return { ...state, caret: { offset: position.offset, position, movedInVersion } };
    }
    case 'textSelected':
      return { ...state, textRange: event.range };
    case 'nodeSelected':
      return { ...state, node: event.focus?.node, target: event.focus && targetOf(event.focus) };
    case 'highlighted':
      return { ...state, span: event.span };
    case 'jumpWanted':
      return { ...state, span: event.span, jump: { offset: event.span.from } };
    case 'jumpDone':
      return { ...state, jump: undefined };
    case 'paneChose':
      return { ...state, chosenIn: event.pane };
    case 'textChanged':
      return { ...state, span: undefined, textRange: undefined };
    case 'nodeEdited': {
      const { target } = event;
      const { offset } = target;
      const sent = { offset, position: caret?.position };
      return { node: state.node, target, caret: sent, jump: { offset } };
    }
  }
}

/** Where to look for the selected node in a new index: at the caret, if the user moved that last. */
export function anchorOf({ caret, target }: SelectionState): { offset: number; version?: number } {
  if (caret?.movedInVersion === undefined) return target ?? { offset: 0 };
  return { offset: caret.offset, version: caret.movedInVersion };
}

function targetOf({ version, span, node }: TreeFocus): Target {
  return { version, offset: span.from, isText: node.part !== 'node' };
}
