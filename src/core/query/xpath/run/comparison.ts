// Section 3.4. Two lists are compared through a set or their extremes, never pair by pair.
import { Wanted } from '../model/texts';
import {
  type Comparator,
  contextAt,
  type Expression,
  type Of,
  type Scalar,
  usesOf,
} from '../syntax/expression';
import { axisJoin, TESTS } from './axis-join';
import { type Compiler, type Evaluator, type Strings, summaryOf } from './evaluator';
import { toNumber } from './numbers';
import { isRelativePath, MIRRORED, relativePath, simplified, withPredicate } from './rewrite';

const isList = ({ type }: Expression): boolean => type === 'nodes' || type === 'strings';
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
  const turned = mirrored(comparison);
  return (
    compareWithConstant(compiler, comparison) ??
    compareWithConstant(compiler, turned) ??
    axisJoin(compiler, comparison) ??
    axisJoin(compiler, turned) ??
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
    let wanted: Wanted | undefined;
    return (node) => texts.equals(node, (wanted ??= new Wanted(text(node, 0, 0)))) === verdict;
  }
  const number = compiler.number(right);
  const test = TESTS[operator];
  return (node) => test(toNumber(texts.value(node)), number(node, 0, 0));
}

/** A list's values: as they are where there are few, and without repeats otherwise. */
type Values = ReadonlySet<Scalar> | readonly Scalar[];
const FEW = 4;

function valuesOf(compiler: Compiler, side: Expression, asNumbers: boolean): Evaluator<Values> {
  if (!isList(side)) {
    const value = asNumbers ? compiler.number(side) : compiler.string(side);
    return (node, position, size) => [value(node, position, size)];
  }
  return summaryOf(compiler.strings(side), (strings): Values => {
    const values = strings.length > FEW ? new Set<Scalar>() : ([] as Scalar[]);
    for (let at = 0; at < strings.length; at++) {
      const value = asNumbers ? toNumber(strings.at(at)) : strings.at(at);
      if (values instanceof Set) values.add(value);
      else values.push(value);
    }
    return values;
  });
}

const sizeOf = (values: Values): number => ('size' in values ? values.size : values.length);

function anyEqual(few: Values, many: Values): boolean {
  if (sizeOf(few) > sizeOf(many)) return anyEqual(many, few);
  for (const value of few) {
    const isThere = 'size' in many ? many.has(value) : many.includes(value);
    if (isThere && !Number.isNaN(value)) return true;
  }
  return false;
}

/** It ends within a few turns, since at most one value of a set can equal any other. */
function anyDifferent(left: Values, right: Values): boolean {
  if (sizeOf(right) === 0) return false;
  for (const one of left) for (const other of right) if (one !== other) return true;
  return false;
}

/** The greatest or least number, or NaN if there is none. */
function extremeOf(compiler: Compiler, side: Expression, isGreatest: boolean): Evaluator<number> {
  if (!isList(side)) return compiler.number(side);
  return summaryOf(compiler.strings(side), (strings: Strings) => {
    let extreme = NaN;
    for (let at = 0; at < strings.length; at++) {
      const value = toNumber(strings.at(at));
      if (Number.isNaN(extreme) || (isGreatest ? value > extreme : value < extreme))
        extreme = value;
    }
    return extreme;
  });
}

function compareLists(
  compiler: Compiler,
  { left, right, operator }: Of<'comparison'>,
): Evaluator<boolean> {
  if (isEquality(operator)) {
    const asNumbers = left.type === 'number' || right.type === 'number';
    const [first, second] = [left, right].map((side) => valuesOf(compiler, side, asNumbers));
    const any = operator === '=' ? anyEqual : anyDifferent;
    return (node, position, size) => any(first(node, position, size), second(node, position, size));
  }
  const first = extremeOf(compiler, left, operator.startsWith('>'));
  const second = extremeOf(compiler, right, operator.startsWith('<'));
  const test = TESTS[operator];
  return (node, position, size) => test(first(node, position, size), second(node, position, size));
}
