import { lastAtMost } from '../collections/search';
import type { NodeIndex } from './node-index';
import { MAX_RUN_LENGTH, SiblingRuns } from './sibling-runs';

/** A row; the text just before a row; or the text just before a row's end tag. */
export interface TreeNode {
  readonly row: number;
  readonly part: 'node' | 'textBefore' | 'textAtEnd';
}

/**
 * What a tree shows under one parent: its rows, and the runs of text among them. The text of an
 * element that has nothing else is not listed, since it shows in the element's own row.
 */
export class ChildList {
  /** Places to count from. Any child is at most a run's length from one. */
  private readonly stopRows: number[] = [];
  private readonly stopPositions: number[] = [];
  /** The last child counted, which may still be open. */
  private lastRow = 0;
  private rowsSinceStop = 0;
  private counted = 0;
  private revision = 0;

  constructor(
    private readonly index: NodeIndex,
    readonly parent: number,
  ) {}

  get length(): number {
    const { index, parent } = this;
    if (index.count === 0) return 0;
    this.catchUp();
    return (
      this.counted + (index.hasTextAtEnd(parent) && (this.counted > 0 || parent === 0) ? 1 : 0)
    );
  }

  at(position: number): TreeNode {
    const { index, stopPositions } = this;
    this.catchUp();
    if (position >= this.counted) return { row: this.parent, part: 'textAtEnd' };
    const stop = lastAtMost(stopPositions.length, (at) => stopPositions[at], position);
    let left = position - stopPositions[stop];
    for (let row = this.stopRows[stop]; ; row = index.subtreeEnd(row)) {
      if (index.hasTextBefore(row) && left-- === 0) return { row, part: 'textBefore' };
      if (left-- === 0) return { row, part: 'node' };
    }
  }

  positionOf(node: TreeNode): number {
    const { index, stopRows } = this;
    this.catchUp();
    if (node.part === 'textAtEnd') return this.counted;
    const stop = lastAtMost(stopRows.length, (at) => stopRows[at], node.row);
    let position = this.stopPositions[stop];
    for (let row = stopRows[stop]; row < node.row; row = index.subtreeEnd(row)) {
      position += index.hasTextBefore(row) ? 2 : 1;
    }
    return node.part === 'node' && index.hasTextBefore(node.row) ? position + 1 : position;
  }

  private catchUp(): void {
    const { index } = this;
    if (this.revision !== index.revision) {
      this.revision = index.revision;
      this.counted = this.rowsSinceStop = this.stopRows.length = this.stopPositions.length = 0;
    }
    const end = index.subtreeEnd(this.parent);
    let { counted, rowsSinceStop, lastRow } = this;
    let row = counted > 0 ? index.subtreeEnd(lastRow) : this.parent + 1;
    const runs = end - row > MAX_RUN_LENGTH ? new SiblingRuns(index) : undefined;
    for (; row < end; row = index.subtreeEnd(lastRow)) {
      const run = runs?.at(row, end);
      if (run || counted === 0 || rowsSinceStop >= MAX_RUN_LENGTH) {
        this.stopRows.push(row);
        this.stopPositions.push(counted);
        rowsSinceStop = 0;
      }
      rowsSinceStop += run?.count ?? 1;
      counted += (index.hasTextBefore(row) ? 1 : 0) + (run ? run.count + run.texts : 1);
      lastRow = run?.lastRow ?? row;
    }
    this.counted = counted;
    this.rowsSinceStop = rowsSinceStop;
    this.lastRow = lastRow;
  }
}
