// Section 3.4. Two lists are compared through an index or their extremes, never pair by pair.
import { TextSearch } from '../model/text-search';
import {
  type Comparator,
  contextAt,
  type Expression,
  type Of,
  type Scalar,
  usesOf,
} from './expression';
import { anyEqual } from './equality';
import type { Compiler, Evaluator } from './evaluator';
import { foldValues } from './folds';
import {
  isList,
  isRelativePath,
  MIRRORED,
  relativePath,
  withPredicate,
  withRepeats,
} from './rewrite';
import { simplified } from './simplify';

const TESTS: Record<Comparator, (left: Scalar, right: Scalar) => boolean> = {
  '=': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

const isEquality = (operator: Comparator): boolean => operator === '=' || operator === '!=';

function mirrored(comparison: Of<'comparison'>): Of<'comparison'> {
  const { left, right, operator } = comparison;
  return { ...comparison, left: right, right: left, operator: MIRRORED[operator] };
}

export function compileComparison(
  compiler: Compiler,
  comparison: Of<'comparison'>,
): Evaluator<boolean> {
  const { left, right } = comparison;
  if (left.type === 'boolean' || right.type === 'boolean' || !(isList(left) || isList(right)))
    return compareValues(compiler, comparison);
  if (left.type === 'strings' || right.type === 'strings') {
    const plain = { ...comparison, left: withRepeats(left), right: withRepeats(right) };
    return compileComparison(compiler, plain);
  }
  return (
    compareWithConstant(compiler, comparison) ??
    compareWithConstant(compiler, mirrored(comparison)) ??
    compareLists(compiler, comparison)
  );
}

function compareValues(
  compiler: Compiler,
  { left, right, operator }: Of<'comparison'>,
): Evaluator<boolean> {
  const types = [left.type, right.type];
  const [first, second] = [left, right].map((side): Evaluator<Scalar> => {
    if (!isEquality(operator)) {
      if (!isList(side)) return compiler.number(side);
      const any = compiler.boolean(side);
      return (node, position, size) => Number(any(node, position, size));
    }
    if (types.includes('boolean')) return compiler.boolean(side);
    return types.includes('number') ? compiler.number(side) : compiler.string(side);
  });
  const test = TESTS[operator];
  return (node, position, size) => test(first(node, position, size), second(node, position, size));
}

/** `a/b = 'v'` is `a/b[. = 'v']`, which can be answered from bytes and from an axis's list. */
function compareWithConstant(
  compiler: Compiler,
  comparison: Of<'comparison'>,
): Evaluator<boolean> | undefined {
  const { left, right, operator } = comparison;
  if (usesOf(right) !== 0) return undefined;
  const steps =
    left.kind === 'context' ? [] : isRelativePath(left) ? simplified(left.steps) : undefined;
  if (!steps) return undefined;
  const last = steps.pop();
  if (last) {
    const tested = withPredicate(last, { ...comparison, left: contextAt(left) });
    return compiler.boolean(relativePath([...steps, tested]));
  }
  const { texts } = compiler.model;
  if (isList(right)) return undefined;
  if (right.type === 'string' && isEquality(operator)) {
    const text = compiler.string(right);
    const verdict = operator === '=';
    let search: TextSearch | undefined;
    return (node) =>
      (search ??= new TextSearch(compiler.model, text(node, 0, 0))).isAllOf(node) === verdict;
  }
  const number = compiler.number(right);
  const test = TESTS[operator];
  return (node) => test(texts.number(node), number(node, 0, 0));
}

/** A list's one value; NaN, which differs from everything, if it has several; null if it has none. */
function soleValue(one: Scalar | null, other: Scalar | null): Scalar | null {
  return one === null ? other : other === null || one === other ? one : NaN;
}

/** These pass over what is no number, since no comparison holds for it. */
const greater = (one: number, other: number): number =>
  Number.isNaN(one) || other > one ? other : one;
const lesser = (one: number, other: number): number =>
  Number.isNaN(one) || other < one ? other : one;

function compareLists(
  compiler: Compiler,
  { left, right, operator }: Of<'comparison'>,
): Evaluator<boolean> {
  const type = left.type === 'number' || right.type === 'number' ? 'number' : 'string';
  if (operator === '=') return anyEqual(compiler, left, right, type);
  if (operator === '!=') {
    const [first, second] = [left, right].map((side) =>
      foldValues(compiler, side, type, soleValue, null),
    );
    return (node, position, size) => {
      const one = first(node, position, size);
      const other = one === null ? null : second(node, position, size);
      return other !== null && one !== other;
    };
  }
  const extremeOf = (side: Expression, isGreatest: boolean): Evaluator<number> =>
    foldValues(compiler, side, 'number', isGreatest ? greater : lesser, NaN);
  const first = extremeOf(left, operator.startsWith('>'));
  const second = extremeOf(right, operator.startsWith('<'));
  const test = TESTS[operator];
  return (node, position, size) => test(first(node, position, size), second(node, position, size));
}
