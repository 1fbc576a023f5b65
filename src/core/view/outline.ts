import { lastAtMost } from '../collections/search';
import { ChildList, type TreeNode } from '../index/child-list';
import { NO_ROW, type NodeIndex } from '../index/node-index';

export const DOCUMENT_ROW = 0;
/** A shorter list is quicker to walk again than to keep. */
const CACHED_FROM_ROWS = 256;

export interface OutlineEntry {
  readonly node: TreeNode;
  readonly parent: number;
  /** From 0, at the top of the tree. */
  readonly depth: number;
  /** From 0, among its siblings. */
  readonly position: number;
  readonly siblings: number;
}

/** Siblings that follow one another on screen, with nothing expanded between them. */
interface Run {
  readonly start: number;
  readonly parent: number;
  readonly depth: number;
  readonly firstPosition: number;
}

/**
 * The lines of a tree in which some elements are expanded. It stores only what is expanded, so
 * its cost does not depend on how many lines there are.
 */
export class Outline {
  /** Each expanded row, with its position under its parent. */
  private readonly expanded = new Map<number, number>();
  private readonly lists = new Map<number, ChildList>();
  private runs: Run[] = [];
  private lineCount = 0;
  private laidOutFor: string | undefined;
  private revision = 0;

  constructor(private readonly index: NodeIndex) {}

  get length(): number {
    this.layOut();
    return this.lineCount;
  }

  get expandedRows(): number[] {
    return [...this.expanded.keys()];
  }

  childrenOf(row: number): ChildList {
    const known = this.lists.get(row);
    if (known) return known;
    const list = new ChildList(this.index, row);
    const isLarge = this.index.subtreeEnd(row) - row > CACHED_FROM_ROWS;
    if (isLarge || row === DOCUMENT_ROW || this.expanded.has(row)) this.lists.set(row, list);
    return list;
  }

  /** An element that holds only text is one line, and has none. */
  childCount({ row, part }: TreeNode): number {
    if (part !== 'node' || this.index.firstChild(row) === NO_ROW) return 0;
    return this.childrenOf(row).length;
  }

  isExpanded({ row, part }: TreeNode): boolean {
    return part === 'node' && this.expanded.has(row);
  }

  expand(row: number): void {
    if (row === DOCUMENT_ROW || this.expanded.has(row)) return;
    if (this.index.firstChild(row) === NO_ROW) return;
    const siblings = this.childrenOf(this.index.parent(row));
    this.expanded.set(row, siblings.positionOf({ row, part: 'node' }));
    this.laidOutFor = undefined;
  }

  /** What is expanded inside stays so, for when the row is expanded again. */
  collapse(row: number): void {
    if (this.expanded.delete(row)) this.laidOutFor = undefined;
  }

  collapseAll(): void {
    this.expanded.clear();
    this.laidOutFor = undefined;
  }

  /** Expands level after level while the lines fit `budget`, or there is only one way down. */
  expandToFit(budget: number, maxDepth: number): void {
    let parents = [DOCUMENT_ROW];
    for (let depth = 0; depth < maxDepth && this.length <= budget; depth++) {
      const level = parents.flatMap((parent) => this.branchesUnder(parent));
      const added = level.reduce((sum, row) => sum + this.childrenOf(row).length, 0);
      if (level.length === 0 || (level.length > 1 && this.length + added > budget)) return;
      for (const row of level) this.expand(row);
      parents = level;
    }
  }

  at(line: number): OutlineEntry | undefined {
    if (line < 0 || line >= this.length) return undefined;
    const { runs } = this;
    const run = runs[lastAtMost(runs.length, (at) => runs[at].start, line)];
    const list = this.childrenOf(run.parent);
    const position = run.firstPosition + line - run.start;
    const { parent, depth } = run;
    return { node: list.at(position), parent, depth, position, siblings: list.length };
  }

  /** Expands the node's ancestors and returns its line, or that of the element that stands for it. */
  reveal(target: TreeNode): number {
    const isOnlyText = target.part === 'textAtEnd' && this.index.firstChild(target.row) === NO_ROW;
    const node: TreeNode = isOnlyText ? { row: target.row, part: 'node' } : target;
    if (node.row === DOCUMENT_ROW && node.part === 'node') return 0;
    const parent = this.parentOf(node);
    for (let row = parent; row > DOCUMENT_ROW; row = this.index.parent(row)) this.expand(row);
    const position = Math.max(0, this.childrenOf(parent).positionOf(node));
    this.layOut();
    const run = this.runs.findLast((it) => it.parent === parent && it.firstPosition <= position);
    return run ? run.start + position - run.firstPosition : 0;
  }

  parentOf({ row, part }: TreeNode): number {
    return part === 'textAtEnd' ? row : this.index.parent(row);
  }

  private branchesUnder(parent: number): number[] {
    const rows: number[] = [];
    const { index } = this;
    for (let row = index.firstChild(parent); row !== NO_ROW; row = index.nextSibling(row)) {
      if (index.firstChild(row) !== NO_ROW) rows.push(row);
    }
    return rows;
  }

  private layOut(): void {
    const { index } = this;
    const version = `${index.count} ${index.bytesIndexed} ${index.complete}`;
    if (this.laidOutFor === version) return;
    this.laidOutFor = version;
    this.runs = [];
    this.lineCount = 0;
    if (index.count === 0) return;
    if (this.revision !== index.revision) {
      this.revision = index.revision;
      const rows = [...this.expanded.keys()];
      this.expanded.clear();
      for (const row of rows) this.expand(row);
      this.laidOutFor = version;
    }

    const open = [{ row: DOCUMENT_ROW, next: 0 }];
    const innermost = (): (typeof open)[number] => open[open.length - 1];
    const emitUpTo = (position: number): void => {
      const branch = innermost();
      if (position <= branch.next) return;
      const depth = open.length - 1;
      this.runs.push({
        start: this.lineCount,
        parent: branch.row,
        depth,
        firstPosition: branch.next,
      });
      this.lineCount += position - branch.next;
      branch.next = position;
    };
    const closeBranch = (): void => {
      emitUpTo(this.childrenOf(innermost().row).length);
      open.pop();
    };

    // Rows are numbered in document order, so sorting them gives the order on screen.
    for (const [row, position] of [...this.expanded].sort(([a], [b]) => a - b)) {
      while (open.length > 1 && row >= index.subtreeEnd(innermost().row)) closeBranch();
      if (index.parent(row) !== innermost().row) continue;
      emitUpTo(position + 1);
      open.push({ row, next: 0 });
    }
    while (open.length > 0) closeBranch();
  }
}
