import type { ByteSplice } from '../change/change-set';
import { readBytes } from '../text/byte-source';
import { concatenate } from '../text/bytes';
import { isSpace } from '../text/characters';
import type { TreeNode } from '../index/child-list';
import type { DocumentReader } from '../content/document-reader';
import type { ByteRange } from '../text/position';
import { NO_ROW } from '../index/node-index';
import { encodeUtf8 } from '../text/unicode/utf8';
import { EditError, requireSmall } from './edit';
import { emptyTagEnd, requireName, textBetween } from './value-edits';

const MAX_LAYOUT_BYTES = 4096;

export interface TreeEdit {
  readonly edits: ByteSplice[];
  /** Where the node to select starts afterwards, if it is another one. */
  readonly select?: number;
}

/** The node goes with its line, where it has one to itself. */
export function deleteNode(reader: DocumentReader, node: TreeNode): TreeEdit {
  const { from, to } = reader.spanOf(node);
  const isRow = node.part === 'node';
  if (isRow) requireInsideRoot(reader, node.row, 'A document needs its root element.');
  const ownsLine = isRow && /^[ \t]*([\r\n]|$)/.test(textBetween(reader, to, to + 256));
  const lead = ownsLine ? layoutBefore(reader, node.row) : '';
  const start = from - lead.length;
  const edits = [{ from: start, to, insert: '' }];
  if (!isRow) return { edits, select: start };
  const { index } = reader;
  const [next, previous] = [index.nextSibling(node.row), previousSibling(reader, node.row)];
  if (next !== NO_ROW) return { edits, select: index.start(next) - (to - start) };
  return { edits, select: index.start(previous === NO_ROW ? index.parent(node.row) : previous) };
}

export function duplicateNode(reader: DocumentReader, node: TreeNode): TreeEdit {
  const span = reader.spanOf(node);
  if (node.part === 'node') {
    requireInsideRoot(reader, node.row, 'A document can have only one root element.');
    requireMovable(reader, node.row);
  }
  const lead = encodeUtf8(node.part === 'node' ? layoutBefore(reader, node.row) : '');
  const insert = concatenate([lead, bytesIn(reader, span, 'duplicated')]);
  return { edits: [{ from: span.to, to: span.to, insert }], select: span.to + lead.length };
}

/** It is the neighbour that is written anew, so the node itself keeps its bytes and its selection. */
export function moveNode(reader: DocumentReader, node: TreeNode, direction: 1 | -1): TreeEdit {
  const { index } = reader;
  if (node.part !== 'node') throw new EditError('Text cannot be moved. Move what is next to it.');
  const other = direction === 1 ? index.nextSibling(node.row) : previousSibling(reader, node.row);
  if (other === NO_ROW) return { edits: [] };
  for (const row of [node.row, other]) requireMovable(reader, row);
  const own = reader.spanOf(node);
  const neighbour = reader.spanOf({ row: other, part: 'node' });
  const gap =
    direction === 1 ? { from: own.to, to: neighbour.from } : { from: neighbour.to, to: own.from };
  const parts = [bytesIn(reader, neighbour, 'moved'), bytesIn(reader, gap, 'moved')];
  if (direction === 1) {
    const before = { from: own.from, to: own.from, insert: concatenate(parts) };
    return { edits: [before, { from: own.to, to: neighbour.to, insert: '' }] };
  }
  const after = { from: own.to, to: own.to, insert: concatenate(parts.reverse()) };
  return { edits: [{ from: neighbour.from, to: own.from, insert: '' }, after] };
}

/** An empty element, laid out like its neighbours. `inside` makes it the last child. */
export function insertElement(
  reader: DocumentReader,
  node: TreeNode,
  name: string,
  where: 'before' | 'after' | 'inside',
): TreeEdit {
  const { index } = reader;
  const { row, part } = node;
  const tag = `<${name}/>`;
  const put = (from: number, before: string, after = '', to = from): TreeEdit => ({
    edits: [{ from, to, insert: before + tag + after }],
    select: from + before.length,
  });
  if (where !== 'inside') {
    const parent = part === 'textAtEnd' ? row : index.parent(row);
    if (parent === 0) throw new EditError('A document can have only one root element.');
    requireName(reader, parent, name);
    const { from, to } = reader.spanOf(node);
    const lead = part === 'node' ? layoutBefore(reader, row) : '';
    return where === 'before' ? put(from, '', lead) : put(to, lead);
  }
  if (part !== 'node' || index.kind(row) !== 'element')
    throw new EditError('Only an element can hold another.');
  requireName(reader, row, name);
  const contentEnd = reader.contentEnd(row);
  if (index.hasTextAtEnd(row)) return put(contentEnd, '');
  if (index.firstChild(row) !== NO_ROW) {
    const last = childAround(reader, row, index.subtreeEnd(row) - 1);
    return put(index.end(last), layoutBefore(reader, last));
  }
  const outer = layoutBefore(reader, row);
  const inner = outer && outer + indentStep(reader, row);
  const slash = emptyTagEnd(reader, row);
  if (slash === undefined) return put(reader.startTag(row).end, inner, outer, contentEnd);
  return put(slash, `>${inner}`, `${outer}</${index.name(row)}>`, slash + 2);
}

/** The child of `parent` that `row` is, or is inside. */
export function childAround({ index }: DocumentReader, parent: number, row: number): number {
  let child = row;
  while (index.parent(child) !== parent) child = index.parent(child);
  return child;
}

/** The line end and indentation before a row. Next to text there is none: white space is content. */
function layoutBefore({ index, source }: DocumentReader, row: number): string {
  if (index.hasTextBefore(row)) return '';
  const start = index.start(row);
  const bytes = readBytes(source, Math.max(0, start - MAX_LAYOUT_BYTES), start);
  const blank = bytes.subarray(bytes.findLastIndex((byte) => !isSpace(byte)) + 1);
  return /(\r\n|\r|\n)[ \t]*$/.exec(String.fromCharCode(...blank))?.[0] ?? '';
}

/** How much further a row is indented than its parent. */
function indentStep(reader: DocumentReader, row: number): string {
  const indentOf = (at: number): string =>
    at > 0 ? layoutBefore(reader, at).replace(/^[\r\n]+/, '') : '';
  return indentOf(row).slice(indentOf(reader.index.parent(row)).length) || '  ';
}

function previousSibling(reader: DocumentReader, row: number): number {
  const parent = reader.index.parent(row);
  return row - 1 === parent ? NO_ROW : childAround(reader, parent, row - 1);
}

function bytesIn({ source }: DocumentReader, { from, to }: ByteRange, what: string): Uint8Array {
  requireSmall(to - from, what);
  return readBytes(source, from, to);
}

function requireInsideRoot({ index }: DocumentReader, row: number, reason: string): void {
  if (index.kind(row) !== 'element' || index.parent(row) !== 0) return;
  // A second root is a fault, and deleting it is the remedy.
  for (let other = index.firstChild(0); other !== NO_ROW; other = index.nextSibling(other))
    if (other !== row && index.kind(other) === 'element') return;
  throw new EditError(reason);
}

function requireMovable({ index }: DocumentReader, row: number): void {
  const kind = index.kind(row);
  if (kind === 'declaration' || kind === 'doctype')
    throw new EditError('The declaration and the DOCTYPE must stay where they are.');
}
