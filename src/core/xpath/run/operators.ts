// The operators, casts and constructors.

import * as xs from '../../datatypes/atomic-types';
import { DatatypeError } from '../../datatypes/error';
import { clip } from '../../diagnostics/wording';
import { fail, placed } from '../error';
import { ROOT } from '../model/nodes';
import { contentOf, isSingle, type Of, type Plan } from '../plan/plan';
import { atomicTestNamed, LIST_TYPES } from '../syntax/type-parser';
import { applySign, calculate } from '../values/arithmetic';
import { cast } from '../values/cast';
import { CODEPOINT_COLLATION, compareGeneral, compareValues, VERDICTS } from '../values/compare';
import {
  type Atomic,
  atomize,
  ComputedSequence,
  describe,
  EMPTY,
  isUntyped,
  type Item,
  NodeItem,
  type Sequence,
  stringOf,
  toArray,
  typeOf,
  valueOf,
} from '../values/items';
import { ArrayItem, type Entry, MapItem } from '../values/maps';
import { convertAtomic, matches } from '../values/matching';
import { atomicTest, type AtomicTest, typeText } from '../values/types';
import { type Compiler, type Evaluator, placing, type Streamer } from './evaluator';
import type { Frame } from './frame';

/** For a plan that gives one item at most, other than a call or a function. */
export function compileSingle(compiler: Compiler, plan: Plan): Evaluator<Item | undefined> {
  switch (plan.kind) {
    case 'literal': {
      const { value } = plan;
      return () => value;
    }
    case 'context': {
      const absent = placing(plan, (frame) => frame.contextItem);
      return (frame) => frame.item ?? absent(frame);
    }
    case 'root':
      return placing(plan, (frame) => new NodeItem(frame.contextNode.model, ROOT));
    case 'and':
    case 'or': {
      const [left, right] = [compiler.boolean(plan.left), compiler.boolean(plan.right)];
      return plan.kind === 'and'
        ? (frame) => left(frame) && right(frame)
        : (frame) => left(frame) || right(frame);
    }
    case 'some':
    case 'every': {
      const [input, holds, { slot }] = [
        compiler.stream(plan.input, true),
        compiler.boolean(plan.body),
        plan.variable,
      ];
      const decisive = plan.kind === 'some';
      return (frame) =>
        input(frame, (item) => {
          frame.slots[slot] = [item];
          return holds(frame) === decisive;
        }) === decisive;
    }
    default:
      return placing(plan, compileFallible(compiler, plan));
  }
}

function compileFallible(compiler: Compiler, plan: Plan): Evaluator<Item | undefined> {
  switch (plan.kind) {
    case 'comparison': {
      if (plan.isGeneral) return compileGeneralComparison(compiler, plan);
      const [verdict, needsOrder] = [
        VERDICTS[plan.operator],
        plan.operator !== '=' && plan.operator !== '!=',
      ];
      return onBoth(compiler, plan, 'each side of a comparison such as "eq"', (one, other, frame) =>
        verdict(compareValues(one, other, frame, needsOrder)),
      );
    }
    case 'arithmetic': {
      const { operator } = plan;
      return onBoth(compiler, plan, `each side of "${operator}"`, (one, other, frame) =>
        calculate(operator, one, other, frame.timezone),
      );
    }
    case 'sign': {
      const input = compiler.optionalAtomic(plan.input, `what follows "${plan.operator}"`);
      return (frame) => {
        const value = input(frame);
        return value === undefined ? value : applySign(plan.operator, value);
      };
    }
    case 'order':
      return compileNodeComparison(compiler, plan);
    case 'instance': {
      const input = compiler.sequence(plan.input);
      return (frame) => matches(input(frame), plan.type);
    }
    case 'cast':
    case 'castable':
      return compileCast(compiler, plan);
    case 'array': {
      const members = plan.items.map((member) => compiler.sequence(member));
      return (frame) => new ArrayItem(members.map((member) => member(frame)));
    }
    case 'arrayOf': {
      const input = compiler.sequence(plan.input);
      return (frame) => new ArrayItem(toArray(input(frame)).map((item) => [item]));
    }
    case 'map':
      return compileMap(compiler, plan.items);
    default:
      throw new TypeError(`A ${plan.kind} is not compiled as one item`);
  }
}

/** An operator on two atomic values, which gives nothing if either is missing. */
function onBoth(
  compiler: Compiler,
  sides: { left: Plan; right: Plan },
  role: string,
  apply: (one: Atomic, other: Atomic, frame: Frame) => Item,
): Evaluator<Item | undefined> {
  const [left, right] = [
    compiler.optionalAtomic(sides.left, role),
    compiler.optionalAtomic(sides.right, role),
  ];
  return (frame) => {
    const one = left(frame);
    const other = one === undefined ? one : right(frame);
    return one === undefined || other === undefined ? undefined : apply(one, other, frame);
  };
}

/** A sequence that keeps being compared with is indexed, if it holds only text or only numbers. */
const valueSets = new WeakMap<Sequence, { isText: boolean; values: Set<unknown> } | undefined>();
const LEAST_INDEXED = 16;

/** Whether `=` holds between a value and any item; undefined where the index cannot tell. */
function isAmong(value: Atomic, items: Sequence): boolean | undefined {
  if (!valueSets.has(items)) {
    const values = atomize(items).map(valueOf);
    const isText = values.every((one) => typeof one === 'string');
    const isExact = (one: unknown): boolean =>
      typeof one === 'bigint' && Number.isSafeInteger(Number(one));
    valueSets.set(
      items,
      isText || values.every(isExact)
        ? { isText, values: new Set<unknown>(isText ? values : values.map(Number)) }
        : undefined,
    );
  }
  const index = valueSets.get(items);
  const own = valueOf(value);
  if (!index || index.isText) return typeof own === 'string' ? index?.values.has(own) : undefined;
  if (isUntyped(value)) return index.values.has(cast(value, xs.DOUBLE));
  return typeof value === 'bigint' || typeof value === 'number'
    ? index.values.has(Number(value))
    : undefined;
}

/** Section 3.7.2: it holds if it does for any pair of values. */
function compileGeneralComparison(compiler: Compiler, plan: Of<'comparison'>): Evaluator<boolean> {
  const { operator } = plan;
  const [verdict, needsOrder] = [VERDICTS[operator], operator !== '=' && operator !== '!='];
  const isFixed = (side: Plan): boolean =>
    side.kind === 'invariant' || side.kind === 'variable' || side.kind === 'range';
  // The side that is streamed is the one that changes.
  const isSwapped = isSingle(plan.left)
    ? !isSingle(plan.right) && !isFixed(plan.right)
    : isFixed(plan.left) && !isFixed(plan.right);
  const [streamed, held] = isSwapped ? [plan.right, plan.left] : [plan.left, plan.right];
  const holds = (one: Atomic, other: Atomic, frame: Frame): boolean =>
    verdict(
      isSwapped
        ? compareGeneral(other, one, frame, needsOrder)
        : compareGeneral(one, other, frame, needsOrder),
    );
  const [stream, sequence] = [compiler.atomics(streamed, true), compiler.sequence(held)];
  const isAtomicAlready = !['nodes', 'unknown'].includes(contentOf(held));

  return (frame) => {
    const items = sequence(frame);
    if (items.length === 0) return false;
    const mayIndex =
      operator === '=' &&
      items.length >= LEAST_INDEXED &&
      isFixed(held) &&
      held.kind !== 'range' &&
      frame.collation === CODEPOINT_COLLATION;
    let values: Sequence | undefined = isAtomicAlready ? items : undefined;
    return stream(frame, (one) => {
      const known = mayIndex ? isAmong(one, items) : undefined;
      if (known !== undefined) return known;
      values ??= atomize(items);
      for (let index = 0; index < values.length; index++) {
        frame.run.spend();
        if (holds(one, values.at(index) as Atomic, frame)) return true;
      }
      return false;
    });
  };
}

function compileNodeComparison(
  compiler: Compiler,
  { left, right, operator }: Of<'order'>,
): Evaluator<boolean | undefined> {
  const role = `each side of "${operator}"`;
  const sides = [left, right].map((side) => compiler.optional(side, role));
  const verdict = VERDICTS[operator === 'is' ? '=' : operator === '<<' ? '<' : '>'];
  return (frame) => {
    const [one, other] = sides.map((side) => {
      const item = side(frame);
      return item === undefined || item instanceof NodeItem
        ? item
        : fail('XPTY0004', `${role} must be a node, but one is ${describe(item)}`);
    });
    return one && other && verdict(one.compare(other));
  };
}

/** To an atomic type, or to the first member of a union that takes the value. A list stays one string. */
function castToTest(atomic: Atomic, test: AtomicTest, frame: Frame): Atomic {
  const { members, name } = test;
  if (members.length === 1)
    return cast(atomic, members[0], members[0] === xs.QNAME ? frame.resolvePrefix : undefined);
  if (members.some((member) => typeOf(atomic).derivesFrom(member))) return atomic;
  if (members.length > 0) return cast(atomic, members[0]);
  const itemType = Object.hasOwn(LIST_TYPES, name) ? atomicTestNamed(LIST_TYPES[name]) : undefined;
  if (!itemType) return fail('FORG0001', `"${clip(stringOf(atomic))}" is not an xs:${name}`);
  const text = convertAtomic(atomic, atomicTest(xs.STRING), `what is cast to xs:${name}`);
  for (const part of xs.collapseSpace(stringOf(text)).split(' ')) castToTest(part, itemType, frame);
  return text;
}

function compileCast(
  compiler: Compiler,
  { kind, input, type, allowsEmpty }: Of<'cast' | 'castable'>,
): Evaluator<Item | undefined> {
  const role = `what is cast to xs:${type.name}`;
  if (kind === 'cast') {
    const operand = compiler.optionalAtomic(input, role);
    const help = `write xs:${type.name}(…), which gives nothing for nothing`;
    return (frame) => {
      const value = operand(frame);
      if (value !== undefined) return castToTest(value, type, frame);
      return allowsEmpty ? undefined : fail('XPTY0004', `${role} is empty`, help);
    };
  }
  const operand = compiler.sequence(input);
  return (frame) => {
    const values = atomize(operand(frame));
    if (values.length !== 1) return values.length === 0 && allowsEmpty;
    try {
      castToTest(values[0], type, frame);
      return true;
    } catch (error) {
      if (error instanceof DatatypeError) return false;
      throw error;
    }
  };
}

function compileMap(compiler: Compiler, items: readonly Plan[]): Evaluator<MapItem> {
  const entries = Array.from({ length: items.length / 2 }, (_, at) => ({
    key: compiler.optionalAtomic(items[2 * at], 'the key of an entry'),
    value: compiler.sequence(items[2 * at + 1]),
  }));
  const refuse = (_: Entry, { key }: Entry): never =>
    fail(
      'XQDY0137',
      `the map has ${describe(key)} as a key twice`,
      'map:merge() can combine such entries',
    );
  return (frame) => {
    const made = entries.map(({ key, value }) => ({
      key: key(frame) ?? fail('XPTY0004', 'the key of an entry is empty'),
      value: value(frame),
    }));
    return MapItem.of(made, refuse);
  };
}

export function compileRange(
  compiler: Compiler,
  { left, right }: Of<'range'>,
): Evaluator<Sequence> {
  const role = 'each side of "to"';
  const sides = [left, right].map((side) => compiler.optionalAtomic(side, role));
  return (frame) => {
    const [first, last] = sides.map((side) => {
      const value = side(frame);
      return value === undefined
        ? value
        : (valueOf(convertAtomic(value, atomicTest(xs.INTEGER), role)) as bigint);
    });
    if (first === undefined || last === undefined || last < first) return EMPTY;
    const length = Number(last - first + 1n);
    if (!Number.isSafeInteger(length))
      fail('XPDY0130', 'this range has more items than can be counted');
    return new ComputedSequence(length, (index) => first + BigInt(index));
  };
}

export function compileTreat(
  compiler: Compiler,
  { input, type }: Of<'treat'>,
): Evaluator<Sequence> {
  const operand = compiler.sequence(input);
  return (frame) => {
    const items = operand(frame);
    return matches(items, type) ? items : fail('XPDY0050', `this value is not ${typeText(type)}`);
  };
}

export function reversed(items: Sequence): Sequence {
  return items.length < 2
    ? items
    : new ComputedSequence(items.length, (index) => items.at(items.length - 1 - index));
}

export function compileReverse(compiler: Compiler, { input }: Of<'reverse'>): Evaluator<Sequence> {
  const operand = compiler.sequence(input);
  return (frame) => reversed(operand(frame));
}

/** Section 3.11.3: `?key` and `?*`. */
export function streamLookup(compiler: Compiler, plan: Of<'lookup'>): Streamer {
  const [input, keys] = [compiler.stream(plan.input), plan.key && compiler.sequence(plan.key)];
  const valuesIn = (item: Item, frame: Frame): readonly Sequence[] => {
    try {
      if (!(item instanceof MapItem || item instanceof ArrayItem))
        fail('XPTY0004', `"?" looks into a map or an array, but this is ${describe(item)}`);
      if (keys) return atomize(keys(frame)).map((key) => item.get(key) ?? EMPTY);
      return item instanceof MapItem ? item.entries().map(({ value }) => value) : item.members;
    } catch (error) {
      throw placed(error, plan);
    }
  };
  return (frame, visit) =>
    input(frame, (item) =>
      valuesIn(item, frame).some((value) => toArray(value).some((one) => visit(one))),
    );
}
