import { NodeList } from '../model/nodes';
import { type Expression, USES_NODE, usesOf } from './expression';
import type { Compiler, Evaluator } from './evaluator';
import { countBelow, derivedFrom, FEW, indexer, isIndexable, type ListIndex } from './list-index';
import { PositionPattern } from './position-pattern';
import type { Run, Slice } from './slice';

type Passes = (node: number, at: number) => boolean;

/** The nodes of a list that pass a test. */
class Passed implements ListIndex {
  readonly list: NodeList;
  /** Where each of them stands in the list that it came from. */
  private readonly places: number[] = [];

  constructor(
    source: NodeList,
    private readonly passes: Passes,
  ) {
    this.list = derivedFrom(source);
  }

  add(node: number, at: number): void {
    if (!this.passes(node, at)) return;
    this.list.push(node);
    this.places.push(at);
  }

  truncate(length: number): void {
    this.list.length = this.places.length = countBelow(this.places, length);
  }

  within({ from, to }: Run): Run {
    const { list, places } = this;
    return { list, from: countBelow(places, from), to: countBelow(places, to) };
  }
}

/**
 * Applies any predicate to a slice. Where the predicate's positions have a pattern, what passes in
 * a long run is a run of another list, which serves every context node with the same pattern.
 */
export class SliceFilter {
  private readonly test: Evaluator<boolean>;
  private readonly pattern: PositionPattern;
  private readonly looksAtNodes: boolean;
  private readonly passedOf: (run: Run, key: string) => Passed | undefined;
  /** By a list index's place in the period, a position that can stand for it. */
  private samples: number[] = [];
  private size = 0;
  private readonly scratch = new NodeList();

  constructor(
    private readonly compiler: Compiler,
    condition: Expression,
    private readonly isReverse: boolean,
  ) {
    this.test = compiler.boolean(condition);
    this.pattern = new PositionPattern(compiler, condition);
    this.looksAtNodes = (usesOf(condition) & USES_NODE) !== 0;
    const passes: Passes = (node, at) =>
      this.test(node, this.samples[at % this.samples.length], this.size);
    this.passedOf = indexer(compiler.model.tree, (list) => new Passed(list, passes));
  }

  narrow(slice: Slice): void {
    const size = (this.size = slice.length);
    const stretches = size > FEW ? this.pattern.stretches(size) : undefined;
    this.scratch.clear();
    if (!stretches) {
      this.testEach(slice, 0, size);
      slice.set(this.scratch);
      return;
    }
    const { period, turns } = stretches;
    const edges = this.isReverse
      ? turns.map((turn) => size + 1 - turn).reverse()
      : turns.map((turn) => turn - 1);
    const passed: Run[] = [];
    for (let edge = 1; edge < edges.length; edge++) {
      let first = edges[edge - 1];
      const isUniform = period === 1 && !this.looksAtNodes;
      if (isUniform && !this.test(0, this.positionAt(first), size)) continue;
      for (const run of slice.runs(first, edges[edge])) {
        const end = first + run.to - run.from;
        const known = isUniform ? run : this.lookUp(run, first, period);
        passed.push(known ?? this.testEach(slice, first, end));
        first = end;
      }
    }
    this.compiler.model.tree.spend(passed.length);
    slice.setRuns(passed);
  }

  private positionAt(index: number): number {
    return this.isReverse ? this.size - index : index + 1;
  }

  private lookUp(run: Run, first: number, period: number): Run | undefined {
    if (run.to - run.from < period || !isIndexable(run)) return undefined;
    const samples = (this.samples = new Array<number>(period));
    for (let step = 0; step < period; step++)
      samples[(run.from + step) % period] = this.positionAt(first + step);
    const key = samples.map((position) => this.pattern.answers(position, this.size)).join();
    return this.passedOf(run, key)?.within(run);
  }

  private testEach(slice: Slice, first: number, end: number): Run {
    const { scratch, size, test } = this;
    const { tree } = this.compiler.model;
    const from = scratch.length;
    for (let at = first; at < end; at++) {
      const node = slice.at(at);
      tree.spend(1);
      if (test(node, this.positionAt(at), size)) scratch.push(node);
    }
    return { list: scratch, from, to: scratch.length };
  }
}
