// Comparisons of sequences, and of the places of nodes.

import { fail } from '../error';
import { contentOf, isHeld, isSingle, type Of } from '../plan/plan';
import { compareGeneral, VERDICTS } from '../values/compare';
import {
  type Atomic,
  atomize,
  describe,
  eachAtomic,
  eachItem,
  isAtomic,
  itemAt,
  NodeItem,
  type Sequence,
} from '../values/items';
import type { Compiler, Evaluator, Visit } from './evaluator';
import type { Frame } from './frame';
import { indexOfValues, type KeyIndex } from './key-index';

/** Section 3.7.2: it holds if it does for any pair of values. One side is held, and the other streamed past it. */
export function compileGeneralComparison(
  compiler: Compiler,
  plan: Of<'comparison'>,
): Evaluator<boolean> {
  const { left, right } = plan;
  const [withLeft, withRight] = [comparerOf(plan, 'left'), comparerOf(plan, 'right')];
  if (isHeld(left) && isHeld(right)) {
    const [ones, others] = [compiler.sequence(left), compiler.sequence(right)];
    return (frame) => {
      const [one, other] = [ones(frame), others(frame)];
      const holds = one.length > other.length ? withLeft(frame, one) : withRight(frame, other);
      return eachItem(one.length > other.length ? other : one, (item) => eachAtomic(item, holds));
    };
  }
  const holdsLeft = !isHeld(right) && (isHeld(left) || (isSingle(left) && !isSingle(right)));
  const held = compiler.sequence(holdsLeft ? left : right);
  const stream = compiler.atomics(holdsLeft ? right : left, true);
  const comparer = holdsLeft ? withLeft : withRight;
  return (frame) => {
    const items = held(frame);
    return items.length > 0 && stream(frame, comparer(frame, items));
  };
}

/** Given the items of one side, it makes a test for the values of the other. */
function comparerOf(
  plan: Of<'comparison'>,
  side: 'left' | 'right',
): (frame: Frame, items: Sequence) => Visit<Atomic> {
  const { operator } = plan;
  const verdict = VERDICTS[operator];
  const needsOrder = operator !== '=' && operator !== '!=';
  const holds = (held: Atomic, value: Atomic, frame: Frame): boolean =>
    verdict(
      side === 'left'
        ? compareGeneral(held, value, frame, needsOrder)
        : compareGeneral(value, held, frame, needsOrder),
    );
  const mayIndex = operator === '=' && plan[side].kind !== 'range';
  const areNodes = contentOf(plan[side]) === 'nodes';

  return (frame, items) => {
    const sole = items.length === 1 ? itemAt(items, 0) : undefined;
    if (sole !== undefined && isAtomic(sole)) return (value) => holds(sole, value, frame);
    let index: KeyIndex | undefined;
    let values: Sequence | undefined;
    return (value) => {
      if (mayIndex) index ??= indexOfValues(frame, items);
      const places = index?.find(value, frame);
      const keys = index?.keys;
      if (keys && places) return places.some((place) => holds(keys[place], value, frame));
      values ??= keys ?? (areNodes ? atomize(items) : items);
      return eachItem(values, (item) => eachAtomic(item, (held) => holds(held, value, frame)));
    };
  };
}

export function compileNodeComparison(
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
