import type { ChangeDesc, StateEffect, TransactionSpec } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { centredOn } from './slots';

export interface ScrollTarget {
  readonly position: number;
  readonly y: 'start' | 'center' | 'nearest';
}

/** The editor positions on screen. Within a wrapped line they are estimates. */
export function visibleRange(view: EditorView): { from: number; to: number } {
  const { scrollTop, clientHeight } = view.scrollDOM;
  const positionAt = (height: number): number => {
    const block = view.lineBlockAtHeight(height);
    const share = Math.max(0, Math.min(1, (height - block.top) / block.height));
    return block.from + Math.floor(share * block.length);
  };
  return { from: positionAt(scrollTop), to: positionAt(scrollTop + clientHeight) };
}

/** Without a target, the view keeps its place. */
export function dispatchAndScroll(
  view: EditorView,
  spec: TransactionSpec,
  target?: ScrollTarget,
): void {
  const effects = target
    ? EditorView.scrollIntoView(target.position, { y: target.y })
    : keepPlace(view, view.state.changes(spec.changes));
  const centring = { effects: target?.y === 'center' ? centredOn.of(target.position) : [] };
  // One transaction saves a layout, but CodeMirror clips its scroll target to the former text.
  if (target && target.position <= view.state.doc.length) {
    view.dispatch(spec, centring, { effects, sequential: true });
  } else {
    view.dispatch(spec, centring);
    view.dispatch({ effects });
  }
  if (target?.y === 'center') scrollNear(view, target.position);
}

/** CodeMirror scrolls last. Until then it finds its lines out of sight, and draws them again and again. */
function scrollNear(view: EditorView, position: number): void {
  const { from, length, top, height } = view.lineBlockAt(position);
  const depth = top + height * (length > 0 ? (position - from) / length : 0);
  view.scrollDOM.scrollTop = depth - view.scrollDOM.clientHeight / 2;
}

/** Holds the text on screen still while `changes` add or remove text around it. */
function keepPlace(view: EditorView, changes: ChangeDesc): StateEffect<unknown> | undefined {
  const { scrollTop } = view.scrollDOM;
  const formerStart = changes.length > 0 ? changes.mapPos(0, 1) : 0;
  // A snapshot of the first line would stay at the start, above the text that is put before it.
  if (formerStart > 0 && view.lineBlockAtHeight(scrollTop).from === 0) {
    const yMargin = view.documentPadding.top - scrollTop;
    return EditorView.scrollIntoView(formerStart, { y: 'start', yMargin });
  }
  return view.scrollSnapshot().map(changes);
}
