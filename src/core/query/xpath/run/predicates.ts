import { NodeList } from '../model/nodes';
import { type Comparator, type Expression, USES_SIZE, usesOf } from '../syntax/expression';
import type { Compiler, Evaluator } from './evaluator';
import { MIRRORED } from './rewrite';
import type { Slice } from './slice';

/** The first and last position that a predicate lets through, among `size` nodes. */
type Positions = (size: number) => readonly [first: number, last: number];

const RANGES: Partial<Record<Comparator, (bound: number) => [number, number]>> = {
  '=': (bound) => [Math.ceil(bound), Math.floor(bound)],
  '<': (bound) => [1, Math.ceil(bound) - 1],
  '<=': (bound) => [1, Math.floor(bound)],
  '>': (bound) => [Math.floor(bound) + 1, Infinity],
  '>=': (bound) => [Math.ceil(bound), Infinity],
};

const isPosition = (side: Expression): boolean => side.kind === 'call' && side.name === 'position';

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

function conditionPositions(compiler: Compiler, test: Expression): Positions | undefined {
  if (test.kind === 'comparison') {
    if (isPosition(test.left)) return bounded(compiler, test.operator, test.right);
    if (isPosition(test.right)) return bounded(compiler, MIRRORED[test.operator], test.left);
  }
  if (test.kind !== 'and') return undefined;
  const left = conditionPositions(compiler, test.left);
  const right = left && conditionPositions(compiler, test.right);
  if (!left || !right) return undefined;
  return (size) => {
    const [one, other] = [left(size), right(size)];
    return [Math.max(one[0], other[0]), Math.min(one[1], other[1])];
  };
}

/** For `[3]`, `[last()]`, `[position() < 5]` and the like, which need look at no node. */
export function positionsOf(compiler: Compiler, predicate: Expression): Positions | undefined {
  return bounded(compiler, '=', predicate) ?? conditionPositions(compiler, predicate);
}

/** Section 2.4: a number stands for a position. */
export function predicateTest(compiler: Compiler, predicate: Expression): Evaluator<boolean> {
  if (predicate.type !== 'number') return compiler.boolean(predicate);
  const value = compiler.number(predicate);
  return (node, position, size) => value(node, position, size) === position;
}

/** Narrows a slice, in place, to the nodes that pass. */
export function narrower(
  compiler: Compiler,
  predicate: Expression,
  isReverse: boolean,
): (slice: Slice) => void {
  const positions = positionsOf(compiler, predicate);
  if (positions) {
    return (slice) => {
      const size = slice.length;
      const range = positions(size);
      const first = Math.max(1, range[0]);
      const last = Math.min(size, range[1]);
      slice.length = first <= last ? last - first + 1 : 0;
      if (slice.length > 0) slice.from += isReverse ? size - last : first - 1;
    };
  }
  const test = predicateTest(compiler, predicate);
  const { tree } = compiler.model;
  const passed = new NodeList();
  return (slice) => {
    const size = slice.length;
    passed.clear();
    for (let at = 0; at < size; at++) {
      const node = slice.at(at);
      tree.spend(1);
      if (test(node, isReverse ? size - at : at + 1, size)) passed.push(node);
    }
    slice.set(passed);
  };
}
