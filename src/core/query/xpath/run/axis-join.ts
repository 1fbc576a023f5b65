// `preceding::a/@k = @k` is how XPath 1.0 finds repeats, and `<` in its place finds a greatest
// value. The axis is a slice of one list for every context node, so that list is indexed once.
import { lastAtMost } from '../../../collections/search';
import type { NodeList } from '../model/nodes';
import type { Comparator, Of, Scalar } from '../syntax/expression';
import type { Compiler, Evaluator } from './evaluator';
import { toNumber } from './numbers';
import { isRelativePath, relativePath, simplified } from './rewrite';
import type { Slice } from './slice';
import { StepRunner } from './step';

/** Up to this many nodes are compared directly, which is quicker than indexing their list. */
const FEW = 8;

export const TESTS: Record<Comparator, (left: Scalar, right: Scalar) => boolean> = {
  '=': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

type ValuesAt = (node: number) => Scalar[];
/** Whether any value in the slice passes the test against `other`; undefined if it cannot tell. */
type Lookup = (slice: Slice, other: Scalar) => boolean | undefined;

function byValue(list: NodeList, valuesAt: ValuesAt): Lookup {
  const places = new Map<Scalar, number[]>();
  for (let at = 0; at < list.length; at++)
    for (const value of valuesAt(list.at(at)))
      if (!places.get(value)?.push(at)) places.set(value, [at]);
  return (slice, other) => {
    const indexes = (Number.isNaN(other) ? undefined : places.get(other)) ?? [];
    const first = slice.listIndex(0);
    let at = lastAtMost(indexes.length, (one) => indexes[one], slice.listIndex(slice.length - 1));
    while (at >= 0 && indexes[at] >= first && slice.isHole(indexes[at])) at--;
    return at >= 0 && indexes[at] >= first;
  };
}

/** Keeps the best value of each start and each end of the list. */
function byExtremes(list: NodeList, valuesAt: ValuesAt, operator: Comparator): Lookup {
  const beats = TESTS[operator];
  const better = (best: number, value: Scalar): number =>
    Number.isNaN(best) || beats(value, best) ? Number(value) : best;
  const upTo = Float64Array.from({ length: list.length }, (_, at) =>
    valuesAt(list.at(at)).reduce(better, NaN),
  );
  const onFrom = upTo.slice();
  for (let at = 1; at < list.length; at++) upTo[at] = better(upTo[at - 1], upTo[at]);
  for (let at = list.length - 2; at >= 0; at--) onFrom[at] = better(onFrom[at + 1], onFrom[at]);
  return (slice, other) => {
    const [first, last] = [slice.listIndex(0), slice.listIndex(slice.length - 1)];
    if (!beats(upTo[last], other) || !beats(onFrom[first], other)) return false;
    return !slice.holes && (first === 0 || last === list.length - 1) ? true : undefined;
  };
}

export function axisJoin(
  compiler: Compiler,
  { left, right, operator }: Of<'comparison'>,
): Evaluator<boolean> | undefined {
  if (!isRelativePath(left)) return undefined;
  const [first, ...rest] = simplified(left.steps);
  if (!first || !/^(preceding|following)/.test(first.axis)) return undefined;
  const isEquality = operator === '=' || operator === '!=';
  const convert = isEquality && right.type !== 'number' ? String : toNumber;
  const [ownValues, otherValues] = [relativePath(rest), right].map((side): Evaluator<Scalar[]> => {
    const number = side.type === 'number' ? compiler.number(side) : undefined;
    if (number) return (node, position, size) => [number(node, position, size)];
    const list = compiler.strings(side);
    return (node, position, size) => {
      const strings = list(node, position, size);
      return Array.from({ length: strings.length }, (_, at) => convert(strings.at(at)));
    };
  });
  const valuesAt: ValuesAt = (node) => ownValues(node, 0, 0);
  const runner = new StepRunner(compiler, first);
  const test = TESTS[operator];
  const lookups = new WeakMap<NodeList, Lookup>();

  const holds = (slice: Slice, other: Scalar): boolean => {
    const { list, length } = slice;
    if (length > FEW && list.isKept && operator !== '!=') {
      if (!lookups.has(list))
        lookups.set(
          list,
          isEquality ? byValue(list, valuesAt) : byExtremes(list, valuesAt, operator),
        );
      const verdict = lookups.get(list)?.(slice, other);
      if (verdict !== undefined) return verdict;
    }
    for (let at = 0; at < length; at++)
      if (valuesAt(slice.at(at)).some((value) => test(value, other))) return true;
    return false;
  };

  return (node, position, size) => {
    const slice = runner.from(node);
    return (
      slice.length > 0 && otherValues(node, position, size).some((other) => holds(slice, other))
    );
  };
}
