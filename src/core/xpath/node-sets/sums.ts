// Fractions are always added in document order, since another order can round differently.
import type { Expression } from './expression';
import type { Compiler, Evaluator } from './evaluator';
import { indexer, type ListIndex } from './list-index';
import { reachesFar } from './rewrite';
import type { Run, Slice } from './slice';

/** The running totals of a list. */
class Totals implements ListIndex {
  private readonly values: number[] = [];
  private readonly totals = [0];
  /** Running totals of the values' sizes, and Infinity from the first fraction on. */
  private readonly sizes = [0];
  /** Running counts of the values that are no numbers, which the totals leave out. */
  private readonly faults = [0];

  constructor(private readonly valueOf: (node: number) => number) {}

  add(node: number, at: number): void {
    const value = this.valueOf(node);
    const number = value || 0;
    this.values.push(value);
    this.totals.push(this.totals[at] + number);
    this.sizes.push(this.sizes[at] + sizeOf(number));
    this.faults.push(this.faults[at] + (Number.isNaN(value) ? 1 : 0));
  }

  truncate(length: number): void {
    this.values.length = length;
    this.totals.length = this.sizes.length = this.faults.length = length + 1;
  }

  /** Gives how many values it had to go through. */
  addTo(sum: Sum, { from, to }: Run): number {
    const { totals, sizes, faults, values } = this;
    sum.size += sizes[to];
    if (faults[to] > faults[from]) sum.total = NaN;
    else if (isExact(sum) || (from === 0 && sum.total === 0))
      sum.total += totals[to] - totals[from];
    else {
      let { total } = sum;
      for (let at = from; at < to; at++) total += values[at];
      sum.total = total;
      return to - from;
    }
    return 0;
  }
}

interface Sum {
  total: number;
  /** A bound on every total along the way; Infinity where there are fractions. */
  size: number;
}

const sizeOf = (value: number): number => (Number.isInteger(value) ? Math.abs(value) : Infinity);
const isExact = ({ total, size }: Sum): boolean =>
  size <= Number.MAX_SAFE_INTEGER || Number.isNaN(total);

export function compileSum(compiler: Compiler, expression: Expression): Evaluator<number> {
  const { tree, texts } = compiler.model;
  const totalsOf = indexer(tree, () => new Totals((node) => texts.number(node)));
  const sumOf = (nodes: Slice): Sum => {
    const sum = { total: 0, size: 0 };
    for (const run of nodes.runs()) {
      const totals = totalsOf(run);
      if (totals) tree.spend(1 + (totals.addTo(sum, run) >>> 4));
      else {
        for (let at = run.from; at < run.to; at++) {
          const value = texts.number(run.list.at(at));
          sum.total += value;
          sum.size += sizeOf(value);
          tree.spend(1);
        }
      }
    }
    return sum;
  };
  const ordered = compiler.nodes(expression);
  let unordered = reachesFar(expression) ? compiler.nodes(expression, 'distinct') : undefined;
  return (node, position, size) => {
    const sum = unordered && sumOf(unordered(node, position, size));
    if (sum && isExact(sum)) return sum.total;
    unordered = undefined;
    return sumOf(ordered(node, position, size)).total;
  };
}
