// Predicates that the evaluator of node-sets cannot take.

import {
  contentOf,
  dependenciesOf,
  isMadeItemByItem,
  isPositional,
  type Of,
  type Plan,
  usesFocus,
} from '../plan/plan';
import { numberIn } from '../values/arithmetic';
import { toDouble } from '../values/cast';
import { eachItem, isAtomic, itemAt, type Sequence, truthOf } from '../values/items';
import { type Compiler, type Evaluator, placing, type Streamer } from './evaluator';
import type { Frame } from './frame';

/** Moves a frame's focus along the items of `input`, and calls `turn` at each until that returns true. */
export function focusing(
  compiler: Compiler,
  input: Plan,
  body: Plan,
  isUnordered: boolean,
): (frame: Frame, turn: (inner: Frame) => boolean) => boolean {
  const { position, size } = dependenciesOf(body);
  if (size || input.kind === 'variable') {
    const sequence = compiler.sequence(input);
    return (frame, turn) => {
      const [items, inner] = [sequence(frame), frame.inner()];
      for (let index = 0; index < items.length; index++) {
        frame.run.spend();
        inner.moveTo(items.at(index), index + 1, items.length);
        if (turn(inner)) return true;
      }
      return false;
    };
  }
  const stream = compiler.stream(input, isUnordered && !position);
  return (frame, turn) => {
    const inner = frame.inner();
    return stream(frame, (item) => {
      inner.moveTo(item, inner.position + 1, 0);
      return turn(inner);
    });
  };
}

/** Section 3.2.1: a number stands for a position, and anything else for its truth. */
function verdictOf(value: Sequence): number | boolean {
  const first = value.at(0);
  const number =
    value.length === 1 && first !== undefined && isAtomic(first) ? numberIn(first) : undefined;
  return number === undefined ? truthOf(first, value.length > 1) : toDouble(number);
}

export function streamFilter(
  compiler: Compiler,
  { input, predicate }: Of<'filter'>,
  isUnordered: boolean,
): Streamer {
  if (!isPositional(predicate) || contentOf(predicate) === 'booleans') {
    const [loop, holds] = [
      focusing(compiler, input, predicate, isUnordered),
      compiler.boolean(predicate),
    ];
    const most = lastPosition(predicate);
    return (frame, visit) => {
      let isStopped = false;
      loop(
        frame,
        (inner) => (isStopped = holds(inner) && visit(inner.contextItem)) || inner.position >= most,
      );
      return isStopped;
    };
  }
  const value = compiler.sequence(predicate);
  const verdict = placing(predicate, (frame) => verdictOf(value(frame)));
  const { item, root, position } = dependenciesOf(predicate);
  if (item || root || position) {
    const loop = focusing(compiler, input, predicate, false);
    return (frame, visit) =>
      loop(frame, (inner) => {
        const wanted = verdict(inner);
        return (wanted === true || wanted === inner.position) && visit(inner.contextItem);
      });
  }
  return streamAtPosition(compiler, input, verdict, usesFocus(predicate));
}

/** For `[position() <= 10]` and the like: the last position that can pass. */
function lastPosition(predicate: Plan): number {
  if (predicate.kind !== 'comparison' || !['<', '<=', '='].includes(predicate.operator))
    return Infinity;
  const { left, right } = predicate;
  const isPosition = left.kind === 'call' && left.definition.focus === 'position';
  const bound = right.kind === 'range' && predicate.isGeneral ? right.right : right;
  return isPosition && bound.kind === 'literal' && typeof bound.value === 'bigint'
    ? Number(bound.value)
    : Infinity;
}

/** For `[1]`, `[$i]` and `[last()]`, whose value is the same for every item. */
function streamAtPosition(
  compiler: Compiler,
  input: Plan,
  verdict: Evaluator<number | boolean>,
  usesSize: boolean,
): Streamer {
  const isSearch =
    isMadeItemByItem(input) ||
    (input.kind === 'steps' &&
      input.steps.some(({ axis }) => axis === 'descendant' || axis === 'descendant-or-self') &&
      input.input.kind !== 'context');
  if (isSearch && !usesSize) {
    const stream = compiler.stream(input);
    return (frame, visit) => {
      let wanted: number | boolean | undefined;
      let [position, isStopped] = [0, false];
      stream(frame, (item) => {
        wanted ??= verdict(frame);
        if (wanted === true || wanted === ++position) isStopped = visit(item);
        return isStopped || (wanted !== true && !(position < Number(wanted)));
      });
      return isStopped;
    };
  }
  const sequence = compiler.sequence(input);
  return (frame, visit) => {
    const [items, inner] = [sequence(frame), frame.inner()];
    if (items.length === 0) return false;
    inner.moveTo(items.at(0), 1, items.length);
    const wanted = verdict(inner);
    if (typeof wanted === 'boolean') return wanted && eachItem(items, visit);
    return (
      Number.isInteger(wanted) &&
      wanted >= 1 &&
      wanted <= items.length &&
      visit(itemAt(items, wanted - 1))
    );
  };
}
