/** What the keys and clicks do in the tree and in the list of problems. */
import type { TreeNode } from '../../../core/index/child-list';
import { DOCUMENT_ROW, type OutlineEntry } from '../../../core/view/outline';
import type { ProblemList } from '../../../core/view/problem-list';
import type { DocumentModel } from '../../../core/view/tree-row';
import type { ProblemAction, TreeAction } from '../../../shared/contract';
import type { ProblemFocus, TreeFocus } from '../../../shared/views';

export function actOnTree(
  model: DocumentModel,
  line: number,
  action: TreeAction,
): TreeFocus | undefined {
  const entry = model.outline.at(line);
  return entry && treeFocus(model, lineAfter(model, line, entry, action));
}

/** Expands or collapses `line`, and gives the line where `kept` then is, unless it was hidden. */
export function foldLine(
  { outline }: DocumentModel,
  line: number,
  kept: number | undefined,
): number | undefined {
  const node = outline.at(line)?.node;
  if (node?.part !== 'node') return kept;
  const lengthBefore = outline.length;
  if (outline.isExpanded(node)) outline.collapse(node.row);
  else outline.expand(node.row);
  if (kept === undefined || kept <= line) return kept;
  const moved = kept + outline.length - lengthBefore;
  return moved > line ? moved : undefined;
}

function lineAfter(
  { outline, index }: DocumentModel,
  line: number,
  { node, parent }: OutlineEntry,
  action: TreeAction,
): number {
  if (action === 'collapseAll') {
    let top = node;
    for (let row = parent; row !== DOCUMENT_ROW; row = index.parent(row))
      top = { row, part: 'node' };
    outline.collapseAll();
    return outline.reveal(top);
  }
  if (action === 'select') return line;
  if (outline.isExpanded(node)) {
    if (action === 'in') return line + 1;
    outline.collapse(node.row);
  } else if (action === 'out') {
    if (parent !== DOCUMENT_ROW) return outline.reveal({ row: parent, part: 'node' });
  } else if (node.part === 'node') outline.expand(node.row);
  return line;
}

export function revealOffset(model: DocumentModel, offset: number): TreeFocus | undefined {
  if (model.outline.length === 0) return undefined;
  const node = model.reader.nodeAt(offset);
  const isBetweenNodes = node.row === DOCUMENT_ROW && node.part === 'node';
  return isBetweenNodes ? undefined : revealNode(model, node);
}

export function revealChild(
  model: DocumentModel,
  parent: number,
  position: number,
): TreeFocus | undefined {
  if (parent >= model.index.count) return undefined;
  const children = model.outline.childrenOf(parent);
  return position < children.length ? revealNode(model, children.at(position)) : undefined;
}

function revealNode(model: DocumentModel, node: TreeNode): TreeFocus | undefined {
  return treeFocus(model, model.outline.reveal(node));
}

function treeFocus(
  { outline, reader, version }: DocumentModel,
  index: number,
): TreeFocus | undefined {
  const node = outline.at(index)?.node;
  return node && { index, length: outline.length, node, span: reader.spanOf(node), version };
}

export function actOnProblems(
  problems: ProblemList,
  line: number,
  action: ProblemAction,
): ProblemFocus | undefined {
  const row = problems.at(line);
  if (!row) return undefined;
  if (row.kind === 'problem') {
    return problemFocus(problems, action === 'out' ? problems.headingOf(line) : line);
  }
  if (action === 'in' && row.expanded && row.listed > 0) return problemFocus(problems, line + 1);
  if (action !== 'select') {
    problems.setExpanded(line, action === 'toggle' ? !row.expanded : action === 'in');
  }
  return problemFocus(problems, line);
}

export function problemFocus(problems: ProblemList, index: number): ProblemFocus {
  const order = problems.orderAt(index);
  const problem =
    order === undefined ? undefined : { order, diagnostic: problems.diagnostics[order] };
  return { index, length: problems.length, problem };
}
