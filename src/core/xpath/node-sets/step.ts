import type { Job } from '../../job';
import { isRow, isText, NodeList, type Nodes, rowOf, textAtEnd } from '../model/nodes';
import { PULSE_WORK, type Tree } from '../model/tree';
import { type Axis, isPositional, type Step } from './expression';
import { type AxisReader, axisReader } from './axes';
import type { Compiler } from './evaluator';
import { FEW, isIndexable } from './list-index';
import { Matcher } from './matcher';
import { allOf, narrower } from './predicates';
import { appendRun, Slice } from './slice';
import { Taken } from './taken';
import { Walker } from './walker';

/** Repeats are dropped along the way once a result is this long, so that they cannot fill memory. */
const TIDY_LENGTH = 1 << 22;
const ROWS_PER_PULSE = 8192;
/** What these find from nodes in order is in order too, with no repeats. */
const ORDERLY_AXES: readonly Axis[] = ['attribute', 'namespace', 'self'];

/** One compiled step. Predicates before the first that counts positions belong to its test. */
export class StepRunner {
  private readonly tree: Tree;
  private readonly axis: Axis;
  private readonly walker: Walker;
  private readonly read: AxisReader;
  private readonly narrowers: ((slice: Slice) => void)[];
  private readonly takesAllBelow: boolean;
  private readonly found = new NodeList();
  private readonly all = new Slice();
  private readonly taken = new Map<NodeList, Taken>();
  private previous = -1;
  private tidyAt = 0;

  constructor(compiler: Compiler, { axis, test, predicates }: Step) {
    const { model, rules } = compiler;
    const firstPositional = predicates.findIndex(isPositional);
    const split = firstPositional < 0 ? predicates.length : firstPositional;
    const matcher = new Matcher(model, test, axis, rules);
    const isReverse = axis.startsWith('ancestor') || axis.startsWith('preceding');
    this.tree = model.tree;
    this.axis = axis;
    this.walker = new Walker(model, matcher, allOf(compiler, predicates.slice(0, split)));
    this.read = axisReader(axis, model.tree, this.walker);
    this.narrowers = predicates.slice(split).map((one) => narrower(compiler, one, isReverse));
    this.takesAllBelow = axis.startsWith('descendant') && firstPositional < 0;
  }

  from(node: number): Slice {
    const slice = this.read(node);
    for (let at = 0; at < this.narrowers.length && slice.length > 0; at++)
      this.narrowers[at](slice);
    return slice;
  }

  findsAny(node: number): boolean {
    if (this.axis !== 'attribute' || this.narrowers.length > 0) return this.from(node).length > 0;
    return isRow(node) && this.tree.isElement(rowOf(node)) && this.walker.hasAttribute(rowOf(node));
  }

  fromAll(contexts: Nodes): Slice {
    if (contexts.length === 1) return this.from(contexts.at(0));
    for (let at = this.begin(contexts); at < contexts.length; at++) this.add(contexts.at(at));
    return this.all.set(this.tree.order.normalize(this.found));
  }

  /** `fromAll` as a job, to be run once. */
  *run(contexts: NodeList): Job<NodeList> {
    const { tree, found } = this;
    for (let at = this.begin(contexts); at < contexts.length;) {
      const pulse = tree.work + PULSE_WORK;
      at = this.addUntil(pulse, contexts, at);
      if (tree.work >= pulse) yield { done: at, total: contexts.length };
      else if (at < contexts.length) yield* this.addLargeSubtree(contexts.at(at++));
    }
    const staysInOrder = contexts.length === 1 || ORDERLY_AXES.includes(this.axis);
    return staysInOrder ? found : tree.order.normalize(found);
  }

  /** Gives the context node at which it stopped. Loops are kept out of jobs, which optimise badly. */
  private addUntil(pulse: number, contexts: NodeList, first: number): number {
    const { tree } = this;
    let at = first;
    for (; at < contexts.length && tree.work < pulse; at++) {
      const node = contexts.at(at);
      const row = rowOf(node);
      const isLarge = this.takesAllBelow && tree.index.subtreeEnd(row) - row >= ROWS_PER_PULSE;
      if (isLarge && isRow(node)) break;
      this.add(node);
    }
    return at;
  }

  private *addLargeSubtree(node: number): Job<void> {
    const { tree, walker, found } = this;
    if (this.isWithinPrevious(node)) return;
    this.previous = node;
    if (this.axis !== 'descendant' && walker.accepts(node)) found.push(node);
    const top = rowOf(node);
    const end = tree.index.subtreeEnd(top);
    let pulse = tree.work + PULSE_WORK;
    // Rows are taken in smaller runs where a predicate makes each one slow.
    for (let row = top, count = 1; row < end;) {
      const before = tree.work;
      walker.descendants(top, row, (row = Math.min(end, row + count)), found);
      const wasSlow = tree.work - before > PULSE_WORK;
      count = wasSlow ? 1 + (count >> 1) : Math.min(2 * count, ROWS_PER_PULSE);
      if (tree.work < pulse) continue;
      yield { done: row, total: tree.index.rowCount };
      pulse = tree.work + PULSE_WORK;
    }
  }

  /** Gives the first context node that can add anything. */
  private begin(contexts: Nodes): number {
    this.found.clear();
    if (this.taken.size > 0) this.taken.clear();
    this.previous = -1;
    this.tidyAt = TIDY_LENGTH;
    const lastHasAll = this.axis === 'preceding' && this.narrowers.length === 0;
    return lastHasAll ? Math.max(0, contexts.length - 1) : 0;
  }

  private isWithinPrevious(node: number): boolean {
    const { previous } = this;
    if (previous < 0 || !(isRow(node) || isText(node))) return false;
    return !this.tree.order.precedes(textAtEnd(rowOf(previous)), node);
  }

  private add(node: number): void {
    const { axis, found, tree } = this;
    if (this.takesAllBelow) {
      if (this.isWithinPrevious(node)) return;
      if (isRow(node)) this.previous = node;
    }
    const slice = this.from(node);
    const before = found.length;
    if (slice.length > FEW) this.addUntaken(slice);
    else if (slice.length !== 1 || before === 0 || found.at(before - 1) !== slice.at(0))
      found.append(slice);
    tree.spend(1 + found.length - before);
    if (found.length > this.tidyAt && !ORDERLY_AXES.includes(axis))
      this.tidyAt = Math.max(this.tidyAt, 2 * tree.order.normalize(found).length);
  }

  private addUntaken(slice: Slice): void {
    for (const run of slice.runs()) {
      this.tree.spend(1);
      if (isIndexable(run)) {
        const taken = this.taken.get(run.list) ?? new Taken();
        this.taken.set(run.list, taken);
        taken.take(run, this.found);
      } else appendRun(this.found, run);
    }
  }
}
