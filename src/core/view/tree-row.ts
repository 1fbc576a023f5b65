import { declaredPrefix } from '../content/names';
import { shortened } from '../text/unicode/shorten';
import type { TreeNode } from '../index/child-list';
import type { DocumentReader } from '../content/document-reader';
import { NO_ROW, type NodeIndex } from '../index/node-index';
import type { Outline, OutlineEntry } from './outline';
import type { ProblemList } from './problem-list';

const PREVIEW_LENGTH = 120;
/** Fewer where they would push the text, or the summary of the children, out of sight. */
const SHOWN_ATTRIBUTES = { withText: 1, withChildren: 2, alone: 4 };
const RANKED_ATTRIBUTES = 64;
/** How many descendants are searched for text that tells a collapsed record from its siblings. */
const SUMMARY_ROWS = 8;
const SUMMARY_PARTS = 3;
const TELLING_NAME = /^(?:.*[:_-])?(?:id|name|key|title|label|code|ref|type|lang|href)$/i;

export type TreeRowKind = ReturnType<NodeIndex['kind']> | 'text';

/** One line of the tree, ready to draw. */
export interface TreeRow extends Pick<OutlineEntry, 'depth' | 'position' | 'siblings'> {
  readonly kind: TreeRowKind;
  readonly name: string;
  readonly attributes: readonly { readonly name: string; readonly value: string }[];
  readonly preview: string;
  readonly childCount: number;
  readonly expanded: boolean;
  /** The worst problem in the node or below it. */
  readonly fault: 'error' | 'warning' | undefined;
}

/** The parts from which a document's views are drawn. */
export interface DocumentModel {
  /** Of the text that the index describes. */
  readonly version: number;
  readonly index: NodeIndex;
  readonly reader: DocumentReader;
  readonly outline: Outline;
  readonly problems: ProblemList;
}

export function kindOf(index: NodeIndex, { row, part }: TreeNode): TreeRowKind {
  return part === 'node' ? index.kind(row) : 'text';
}

export function describeRow(model: DocumentModel, entry: OutlineEntry): TreeRow {
  const { index, reader, outline, problems } = model;
  const { node, depth, position, siblings } = entry;
  const kind = kindOf(index, node);
  const childCount = outline.childCount(node);
  const expanded = outline.isExpanded(node);
  const { from, to } = reader.spanOf(node);
  let preview = '';
  if (childCount === 0) preview = previewOf(reader, node);
  else if (!expanded) preview = summaryOf(model, node.row);
  const company = childCount > 0 ? 'withChildren' : preview === '' ? 'alone' : 'withText';
  const attributes = kind === 'element' ? rankedAttributes(reader, node.row) : [];
  return {
    depth,
    position,
    siblings,
    kind,
    name: kind === 'text' ? '' : toFit(index.name(node.row)),
    attributes: attributes.slice(0, SHOWN_ATTRIBUTES[company]),
    preview,
    childCount,
    expanded,
    fault: problems.worstWithin(from, to),
  };
}

function toFit(text: string): string {
  return shortened(text, PREVIEW_LENGTH);
}

function previewOf(reader: DocumentReader, node: TreeNode): string {
  // More is read than shown, since indentation may take up much of it.
  const { text, clipped } = reader.text(node, 4 * PREVIEW_LENGTH);
  return toFit(text.replace(/[ \t\r\n]+/g, ' ').trim() + (clipped ? '…' : ''));
}

function summaryOf({ index, reader }: DocumentModel, parent: number): string {
  const parts: string[] = [];
  const end = Math.min(index.subtreeEnd(parent), parent + 1 + SUMMARY_ROWS);
  for (let row = parent + 1; row < end && parts.length < SUMMARY_PARTS; row++) {
    if (index.hasTextBefore(row)) parts.push(previewOf(reader, { row, part: 'textBefore' }));
    if (index.kind(row) !== 'element' || index.firstChild(row) !== NO_ROW) continue;
    if (index.hasTextAtEnd(row)) parts.push(previewOf(reader, { row, part: 'node' }));
  }
  return toFit(parts.join(' · '));
}

function rankedAttributes(reader: DocumentReader, row: number): TreeRow['attributes'] {
  const rank = (name: string): number => {
    if (declaredPrefix(name) !== undefined) return 2;
    return TELLING_NAME.test(name) ? 0 : 1;
  };
  return reader
    .startTag(row)
    .attributes.filter(({ defaulted }) => !defaulted)
    .slice(0, RANKED_ATTRIBUTES)
    .sort((a, b) => rank(a.name) - rank(b.name))
    .map(({ name, value }) => ({ name: toFit(name), value: toFit(value) }));
}
