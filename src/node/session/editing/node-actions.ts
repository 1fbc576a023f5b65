import type { DiagnosticCode } from '../../../core/diagnostics/codes';
import type { ByteSplice } from '../../../core/change/change-set';
import { isEmptyLayer } from '../../../core/change/piece-table';
import { EditError } from '../../../core/edit/edit';
import { embeddedXml, type EmbeddedXml } from '../../../core/edit/embedded';
import {
  deleteNode,
  duplicateNode,
  insertElement,
  moveNode,
  type TreeEdit,
} from '../../../core/edit/tree-edits';
import { removeAttribute, rename, setAttribute, setText } from '../../../core/edit/value-edits';
import type { TreeNode } from '../../../core/index/child-list';
import type { DocumentReader } from '../../../core/content/document-reader';
import type { ByteRange } from '../../../core/text/position';
import type { EditResult, NodeAction, Target } from '../../../shared/edits';
import type { OpenDocument } from '../documents/open-document';
import { runOnChecked } from '../documents/work';

const MAX_EMBEDDED_LENGTH = 200e6;

const LABELS: Record<NodeAction['type'], string> = {
  setAttribute: 'Change of Attribute',
  removeAttribute: 'Removal of Attribute',
  setText: 'Change of Text',
  rename: 'Rename',
  delete: 'Delete',
  duplicate: 'Duplicate',
  moveUp: 'Move',
  moveDown: 'Move',
  insert: 'Insert',
  sort: 'Sort',
};

/** The target in the index that is on screen, if it is there. */
function findNode(
  document: OpenDocument,
  { version, offset, isText }: Target,
): TreeNode | undefined {
  return document.reading.view(({ reader, version: checked }) => {
    const map = document.mapBetween(version, checked);
    const start = isText ? map?.map(offset, 'before') : map?.follow(offset);
    if (start === undefined) return undefined;
    const node = reader.nodeAt(start);
    const isSame = isText === (node.part !== 'node') && reader.spanOf(node).from === start;
    return isSame && (isText || node.row > 0) ? node : undefined;
  });
}

/** Waits for the index to catch up with the text. */
export async function checkedNode(document: OpenDocument, target: Target): Promise<TreeNode> {
  await document.checker.whenChecked();
  const node = findNode(document, target);
  if (!node) throw new EditError('That node is no longer in the document.');
  return node;
}

function plan(
  reader: DocumentReader,
  node: TreeNode,
  action: Exclude<NodeAction, { type: 'sort' }>,
): TreeEdit {
  switch (action.type) {
    case 'setAttribute':
      return { edits: setAttribute(reader, node.row, action.name, action.value) };
    case 'removeAttribute':
      return { edits: removeAttribute(reader, node.row, action.name) };
    case 'setText':
      return { edits: setText(reader, node, action.text) };
    case 'rename':
      return { edits: rename(reader, node.row, action.name) };
    case 'delete':
      return deleteNode(reader, node);
    case 'duplicate':
      return duplicateNode(reader, node);
    case 'insert':
      return insertElement(reader, node, action.name, action.where);
    default:
      return moveNode(reader, node, action.type === 'moveUp' ? -1 : 1);
  }
}

/** What an action's edits depend on, beyond the bytes that they replace. */
function bytesRead(
  reader: DocumentReader,
  node: TreeNode,
  { type }: NodeAction,
): ByteRange | undefined {
  if (type === 'setAttribute')
    return { from: reader.index.start(node.row), to: reader.startTag(node.row).end };
  return type === 'duplicate' || type === 'setText' ? reader.spanOf(node) : undefined;
}

/** Edits that were worked out on the index, as they apply to the present text, if they still do. */
function rebased(document: OpenDocument, edits: readonly ByteSplice[]): ByteSplice[] | undefined {
  const map = document.sinceCheck;
  if (!map || edits.some((edit) => map.touches(edit))) return undefined;
  return edits.map((edit) => ({ ...edit, ...map.mapRange(edit) }));
}

/**
 * Runs a command on a node. It waits for a check only if that node's own place was edited since
 * the last.
 */
export async function actOnNode(
  document: OpenDocument,
  target: Target,
  action: NodeAction,
): Promise<EditResult | undefined> {
  const label = LABELS[action.type];
  const place = (): number | undefined =>
    document.mapBetween(target.version)?.map(target.offset, target.isText ? 'before' : 'after');
  if (action.type === 'sort') {
    const { row } = await checkedNode(document, target);
    const layer = await runOnChecked(document, 'sort', 'Sorting', { row, order: action });
    if (layer && isEmptyLayer(layer))
      return { version: document.version, notes: ['Already in this order'] };
    return layer && { ...document.apply(label, layer), offset: place() };
  }
  for (let node = findNode(document, target); ; node = await checkedNode(document, target)) {
    const { reading, checker } = document;
    const found = node;
    const planned =
      found &&
      reading.view(({ reader }) => ({
        ...plan(reader, found, action),
        read: bytesRead(reader, found, action),
      }));
    const readsStale = planned?.read && !rebased(document, [{ ...planned.read, insert: '' }]);
    const edits = planned && !readsStale ? rebased(document, planned.edits) : undefined;
    if (planned && edits?.length) {
      const { select } = planned;
      const result = document.apply(label, edits);
      const shift = edits[0].from - planned.edits[0].from;
      return { ...result, offset: select === undefined ? place() : Math.max(0, select + shift) };
    }
    if (found && !checker.isBehind) return undefined;
  }
}

export async function applyFix(
  document: OpenDocument,
  problem: { version: number; offset: number; code: DiagnosticCode },
): Promise<EditResult | undefined> {
  for (;;) {
    const fix = document.reading.view(({ problems, version }) => {
      const at = document.mapBetween(problem.version, version)?.map(problem.offset) ?? -1;
      return problems.between(at, at).find(({ code }) => code === problem.code)?.fix;
    });
    const edits = fix && rebased(document, fix.splices);
    if (edits) return document.apply('Fix', edits);
    // A second click on the same button ends here.
    if (!document.checker.isBehind) return undefined;
    await document.checker.whenChecked();
  }
}

export async function findEmbedded(
  document: OpenDocument,
  target: Target,
  attribute: string | undefined,
): Promise<EmbeddedXml & { name: string }> {
  const node = await checkedNode(document, target);
  const found = document.reading.view(({ reader, index, outline }) => {
    const { text, clipped } =
      attribute === undefined
        ? reader.text(node, MAX_EMBEDDED_LENGTH)
        : {
            text: reader.startTag(node.row).attributes.find(({ name }) => name === attribute)
              ?.value,
            clipped: false,
          };
    if (clipped) throw new EditError('This value is too long to be opened on its own.');
    const owner = index.name(node.part === 'node' ? node.row : outline.parentOf(node));
    const xml = embeddedXml(text ?? '');
    return xml && { ...xml, name: `${attribute ?? owner} in ${document.name}` };
  });
  if (!found) throw new EditError('This value holds no XML.');
  return found;
}
