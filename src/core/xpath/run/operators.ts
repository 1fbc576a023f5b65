// The operators that give one item, ranges, and the constructors and lookups of maps and arrays.

import * as xs from '../../datatypes/atomic-types';
import { fail, placed } from '../error';
import { ROOT } from '../model/nodes';
import type { Of, Plan } from '../plan/plan';
import { applySign, calculate } from '../values/arithmetic';
import { compareValues, VERDICTS } from '../values/compare';
import {
  type Atomic,
  atomize,
  ComputedSequence,
  describe,
  eachItem,
  EMPTY,
  type Item,
  NodeItem,
  type Sequence,
  toArray,
  valueOf,
} from '../values/items';
import { ArrayItem, type Entry, MapItem } from '../values/maps';
import { convertAtomic, matches } from '../values/matching';
import { atomicTest } from '../values/types';
import { compileCast } from './casts';
import { compileGeneralComparison, compileNodeComparison } from './comparisons';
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
      return (frame) => {
        const members: Sequence[] = [];
        eachItem(toArray(input(frame)), (item) => members.push([item]) < 0);
        return new ArrayItem(members);
      };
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
    input(frame, (item) => valuesIn(item, frame).some((value) => eachItem(value, visit)));
}
