// Casting: Functions and Operators, section 19.

import * as xs from '../../datatypes/atomic-types';
import { type DateKind, DateTime } from '../../datatypes/date-time';
import { Decimal } from '../../datatypes/decimal';
import { Duration } from '../../datatypes/duration';
import { clip } from '../../diagnostics/wording';
import { fail } from '../error';
import { type Atomic, atomicOf, describe, stringOf, typeOf, valueOf } from './items';
import { spendOnDigits } from './work';

/** The namespace of a prefix, or of '' for a name without one. */
export type PrefixResolver = (prefix: string) => string | undefined;

const EXAMPLES: Readonly<Record<string, string>> = {
  boolean: 'true, false, 1 or 0',
  double: '12.5 or 1.25E1',
  float: '12.5 or 1.25E1',
  decimal: '12.5, with a point',
  integer: '125',
  date: '2026-06-01',
  time: '14:30:00',
  dateTime: '2026-06-01T14:30:00',
  duration: 'P1Y2M3DT4H',
  dayTimeDuration: 'P3DT4H',
  yearMonthDuration: 'P1Y2M',
};

export function invalidText(text: string, type: xs.AtomicType): never {
  const example = Object.hasOwn(EXAMPLES, type.name)
    ? `one is written like ${EXAMPLES[type.name]}; `
    : '';
  const help = `${example}[. castable as ${type.toString()}] passes over those that are not`;
  return fail('FORG0001', `"${clip(text)}" is not an ${type.toString()}`, help);
}

export function cast(atomic: Atomic, target: xs.AtomicType, resolve?: PrefixResolver): Atomic {
  const source = typeOf(atomic);
  if (source === target) return atomic;
  const { primitive } = target;
  const isText = (type: xs.AtomicType): boolean => type === xs.STRING || type === xs.UNTYPED;
  if (isText(source.primitive) || isText(primitive)) {
    const text = stringOf(atomic);
    if (primitive === xs.DECIMAL || primitive === xs.INTEGER) spendOnDigits(text.length);
    if (target === xs.QNAME)
      return atomicOf(target, parseQName(xs.collapseSpace(text), resolve, 'FORG0001'));
    return atomicOf(target, target.parse(text) ?? invalidText(text, target));
  }
  const value =
    source.primitive === primitive ? valueOf(atomic) : converted(valueOf(atomic), primitive);
  if (value === undefined)
    fail('XPTY0004', `${describe(atomic)} cannot be cast to ${target.toString()}`);
  if (!target.allows(value))
    fail('FORG0001', `${clip(stringOf(atomic))} is outside the values of ${target.toString()}`);
  return atomicOf(target, value);
}

/** `code` is the error for a text that is no name. */
export function parseQName(
  text: string,
  resolve: PrefixResolver | undefined,
  code: string,
): xs.QName {
  const colon = text.indexOf(':');
  const [prefix, local] = [text.slice(0, Math.max(0, colon)), text.slice(colon + 1)];
  if (!xs.isNcName(local) || (colon >= 0 && !xs.isNcName(prefix)))
    fail(code, `"${clip(text)}" is not a valid name`);
  const uri = resolve?.(prefix) ?? (prefix === '' ? '' : undefined);
  return new xs.QName(
    uri ?? fail('FONS0004', `the prefix "${prefix}" is not bound`),
    local,
    prefix,
  );
}

export function toDouble(value: number | bigint | Decimal): number {
  return typeof value === 'number'
    ? value
    : typeof value === 'bigint'
      ? Number(value)
      : value.toNumber();
}

export const toDecimal = (value: bigint | Decimal): Decimal =>
  typeof value === 'bigint' ? Decimal.of(value) : value;

/** Between two primitive types; undefined where there is no such cast. */
function converted(value: xs.AtomicValue, target: xs.AtomicType): xs.AtomicValue | undefined {
  if (typeof value === 'boolean') return converted(BigInt(value), target);
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal)
    return convertedNumber(value, target);
  if (value instanceof Duration && target.derivesFrom(xs.DURATION)) {
    const months = target === xs.DAY_TIME_DURATION ? 0 : value.months;
    return new Duration(months, target === xs.YEAR_MONTH_DURATION ? Decimal.ZERO : value.seconds);
  }
  if (value instanceof DateTime) {
    const isPart =
      /^(?:date|g[A-Z])/.test(target.name) || (target === xs.TIME && value.kind === 'dateTime');
    return isPart && value.kind.startsWith('date')
      ? value.with({}, target.name as DateKind)
      : undefined;
  }
  const isBinary = target === xs.HEX_BINARY || target === xs.BASE64_BINARY;
  return value instanceof Uint8Array && isBinary ? value : undefined;
}

function convertedNumber(
  value: number | bigint | Decimal,
  target: xs.AtomicType,
): xs.AtomicValue | undefined {
  if (target === xs.DOUBLE) return toDouble(value);
  if (target === xs.FLOAT) return Math.fround(toDouble(value));
  if (target === xs.BOOLEAN) return value instanceof Decimal ? value.sign !== 0 : Boolean(value);
  if (target !== xs.DECIMAL && target !== xs.INTEGER) return undefined;
  if (typeof value !== 'number')
    return target === xs.DECIMAL ? toDecimal(value) : toDecimal(value).toInteger();
  if (!Number.isFinite(value))
    fail('FOCA0002', `${xs.floatingText(value)} cannot be an ${target.toString()}`);
  if (target === xs.INTEGER) return BigInt(Math.trunc(value));
  // The nearest decimal is asked for, and decimals have no limit, so it is the very value.
  return Decimal.exactly(value);
}
