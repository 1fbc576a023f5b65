// Joins: a loop that looks for equal values finds them in an index, and does not test every pair.

import { countBelow } from '../node-sets/list-index';
import type { Of, Variable } from '../plan/plan';
import {
  type Atomic,
  ComputedSequence,
  itemAt,
  NodeSequence,
  requireRoom,
  type Sequence,
} from '../values/items';
import type { Compiler, Evaluator, Streamer } from './evaluator';
import type { Frame } from './frame';
import { attempt, KeyIndex, LEAST_INDEXED } from './key-index';

/** What a join knows of one input. */
interface Input {
  /** Items that were tested one by one. An index is made once that has cost as much. */
  visited: number;
  /** One for each equality; undefined where its key raised an error. */
  indexes?: (KeyIndex | undefined)[];
}

const newInputs = (): WeakMap<object, Input> => new WeakMap();

/** Narrows its input to the items that may pass. The comparisons that it was made from still follow. */
export function compileJoin(compiler: Compiler, plan: Of<'join'>): Evaluator<Sequence> {
  const input = compiler.sequence(plan.input);
  const keys = plan.equalities.map(({ key }) => compiler.atomics(key, true));
  const probes = plan.equalities.map(({ probe }) => compiler.atomics(probe, true));
  return (frame) => {
    const items = input(frame);
    if (items.length < LEAST_INDEXED) return items;
    // The siblings after each node are parts of one list, so one index serves them all.
    const isPacked = items instanceof NodeSequence;
    const whole = isPacked ? new NodeSequence(items.model, items.list) : items;
    const inputs = frame.run.keep(plan, newInputs);
    const known = inputs.get(isPacked ? items.list : items) ?? { visited: 0 };
    inputs.set(isPacked ? items.list : items, known);
    known.visited += items.length;
    if (known.visited <= whole.length) return items;

    known.indexes ??= keys.map((key) => attempt(() => indexOf(whole, key, plan.variable, frame)));
    let fewest: readonly number[] | undefined;
    for (const [at, index] of known.indexes.entries()) {
      const places = index && attempt(() => placesOf(index, probes[at], frame));
      if (places && (!fewest || places.length < fewest.length)) fewest = places;
    }
    return fewest ? itemsAt(items, fewest) : items;
  };
}

function indexOf(
  items: Sequence,
  key: Streamer<Atomic>,
  variable: Variable | undefined,
  frame: Frame,
): KeyIndex {
  const keys: Atomic[] = [];
  const owners: number[] = [];
  const inner = frame.copy();
  let place = 0;
  const add = (value: Atomic): boolean => {
    keys.push(value);
    requireRoom(owners.push(place));
    return false;
  };
  for (; place < items.length; place++) {
    frame.run.spend();
    if (variable) inner.slots[variable.slot] = [itemAt(items, place)];
    else inner.moveTo(items.at(place), place + 1, items.length);
    key(inner, add);
  }
  return new KeyIndex(keys, owners);
}

/** In rising order. Undefined where the index cannot tell. */
function placesOf(
  index: KeyIndex,
  probe: Streamer<Atomic>,
  frame: Frame,
): readonly number[] | undefined {
  const found = new Set<readonly number[]>();
  const isUnknown = probe(frame, (value) => {
    const places = index.find(value, frame);
    if (places?.length) found.add(places);
    return !places;
  });
  if (isUnknown) return undefined;
  const lists = [...found];
  if (lists.length < 2) return lists.at(0) ?? [];
  const places = [...new Set(lists.flat())];
  frame.run.spend(places.length);
  return places.sort((one, other) => one - other);
}

/** The places of packed nodes count from the start of their list. Nothing is copied, since one item may be enough. */
function itemsAt(items: Sequence, places: readonly number[]): Sequence {
  const from = items instanceof NodeSequence ? items.from : 0;
  const first = countBelow(places, from);
  const length = countBelow(places, from + items.length) - first;
  return new ComputedSequence(length, (at) => items.at(places[first + at] - from));
}
