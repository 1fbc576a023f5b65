// What keeps a loop from doing the same work on every turn.

import * as xs from '../../datatypes/atomic-types';
import { DatatypeError } from '../../datatypes/error';
import { XPathError } from '../error';
import { ROOT } from '../model/nodes';
import { dependenciesOf, type Of } from '../plan/plan';
import { cast } from '../values/cast';
import { hashOf } from '../values/compare';
import {
  type Atomic,
  EMPTY,
  isNumeric,
  isUntyped,
  type Item,
  itemAt,
  NodeItem,
  NodeSequence,
  type Sequence,
  typeOf,
  valueOf,
} from '../values/items';
import type { Compiler, Evaluator, Streamer } from './evaluator';
import type { Frame } from './frame';

/** A quick test that may miss sequences which are equal. */
function isSame(one: Sequence, other: Sequence): boolean {
  if (one === other) return true;
  if (one.length !== other.length) return false;
  if (one instanceof NodeSequence && other instanceof NodeSequence)
    return one.list === other.list && one.from === other.from;
  const [first, second] = [one.at(0), other.at(0)];
  return (
    one.length <= 1 &&
    (Object.is(first, second) ||
      (first instanceof NodeItem && second instanceof NodeItem && first.is(second)))
  );
}

export function compileInvariant(compiler: Compiler, plan: Of<'invariant'>): Evaluator<Sequence> {
  const evaluate = compiler.sequence(plan.input);
  const { item: usesItem, root: usesRoot, slots } = dependenciesOf(plan);
  const used = [...slots];
  const focusOf = ({ item }: Frame): Sequence => {
    if (item === undefined || !(usesItem || usesRoot)) return EMPTY;
    return [usesItem || !(item instanceof NodeItem) ? item : new NodeItem(item.model, ROOT)];
  };
  const newState = (): {
    last?: { focus: Sequence; variables: Sequence[]; value: Sequence };
  } => ({});
  return (frame) => {
    const state = frame.run.keep(plan, newState);
    const { last } = state;
    const focus = focusOf(frame);
    if (
      last &&
      isSame(last.focus, focus) &&
      used.every((slot, at) => isSame(last.variables[at], frame.slots[slot]))
    )
      return last.value;
    const variables = used.map((slot) => frame.slots[slot]);
    state.last = { focus, variables, value: evaluate(frame) };
    return state.last.value;
  };
}

/** Below this many items, looking at each is as quick as an index. */
const LEAST_INDEXED = 8;

/** Values are compared as text, as numbers, or as values of one other type. */
const familyOf = (atomic: Atomic): xs.AtomicType =>
  typeof valueOf(atomic) === 'string'
    ? xs.STRING
    : isNumeric(atomic)
      ? xs.DOUBLE
      : typeOf(atomic).primitive;

/** The places of some items, by the hashes of their keys. */
class KeyIndex {
  private readonly keys: Atomic[] = [];
  private readonly owners: number[] = [];
  private readonly tables = new Map<xs.AtomicType, Map<string | number, number[]> | undefined>();

  add(key: Atomic, owner: number): void {
    this.keys.push(key);
    this.owners.push(owner);
  }

  /** The places whose keys may equal a value. Undefined where comparing them could raise an error. */
  find(probe: Atomic, frame: Frame): readonly number[] | undefined {
    const typed = isUntyped(probe) ? this.keys.at(0) : undefined;
    const value =
      typed === undefined || familyOf(typed) === xs.STRING ? probe : cast(probe, familyOf(typed));
    const family = familyOf(value);
    if (!this.tables.has(family)) this.tables.set(family, this.tableOf(family, frame));
    const table = this.tables.get(family);
    return table && (table.get(hashOf(value, frame)) ?? []);
  }

  private tableOf(family: xs.AtomicType, frame: Frame): Map<string | number, number[]> | undefined {
    const table = new Map<string | number, number[]>();
    for (const [at, written] of this.keys.entries()) {
      const read =
        isUntyped(written) && family !== xs.STRING ? family.parse(written.value) : undefined;
      const key = read === undefined ? written : cast(written, family);
      if (familyOf(key) !== family) return undefined;
      const hash = hashOf(key, frame);
      const places = table.get(hash);
      if (!places) table.set(hash, [this.owners[at]]);
      else if (places[places.length - 1] !== this.owners[at]) places.push(this.owners[at]);
    }
    return table;
  }
}

/** Undefined for an error, which the comparison itself will raise if it comes to that. */
function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof XPathError || error instanceof DatatypeError) return undefined;
    throw error;
  }
}

/** Narrows its input to the items that may pass. The comparison that it was made from still follows. */
export function compileJoin(compiler: Compiler, plan: Of<'join'>): Evaluator<Sequence> {
  const input = compiler.sequence(plan.input);
  const [keys, probes] = [compiler.atomics(plan.key), compiler.atomics(plan.probe)];
  const newState = (): { items: Sequence; index?: KeyIndex; isTried: boolean } => ({
    items: EMPTY,
    isTried: false,
  });
  return (frame) => {
    const items = input(frame);
    if (items.length < LEAST_INDEXED) return items;
    const state = frame.run.keep(plan, newState);
    // An index pays only for an input that comes again.
    if (!isSame(state.items, items)) {
      Object.assign(state, { items, index: undefined, isTried: false });
      return items;
    }
    if (!state.isTried)
      Object.assign(state, {
        index: attempt(() => indexOf(items, keys, plan, frame)),
        isTried: true,
      });
    const { index } = state;
    return (index && attempt(() => candidates(items, index, probes, frame))) ?? items;
  };
}

function indexOf(
  items: Sequence,
  keys: Streamer<Atomic>,
  { variable }: Of<'join'>,
  frame: Frame,
): KeyIndex {
  const [index, inner] = [new KeyIndex(), frame.copy()];
  for (let place = 0; place < items.length; place++) {
    frame.run.spend();
    if (variable) inner.slots[variable.slot] = [itemAt(items, place)];
    else inner.moveTo(items.at(place), place + 1, items.length);
    keys(inner, (key) => {
      index.add(key, place);
      return false;
    });
  }
  return index;
}

function candidates(
  items: Sequence,
  index: KeyIndex,
  probes: Streamer<Atomic>,
  frame: Frame,
): Item[] | undefined {
  const found: (readonly number[])[] = [];
  const isUnknown = probes(frame, (probe) => {
    const places = index.find(probe, frame);
    if (places) found.push(places);
    return !places;
  });
  if (isUnknown) return undefined;
  const places =
    found.length === 1 ? found[0] : [...new Set(found.flat())].sort((one, other) => one - other);
  return places.map((place) => itemAt(items, place));
}
