// Functions on numbers: Functions and Operators, section 4.

import * as xs from '../../datatypes/atomic-types';
import { Decimal, type Rounding } from '../../datatypes/decimal';
import { float, numberIn } from '../values/arithmetic';
import { toDecimal, toDouble } from '../values/cast';
import {
  type Atomic,
  type Sequence,
  type Signature,
  stringOf,
  toArray,
  Typed,
  valueOf,
} from '../values/items';
import { MapItem } from '../values/maps';
import { Closure } from '../values/matching';
import { ANY_ITEMS } from '../values/types';
import { parseSequenceType } from '../syntax/type-parser';
import { define, type FunctionDefinition } from './define';

/** What `number()` gives. */
export function toNumber(atomic: Atomic | undefined): number {
  if (atomic === undefined) return NaN;
  const value = valueOf(atomic);
  if (typeof value === 'boolean') return Number(value);
  const isText =
    typeof value === 'string' && !(atomic instanceof Typed && atomic.type === xs.ANY_URI);
  return isText
    ? (xs.parseDouble(xs.collapseSpace(value)) ?? NaN)
    : toDouble(numberIn(atomic) ?? NaN);
}

/** The result has the primitive type of the argument. */
function onNumber(
  atomic: Atomic | undefined,
  onDouble: (value: number) => number,
  onDecimal: (value: Decimal) => Decimal,
): Atomic | undefined {
  const value = atomic === undefined ? atomic : numberIn(atomic);
  if (value === undefined) return value;
  if (typeof value === 'number')
    return atomic instanceof Typed ? float(onDouble(value)) : onDouble(value);
  const result = onDecimal(toDecimal(value));
  return typeof value === 'bigint' ? result.toInteger() : result;
}

function rounding(
  name: string,
  way: Rounding,
  takesPlaces: boolean,
  whole?: (value: number) => number,
): FunctionDefinition {
  return define(
    name,
    `xs:numeric?${takesPlaces ? '; [xs:integer]' : ''}`,
    'xs:numeric?',
    (_, atomic?: Atomic, precision: bigint = 0n) => {
      const places = Number(precision);
      const onDouble = (value: number): number => {
        if (!Number.isFinite(value) || value === 0) return value;
        if (places === 0 && whole) return whole(value);
        return Decimal.exactly(value).rounded(places, way).toNumber() || Math.sign(value) * 0;
      };
      return onNumber(atomic, onDouble, (value) => value.rounded(places, way));
    },
  );
}

const MATH = {
  ...{
    exp: Math.exp,
    exp10: (power: number) =>
      Number.isInteger(power) ? Number(`1e${BigInt(power)}`) : 10 ** power,
    log: Math.log,
    log10: Math.log10,
    sqrt: Math.sqrt,
  },
  ...{
    sin: Math.sin,
    cos: Math.cos,
    tan: Math.tan,
    asin: Math.asin,
    acos: Math.acos,
    atan: Math.atan,
  },
};

/** IEEE 754 gives 1 in these cases, where JavaScript gives NaN. */
const power = (base: number, exponent: number): number =>
  base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;

/** One step of a generator of 32 bits, which also mixes a seed well. */
function stir(state: number): number {
  let bits = (state + 0x9e3779b9) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) >>> 0;
}

function generator(state: number): MapItem {
  const nextSignature: Signature = {
    parameters: [],
    result: parseSequenceType('map(xs:string, item())'),
  };
  const permute = ([items]: readonly Sequence[]): Sequence => {
    const shuffled = [...toArray(items)];
    for (let at = shuffled.length - 1, bits = state; at > 0; at--) {
      const other = (bits = stir(bits)) % (at + 1);
      [shuffled[at], shuffled[other]] = [shuffled[other], shuffled[at]];
    }
    return shuffled;
  };
  return MapItem.of([
    { key: 'number', value: [state / 2 ** 32] },
    { key: 'next', value: [new Closure(undefined, nextSignature, () => [generator(stir(state))])] },
    {
      key: 'permute',
      value: [new Closure(undefined, { parameters: [ANY_ITEMS], result: ANY_ITEMS }, permute)],
    },
  ]);
}

export const NUMBER_FUNCTIONS = [
  define('number', 'xs:anyAtomicType? = .', 'xs:double', (_, atomic?: Atomic) => toNumber(atomic)),
  define('abs', 'xs:numeric?', 'xs:numeric?', (_, atomic?: Atomic) =>
    onNumber(atomic, Math.abs, (value) => value.abs()),
  ),
  rounding('ceiling', 'ceiling', false, Math.ceil),
  rounding('floor', 'floor', false, Math.floor),
  rounding('round', 'half-up', true, Math.round),
  rounding('round-half-to-even', 'half-even', true),
  define(
    'random-number-generator',
    '[xs:anyAtomicType?]',
    'map(xs:string, item())',
    (frame, seed?: Atomic) => {
      const text = seed === undefined ? frame.run.now.toString() : stringOf(seed);
      return generator(
        Array.from(text).reduce((state, character) => stir(state ^ character.charCodeAt(0)), 1),
      );
    },
  ),

  define('math:pi', '', 'xs:double', () => Math.PI),
  ...Object.entries(MATH).map(([name, apply]) =>
    define(`math:${name}`, 'xs:double?', 'xs:double?', (_, value?: number) =>
      value === undefined ? value : apply(value),
    ),
  ),
  define(
    'math:pow',
    'xs:double?; xs:numeric',
    'xs:double?',
    (_, base: number | undefined, exponent: Atomic) =>
      base === undefined ? base : power(base, toNumber(exponent)),
  ),
  define('math:atan2', 'xs:double; xs:double', 'xs:double', (_, y: number, x: number) =>
    Math.atan2(y, x),
  ),
];
