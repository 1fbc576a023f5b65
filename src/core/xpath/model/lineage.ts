import { NO_ROW } from '../../index/node-index';
import type { Tree } from './tree';

/**
 * A row and its ancestors. Moving it through a document in order enters each row once, however
 * deep the document is, so whatever is inherited can be kept on a stack beside it.
 */
export class Lineage {
  private readonly rows: number[] = [];
  private readonly entering: number[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly enter: (row: number) => void,
    private readonly leave: (row: number) => void,
  ) {}

  moveTo(row: number): void {
    const { rows, entering, tree } = this;
    let top = NO_ROW;
    while (rows.length > 0) {
      const last = rows[rows.length - 1];
      if (last <= row && row < tree.index.subtreeEnd(last)) {
        top = last;
        break;
      }
      rows.pop();
      this.leave(last);
    }
    for (let at = row; at !== top; at = tree.parentOfRow(at)) entering.push(at);
    tree.spend(entering.length);
    for (let at; (at = entering.pop()) !== undefined;) {
      rows.push(at);
      this.enter(at);
    }
  }
}
