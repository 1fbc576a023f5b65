// A path such as `//order/line`, taken a batch at a time, so that its first finds cost little.

import { isRow, NodeList, rowOf } from '../model/nodes';
import type { Tree } from '../model/tree';
import type { Compiler } from './evaluator';
import { isPositional, type Step } from './expression';
import { Matcher } from './matcher';
import { PathReader } from './path-reader';
import { allOf } from './predicates';
import { staysApart } from './rewrite';
import { Slice } from './slice';
import { Walker } from './walker';

const FIRST_BATCH_ROWS = 64;
const MAX_BATCH_ROWS = 8192;

const staysInside = (step: Step): boolean => staysApart(step) || step.axis.startsWith('descendant');

export class Search {
  /** The first row that has not been searched, and the row at which the search ends. */
  row: number;
  readonly end: number;
  private batchRows = FIRST_BATCH_ROWS;
  private readonly tree: Tree;
  private readonly walker: Walker;
  private readonly mayInterleave: boolean;
  private readonly follow: ((nodes: Slice) => Slice) | undefined;

  private constructor(
    compiler: Compiler,
    private readonly top: number,
    [{ axis, test, predicates }, ...rest]: readonly Step[],
    isUnordered: boolean,
  ) {
    const { model, rules } = compiler;
    this.tree = model.tree;
    this.row = top;
    this.end = model.tree.index.subtreeEnd(top);
    this.walker = new Walker(
      model,
      new Matcher(model, test, axis, rules),
      allOf(compiler, predicates),
    );
    this.mayInterleave = !isUnordered && rest.some((step) => step.axis !== 'attribute');
    this.follow =
      rest.length > 0 ? new PathReader(compiler, rest, 'ordered').fromMany() : undefined;
  }

  /**
   * Undefined where the steps, which must be simplified, cannot be taken in batches. With
   * `isUnordered`, batches may overlap and come in any order.
   */
  static of(
    compiler: Compiler,
    node: number,
    steps: readonly Step[],
    isUnordered = false,
  ): Search | undefined {
    const first = steps.at(0);
    if (!first || !isRow(node) || first.predicates.some(isPositional)) return undefined;
    // `//@id` starts at every element, which the document itself is not.
    const isBelow =
      first.axis === 'descendant' ||
      (first.axis === 'descendant-or-self' && first.test.kind === 'name' && rowOf(node) === 0);
    return isBelow && steps.every(staysInside)
      ? new Search(compiler, rowOf(node), steps, isUnordered)
      : undefined;
  }

  get isDone(): boolean {
    return this.row === this.end;
  }

  /** The slice may be empty, and is good until the next call. */
  next(): Slice {
    const found = new NodeList();
    this.searchTo(Math.min(this.end, this.row + this.batchRows), found);
    this.batchRows = Math.min(2 * this.batchRows, MAX_BATCH_ROWS);
    // What later steps find in a node can come after what they find in one inside it, so those go together.
    for (let at = 0; this.mayInterleave && at < found.length; at++) {
      const end = isRow(found.at(at)) ? this.tree.index.subtreeEnd(rowOf(found.at(at))) : 0;
      if (end > this.row) this.searchTo(end, found);
    }
    const slice = new Slice().set(found);
    return this.follow?.(slice) ?? slice;
  }

  private searchTo(end: number, found: NodeList): void {
    this.walker.descendants(this.top, this.row, end, found);
    this.row = end;
  }
}
