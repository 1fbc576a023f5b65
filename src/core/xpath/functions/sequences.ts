// Functions on sequences: Functions and Operators, sections 7.3, 14 and 16.

import * as xs from '../../datatypes/atomic-types';
import { DateTime } from '../../datatypes/date-time';
import { Duration } from '../../datatypes/duration';
import { counted } from '../../diagnostics/wording';
import { fail } from '../error';
import type { Frame } from '../run/frame';
import { reversed } from '../run/operators';
import { asOperand, calculate } from '../values/arithmetic';
import { cast } from '../values/cast';
import {
  compareValues,
  type ComparisonRules,
  hashOf,
  isNotANumber,
  isSameValue,
  tryCompare,
} from '../values/compare';
import { areDeepEqual } from '../values/deep-equal';
import {
  type Atomic,
  atomize,
  ComputedSequence,
  concatenated,
  describe,
  EMPTY,
  type FunctionItem,
  isNumeric,
  type Item,
  itemAt,
  NodeSequence,
  requireRoom,
  type Sequence,
  toArray,
  truthOf,
  typeOf,
  valueOf,
} from '../values/items';
import { rulesOf } from './collations';
import { define, type Stream } from './define';

/** The items from the index `from` up to `to`, with none of them copied. */
function part(items: Sequence, from: number, to = items.length): Sequence {
  const length = Math.min(to, items.length) - from;
  if (!(length > 0)) return EMPTY;
  if (items instanceof NodeSequence)
    return new NodeSequence(items.model, items.list, items.from + from, length);
  if (items instanceof Part) return new Part(items.whole, items.from + from, length);
  return new Part(items, from, length);
}

/** A class of its own, so that taking the tail again and again makes no chain. */
class Part extends ComputedSequence {
  constructor(
    readonly whole: Sequence,
    readonly from: number,
    length: number,
  ) {
    super(length, (index) => whole.at(from + index));
  }
}

function listed<Value>(stream: Stream<Value>, keeps: (value: Value) => boolean): Value[] {
  const values: Value[] = [];
  stream((value) => {
    if (keeps(value)) requireRoom(values.push(value));
    return false;
  });
  return values;
}

function distinctValues(frame: Frame, values: Stream<Atomic>, collation?: string): Atomic[] {
  const rules = rulesOf(frame, collation);
  const seen = new Map<string | number, Atomic[]>();
  return listed(values, (value) => {
    const hash = hashOf(value, rules);
    const alike = seen.get(hash);
    if (alike) frame.run.spend(alike.length);
    if (alike?.some((other) => isSameValue(value, other, rules))) return false;
    if (!alike?.push(value)) seen.set(hash, [value]);
    return true;
  });
}

function total(
  frame: Frame,
  values: Stream<Atomic>,
  name: string,
): { sum: Atomic | undefined; count: number } {
  let sum: Atomic | undefined;
  let count = 0;
  values((written) => {
    const value = asOperand(written);
    count++;
    if (typeof sum === 'number' && typeof value === 'number') sum += value;
    else {
      const isSummable = isNumeric(value)
        ? sum === undefined || isNumeric(sum)
        : valueOf(value) instanceof Duration &&
          typeOf(value) !== xs.DURATION &&
          typeOf(sum ?? value) === typeOf(value);
      if (!isSummable)
        fail(
          'FORG0006',
          `${name}() cannot add ${describe(value)}`,
          typeof value === 'string' ? 'convert it with number(…)' : undefined,
        );
      sum = sum === undefined ? value : calculate('+', sum, value, frame.timezone);
    }
    return false;
  });
  return { sum, count };
}

function extreme(name: 'min' | 'max') {
  return (frame: Frame, values: Stream<Atomic>, collation?: string): Atomic | undefined => {
    const rules = rulesOf(frame, collation);
    const types = new Set<xs.AtomicType>();
    let best: Atomic | undefined;
    values((written) => {
      const value = asOperand(written);
      const order = tryCompare(value, best ?? value, rules, true);
      if (order === undefined)
        fail(
          'FORG0006',
          `${name}() cannot put ${describe(value)} in order${best === undefined ? '' : ` with ${describe(best)}`}`,
        );
      types.add(typeOf(value).primitive);
      if (best === undefined || isNotANumber(value) || (name === 'min' ? order < 0 : order > 0))
        best = value;
      return false;
    });
    // The result has the type that all the values are promoted to.
    const common = [xs.DOUBLE, xs.FLOAT, xs.STRING].find((type) => types.has(type));
    return best !== undefined && common && typeOf(best).primitive !== common
      ? cast(best, common)
      : best;
  };
}

function compareKeys(
  one: readonly Atomic[],
  other: readonly Atomic[],
  rules: ComparisonRules,
): number {
  for (let at = 0; at < one.length && at < other.length; at++) {
    const order = isSameValue(one[at], other[at], rules)
      ? 0
      : compareValues(one[at], other[at], rules, true);
    // NaN comes before every other number.
    if (order !== 0) return Number.isNaN(order) ? (isNotANumber(one[at]) ? -1 : 1) : order;
  }
  return one.length - other.length;
}

/** Compares keys by their indexes. The commonest are compared without a look at their types each time. */
function keyComparer(
  keys: readonly (readonly Atomic[])[],
  rules: ComparisonRules,
): (one: number, other: number) => number {
  const sole = keys.map((key) => (key.length === 1 ? valueOf(key[0]) : undefined));
  if (sole.every((value) => typeof value === 'string'))
    return (one, other) => rules.collation.compare(sole[one], sole[other]);
  if (sole.every((value): value is number => Number.isFinite(value)))
    return (one, other) => sole[one] - sole[other];
  if (sole.every((value) => typeof value === 'bigint'))
    return (one, other) => (sole[one] < sole[other] ? -1 : Number(sole[one] > sole[other]));
  if (
    sole.every((value): value is DateTime => value instanceof DateTime && value.kind === 'date')
  ) {
    const instants = sole.map((value) => value.instant(rules.timezone));
    return (one, other) => instants[one].compare(instants[other]);
  }
  return (one, other) => compareKeys(keys[one], keys[other], rules);
}

/** A stable sort, for `sort` and `array:sort`. */
export function sorted<Value>(
  frame: Frame,
  values: readonly Value[],
  collation: string | undefined,
  keyOf: (value: Value) => Sequence,
): Value[] {
  const rules = rulesOf(frame, collation);
  const keys = values.map((value) => atomize(keyOf(value)));
  const order = Array.from(values, (_, at) => at);
  const compare = keyComparer(keys, rules);
  order.sort((one, other) => {
    frame.run.spend();
    return compare(one, other);
  });
  return order.map((at) => values[at]);
}

function requiringCount(
  name: string,
  result: string,
  code: string,
  fits: (count: number) => boolean,
): ReturnType<typeof define> {
  return define(name, 'item()*', result, (_, items: Sequence) => {
    if (!fits(items.length)) fail(code, `${name}() was given ${counted(items.length, 'item')}`);
    return result.endsWith('+') ? items : items.at(0);
  });
}

/** The compiler has a quicker way for some of these, where they are called by name. */
export const SEQUENCE_FUNCTIONS = [
  define('true', '', 'xs:boolean', () => true),
  define('false', '', 'xs:boolean', () => false),
  define('boolean', 'item()*', 'xs:boolean', (_, items: Sequence) =>
    truthOf(items.at(0), items.length > 1),
  ),
  define(
    'not',
    'item()*',
    'xs:boolean',
    (_, items: Sequence) => !truthOf(items.at(0), items.length > 1),
  ),
  define('empty', 'item()*', 'xs:boolean', (_, items: Sequence) => items.length === 0),
  define('exists', 'item()*', 'xs:boolean', (_, items: Sequence) => items.length > 0),
  define('count', 'item()*', 'xs:integer', (_, items: Sequence) => BigInt(items.length)),

  define('head', 'each item()*', 'item()?', (_, items: Stream<Item>) => {
    let first: Item | undefined;
    items((item) => {
      first = item;
      return true;
    });
    return first;
  }),
  define('tail', 'item()*', 'item()*', (_, items: Sequence) => part(items, 1)),
  define(
    'insert-before',
    'item()*; xs:integer; item()*',
    'item()*',
    (_, items: Sequence, position: bigint, inserts: Sequence) => {
      const at = Math.max(0, Number(position) - 1);
      return concatenated([part(items, 0, at), inserts, part(items, at)]);
    },
  ),
  define('remove', 'item()*; xs:integer', 'item()*', (_, items: Sequence, position: bigint) =>
    position < 1n
      ? items
      : concatenated([part(items, 0, Number(position) - 1), part(items, Number(position))]),
  ),
  define('reverse', 'item()*', 'item()*', (_, items: Sequence) => reversed(items)),
  define(
    'subsequence',
    'item()*; xs:double; [xs:double]',
    'item()*',
    (_, items: Sequence, start: number, length?: number) => {
      const first = Math.round(start);
      return part(
        items,
        Math.max(first, 1) - 1,
        length === undefined ? Infinity : first + Math.round(length) - 1,
      );
    },
  ),
  define('unordered', 'item()*', 'item()*', (_, items: Sequence) => items),

  define(
    'distinct-values',
    'each xs:anyAtomicType*; [xs:string]',
    'xs:anyAtomicType*',
    distinctValues,
  ),
  define(
    'index-of',
    'each xs:anyAtomicType*; xs:anyAtomicType; [xs:string]',
    'xs:integer*',
    (frame, values: Stream<Atomic>, wanted: Atomic, collation?: string) => {
      const rules = rulesOf(frame, collation);
      const positions: bigint[] = [];
      let position = 0;
      values((value) => {
        position++;
        if (tryCompare(value, wanted, rules, false) === 0) positions.push(BigInt(position));
        return false;
      });
      return positions;
    },
  ),
  define(
    'deep-equal',
    'item()*; item()*; [xs:string]',
    'xs:boolean',
    (frame, one: Sequence, other: Sequence, collation?: string) =>
      areDeepEqual(one, other, rulesOf(frame, collation)),
  ),
  requiringCount('zero-or-one', 'item()?', 'FORG0003', (count) => count <= 1),
  requiringCount('one-or-more', 'item()+', 'FORG0004', (count) => count >= 1),
  requiringCount('exactly-one', 'item()', 'FORG0005', (count) => count === 1),

  define(
    'sum',
    'each xs:anyAtomicType*',
    'xs:anyAtomicType',
    (frame, values: Stream<Atomic>) => total(frame, values, 'sum').sum ?? 0n,
  ),
  define(
    'sum',
    'each xs:anyAtomicType*; xs:anyAtomicType?',
    'xs:anyAtomicType?',
    (frame, values: Stream<Atomic>, zero?: Atomic) => total(frame, values, 'sum').sum ?? zero,
  ),
  define('avg', 'each xs:anyAtomicType*', 'xs:anyAtomicType?', (frame, values: Stream<Atomic>) => {
    const { sum, count } = total(frame, values, 'avg');
    return sum === undefined ? sum : calculate('div', sum, BigInt(count), frame.timezone);
  }),
  define('min', 'each xs:anyAtomicType*; [xs:string]', 'xs:anyAtomicType?', extreme('min')),
  define('max', 'each xs:anyAtomicType*; [xs:string]', 'xs:anyAtomicType?', extreme('max')),

  define(
    'for-each',
    'item()*; function(item()) as item()*',
    'item()*',
    (_, items: Sequence, action: FunctionItem) =>
      concatenated(toArray(items).map((item) => action.call([[item]]))),
  ),
  define(
    'filter',
    'each item()*; function(item()) as xs:boolean',
    'item()*',
    (_, items: Stream<Item>, test: FunctionItem) =>
      listed(items, (item) => test.call([[item]]).at(0) === true),
  ),
  define(
    'fold-left',
    'each item()*; item()*; function(item()*, item()) as item()*',
    'item()*',
    (_, items: Stream<Item>, zero: Sequence, combine: FunctionItem) => {
      let result = zero;
      items((item) => {
        result = combine.call([result, [item]]);
        return false;
      });
      return result;
    },
  ),
  define(
    'fold-right',
    'item()*; item()*; function(item(), item()*) as item()*',
    'item()*',
    (_, items: Sequence, zero: Sequence, combine: FunctionItem) =>
      toArray(items).reduceRight<Sequence>((result, item) => combine.call([[item], result]), zero),
  ),
  define(
    'for-each-pair',
    'item()*; item()*; function(item(), item()) as item()*',
    'item()*',
    (_, one: Sequence, other: Sequence, action: FunctionItem) =>
      concatenated(
        toArray(part(one, 0, other.length)).map((item, at) =>
          action.call([[item], [itemAt(other, at)]]),
        ),
      ),
  ),
  define(
    'sort',
    'item()*; [xs:string?]; [function(item()) as xs:anyAtomicType*]',
    'item()*',
    (frame, items: Sequence, collation?: string, key?: FunctionItem) =>
      sorted(frame, toArray(items), collation, (item) => key?.call([[item]]) ?? [item]),
  ),
];
