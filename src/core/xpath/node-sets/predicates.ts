import { type Comparator, type Expression, USES_SIZE, usesOf } from './expression';
import type { Compiler, Evaluator } from './evaluator';
import { conditionOf, isCallOf, MIRRORED } from './rewrite';
import { rowSieves } from './row-sieve';
import { SliceFilter } from './slice-filter';
import type { Slice } from './slice';
import type { NodeFilter } from './walker';

/** The first and last position that a predicate lets through, among `size` nodes. */
type Positions = (size: number) => readonly [first: number, last: number];

const RANGES: Partial<Record<Comparator, (bound: number) => [number, number]>> = {
  '=': (bound) => [Math.ceil(bound), Math.floor(bound)],
  '<': (bound) => [1, Math.ceil(bound) - 1],
  '<=': (bound) => [1, Math.floor(bound)],
  '>': (bound) => [Math.floor(bound) + 1, Infinity],
  '>=': (bound) => [Math.ceil(bound), Infinity],
};

function bounded(
  compiler: Compiler,
  operator: Comparator,
  bound: Expression,
): Positions | undefined {
  const range = RANGES[operator];
  if (!range || bound.type !== 'number' || usesOf(bound) & ~USES_SIZE) return undefined;
  const value = compiler.number(bound);
  return (size) => range(value(0, 0, size));
}

/** For `[3]`, `[last()]`, `[position() < 5]` and the like, which need look at no node. */
export function positionsOf(compiler: Compiler, predicate: Expression): Positions | undefined {
  const test = conditionOf(predicate);
  if (test.kind !== 'comparison') return undefined;
  const { left, operator, right } = test;
  if (isCallOf(left, 'position')) return bounded(compiler, operator, right);
  return isCallOf(right, 'position') ? bounded(compiler, MIRRORED[operator], left) : undefined;
}

/** Narrows a slice, in place, to the nodes that pass. */
export function narrower(
  compiler: Compiler,
  predicate: Expression,
  isReverse: boolean,
): (slice: Slice) => void {
  const positions = positionsOf(compiler, predicate);
  if (!positions) {
    const filter = new SliceFilter(compiler, conditionOf(predicate), isReverse);
    return (slice) => filter.narrow(slice);
  }
  return (slice) => {
    const size = slice.length;
    const range = positions(size);
    const first = Math.max(1, range[0]);
    const last = Math.min(size, range[1]);
    if (first <= last) slice.narrow(isReverse ? size - last : first - 1, last - first + 1);
    else slice.narrow(0, 0);
  };
}

/** One test for predicates that count no positions. */
export function allOf(
  compiler: Compiler,
  predicates: readonly Expression[],
): NodeFilter | undefined {
  const { tree } = compiler.model;
  const tests: Evaluator<boolean>[] = [
    ...rowSieves(tree, predicates),
    ...predicates.map((predicate) => compiler.boolean(predicate)),
  ];
  if (tests.length === 0) return undefined;
  return (node) => {
    tree.spend(1);
    for (let at = 0; at < tests.length; at++) if (!tests[at](node, 0, 0)) return false;
    return true;
  };
}
