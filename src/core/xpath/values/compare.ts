// Comparing atomic values, and whole sequences.

import * as xs from '../../datatypes/atomic-types';
import { DateTime } from '../../datatypes/date-time';
import { Decimal } from '../../datatypes/decimal';
import { Duration } from '../../datatypes/duration';
import { fail } from '../error';
import { cast, type PrefixResolver, toDecimal, toDouble } from './cast';
import { type Atomic, describe, isNumeric, isUntyped, stringOf, typeOf, valueOf } from './items';
import { spend } from './work';

export interface Collation {
  readonly uri: string;
  compare(one: string, other: string): number;
  /** Equal for strings that compare as equal. A collation without it is compared pair by pair. */
  key?(text: string): string;
}

/** JavaScript compares UTF-16 units, which puts U+FFFD after U+10000. */
export function compareCodePoints(one: string, other: string): number {
  if (one === other) return 0;
  let at = 0;
  while (one.charCodeAt(at) === other.charCodeAt(at)) at++;
  if (at > 255) spend(at >>> 4);
  return (one.codePointAt(at) ?? -1) < (other.codePointAt(at) ?? -1) ? -1 : 1;
}

export const CODEPOINT_COLLATION: Collation = {
  uri: 'http://www.w3.org/2005/xpath-functions/collation/codepoint',
  compare: compareCodePoints,
  key: (text) => text,
};

/** What a comparison depends on besides its operands. */
export interface ComparisonRules {
  readonly collation: Collation;
  /** The implicit time zone, in minutes. */
  readonly timezone: number;
  readonly resolvePrefix?: PrefixResolver;
}

export type Comparator = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** Whether each operator holds for the result of a comparison, which is NaN for values in no order. */
export const VERDICTS: Record<Comparator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

type Numeric = number | bigint | Decimal;
const isNumber = (value: xs.AtomicValue): value is Numeric =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal;
const order = <Value>(one: Value, other: Value): number =>
  one < other ? -1 : one > other ? 1 : one === other ? 0 : NaN;

/** Undefined where the types cannot be compared, or cannot be put in order although `needsOrder` asks for that. */
export function tryCompare(
  one: Atomic,
  other: Atomic,
  rules: ComparisonRules,
  needsOrder: boolean,
): number | undefined {
  const left = valueOf(one);
  const right = valueOf(other);
  if (typeof left === 'string')
    return typeof right === 'string' ? rules.collation.compare(left, right) : undefined;
  if (isNumber(left)) {
    if (!isNumber(right)) return undefined;
    if (typeof left === typeof right && typeof left !== 'object') return order(left, right);
    if (typeof left !== 'number' && typeof right !== 'number')
      return toDecimal(left).compare(toDecimal(right));
    const isDouble = typeof one === 'number' || typeof other === 'number';
    return isDouble
      ? order(toDouble(left), toDouble(right))
      : order(Math.fround(toDouble(left)), Math.fround(toDouble(right)));
  }
  const type = typeOf(one).primitive;
  const isSameType = type === typeOf(other).primitive;
  if (left instanceof Duration && right instanceof Duration) {
    if (!needsOrder) return left.equals(right) ? 0 : NaN;
    return isSameType && type !== xs.DURATION
      ? order(left.months, right.months) || left.seconds.compare(right.seconds)
      : undefined;
  }
  if (!isSameType) return undefined;
  if (left instanceof DateTime && right instanceof DateTime)
    return needsOrder && left.kind.startsWith('g')
      ? undefined
      : left.compare(right, rules.timezone);
  if (left instanceof xs.QName && right instanceof xs.QName)
    return needsOrder ? undefined : left.expanded === right.expanded ? 0 : NaN;
  if (left instanceof Uint8Array && right instanceof Uint8Array) {
    const at = left.findIndex((byte, index) => byte !== right[index]);
    return at < 0 || at >= right.length
      ? order(left.length, right.length)
      : order(left[at], right[at]);
  }
  return order(left, right);
}

/** As `eq` and `lt` compare. Untyped text counts as a string. */
export function compareValues(
  one: Atomic,
  other: Atomic,
  rules: ComparisonRules,
  needsOrder: boolean,
): number {
  const result = tryCompare(one, other, rules, needsOrder);
  if (result !== undefined) return result;
  const [text, typed] = typeof valueOf(one) === 'string' ? [one, other] : [other, one];
  const constructor = isNumeric(typed) ? 'number' : typeOf(typed).toString();
  const help =
    typeof valueOf(text) === 'string' ? `convert the text with ${constructor}(…)` : undefined;
  const verb = typeOf(one) === typeOf(other) ? 'put in order' : 'compared';
  return fail('XPTY0004', `${describe(one)} cannot be ${verb} with ${describe(other)}`, help);
}

function readAs(text: Atomic, model: Atomic, rules: ComparisonRules): Atomic {
  if (!isUntyped(text) || typeof valueOf(model) === 'string') return text;
  const type = isNumeric(model) ? xs.DOUBLE : typeOf(model).primitive;
  return cast(text, type, type === xs.QNAME ? rules.resolvePrefix : undefined);
}

/** As `=` and `<` compare. Untyped text is read as the type of the other side. */
export function compareGeneral(
  one: Atomic,
  other: Atomic,
  rules: ComparisonRules,
  needsOrder: boolean,
): number {
  return compareValues(readAs(one, other, rules), readAs(other, one, rules), rules, needsOrder);
}

export const isNotANumber = (atomic: Atomic): boolean => Number.isNaN(valueOf(atomic));

/** As `distinct-values` and `deep-equal` compare: NaN equals itself, and types that differ are no error. */
export function isSameValue(one: Atomic, other: Atomic, rules: ComparisonRules): boolean {
  return tryCompare(one, other, rules, false) === 0 || (isNotANumber(one) && isNotANumber(other));
}

/** The same for any two values that may be equal. Values with the same hash must still be compared. */
export function hashOf(atomic: Atomic, { collation, timezone }: ComparisonRules): string | number {
  const value = valueOf(atomic);
  if (typeof value === 'string') return collation.key?.(value) ?? '';
  // A float equals every decimal that rounds to it. Beyond its precision, that would put too many together.
  if (isNumber(value))
    return Math.abs(toDouble(value)) < 2 ** 24 ? Math.fround(toDouble(value)) + 0 : toDouble(value);
  if (value instanceof DateTime) return value.instant(timezone).toString();
  if (value instanceof Duration) return value.toString();
  return value instanceof xs.QName ? value.expanded : stringOf(atomic);
}
