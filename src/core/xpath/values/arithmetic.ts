// The arithmetic operators, on numbers, dates and durations.

import * as xs from '../../datatypes/atomic-types';
import { DateTime } from '../../datatypes/date-time';
import { Decimal, divisionByZero } from '../../datatypes/decimal';
import { Duration } from '../../datatypes/duration';
import { fail } from '../error';
import { cast, toDecimal, toDouble } from './cast';
import { type Atomic, describe, isUntyped, Typed, typeOf, valueOf } from './items';
import { paidFor } from './work';

export type Operator = '+' | '-' | '*' | 'div' | 'idiv' | 'mod';
export type Numeric = number | bigint | Decimal;

/** Untyped text takes part in arithmetic as a double. */
export const asOperand = (atomic: Atomic): Atomic =>
  isUntyped(atomic) ? cast(atomic, xs.DOUBLE) : atomic;

/** Undefined for a value that is no number. */
export function numberIn(atomic: Atomic): Numeric | undefined {
  const value = valueOf(atomic);
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal
    ? value
    : undefined;
}

export const float = (value: number): Typed<number> => new Typed(xs.FLOAT, Math.fround(value));

/** `timezone` is the implicit one, for dates that have none. */
export function calculate(
  operator: Operator,
  first: Atomic,
  second: Atomic,
  timezone: number,
): Atomic {
  const one = asOperand(first);
  const other = asOperand(second);
  const left = numberIn(one);
  const right = numberIn(other);
  if (left === undefined || right === undefined)
    return onTimes(operator, one, other, timezone) ?? wrongOperands(operator, one, other);
  if (typeof left === 'bigint' && typeof right === 'bigint' && operator !== 'div')
    return paidFor(onIntegers(operator, left, right));
  if (typeof left !== 'number' && typeof right !== 'number')
    return paidFor(onDecimals(operator, toDecimal(left), toDecimal(right)));
  if (typeof one === 'number' || typeof other === 'number')
    return onDoubles(operator, toDouble(left), toDouble(right));
  const [x, y] = [Math.fround(toDouble(left)), Math.fround(toDouble(right))];
  const result =
    operator === 'idiv' ? wholeQuotient(Math.fround(x / y), y) : onDoubles(operator, x, y);
  return typeof result === 'number' ? float(result) : result;
}

export function applySign(operator: '+' | '-', atomic: Atomic): Atomic {
  const operand = asOperand(atomic);
  const value =
    numberIn(operand) ??
    fail('XPTY0004', `"${operator}" needs a number, but has ${describe(operand)}`);
  if (operator === '+') return operand;
  if (value instanceof Decimal) return value.negated();
  return typeof value === 'number' && operand instanceof Typed ? float(-value) : -value;
}

function wrongOperands(operator: Operator, one: Atomic, other: Atomic): never {
  const hasString = typeof valueOf(one) === 'string' || typeof valueOf(other) === 'string';
  const hasDate = valueOf(one) instanceof DateTime || valueOf(other) instanceof DateTime;
  let help = hasString
    ? `convert a string with number(…)${operator === '+' ? ', or join strings with ||' : ''}`
    : undefined;
  if (hasDate) help ??= 'a date is moved by a duration, such as xs:dayTimeDuration("P1D")';
  return fail(
    'XPTY0004',
    `"${operator}" cannot take ${describe(one)} and ${describe(other)}`,
    help,
  );
}

function onIntegers(operator: Exclude<Operator, 'div'>, left: bigint, right: bigint): bigint {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  if (operator === '*') return left * right;
  if (right === 0n) throw divisionByZero();
  return operator === 'idiv' ? left / right : left % right;
}

function onDecimals(operator: Operator, left: Decimal, right: Decimal): Decimal | bigint {
  if (operator === '+') return left.plus(right);
  if (operator === '-') return left.minus(right);
  if (operator === '*') return left.times(right);
  if (operator === 'div') return left.dividedBy(right);
  return operator === 'idiv' ? left.wholeQuotient(right) : left.remainder(right);
}

function onDoubles(operator: Operator, left: number, right: number): number | bigint {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  if (operator === '*') return left * right;
  if (operator === 'div') return left / right;
  return operator === 'idiv' ? wholeQuotient(left / right, right) : left % right;
}

function wholeQuotient(quotient: number, divisor: number): bigint {
  if (divisor === 0) throw divisionByZero();
  if (!Number.isFinite(quotient))
    fail('FOAR0002', `the quotient is ${xs.floatingText(quotient)}, which is no integer`);
  return BigInt(Math.trunc(quotient));
}

/** A duration that can be computed with is one number: of months, or of seconds. */
function amountOf(atomic: Atomic): Decimal | undefined {
  const value = valueOf(atomic);
  if (!(value instanceof Duration) || typeOf(atomic) === xs.DURATION) return undefined;
  return typeOf(atomic) === xs.YEAR_MONTH_DURATION ? Decimal.of(value.months) : value.seconds;
}

function durationOf(type: xs.AtomicType, amount: Decimal): Atomic {
  const isMonths = type === xs.YEAR_MONTH_DURATION;
  return new Typed(
    type,
    isMonths
      ? new Duration(Number(amount.toInteger('half-up')), Decimal.ZERO)
      : new Duration(0, amount),
  );
}

function onTimes(
  operator: Operator,
  one: Atomic,
  other: Atomic,
  timezone: number,
): Atomic | undefined {
  const [left, right] = [valueOf(one), valueOf(other)];
  const [type, otherType] = [typeOf(one).primitive, typeOf(other).primitive];
  const isSwapped =
    operator === '+' ? right instanceof DateTime : operator === '*' && right instanceof Duration;
  if (
    isSwapped &&
    type !== otherType &&
    !(left instanceof DateTime) &&
    !(operator === '*' && left instanceof Duration)
  )
    return onTimes(operator, other, one, timezone);
  const [amount, otherAmount] = [amountOf(one), amountOf(other)];

  if (left instanceof DateTime) {
    if (left.kind.startsWith('g') || (operator !== '+' && operator !== '-')) return undefined;
    if (right instanceof DateTime && operator === '-' && type === otherType)
      return durationOf(
        xs.DAY_TIME_DURATION,
        left.instant(timezone).minus(right.instant(timezone)),
      );
    if (!otherAmount) return undefined;
    const shift = operator === '-' ? otherAmount.negated() : otherAmount;
    if (otherType === xs.DAY_TIME_DURATION) return new Typed(type, left.plusSeconds(shift));
    return type === xs.TIME ? undefined : new Typed(type, left.plusMonths(shift.toNumber()));
  }
  if (!amount) return undefined;
  if (otherAmount && type === otherType) {
    if (operator === 'div') return amount.dividedBy(otherAmount);
    if (operator === '+') return durationOf(type, amount.plus(otherAmount));
    return operator === '-' ? durationOf(type, amount.minus(otherAmount)) : undefined;
  }
  const factor = numberIn(other);
  if (factor === undefined || (operator !== '*' && operator !== 'div')) return undefined;
  return durationOf(type, scaled(amount, operator, factor));
}

function scaled(amount: Decimal, operator: '*' | 'div', factor: Numeric): Decimal {
  const size = toDouble(factor);
  if (Number.isNaN(size)) fail('FOCA0005', 'a duration cannot be multiplied or divided by NaN');
  if (operator === '*' ? !Number.isFinite(size) : size === 0)
    fail('FODT0002', 'this duration would be infinite');
  if (!Number.isFinite(size)) return Decimal.ZERO;
  const exact = typeof factor === 'number' ? Decimal.fromNumber(factor) : toDecimal(factor);
  return (operator === '*' ? amount.times(exact) : amount.dividedBy(exact)).rounded(
    18,
    'half-even',
  );
}
