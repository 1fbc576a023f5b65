// Maps and arrays. Both are immutable, and both grow by one entry in constant time, since building
// one in a fold is how XPath groups.

import { INTEGER, QName } from '../../datatypes/atomic-types';
import { DateTime } from '../../datatypes/date-time';
import { Decimal } from '../../datatypes/decimal';
import { Duration } from '../../datatypes/duration';
import { counted } from '../../diagnostics/wording';
import { fail } from '../error';
import { cast } from './cast';
import {
  type Atomic,
  atomize,
  describe,
  EMPTY,
  FunctionItem,
  isUntyped,
  requireRoom,
  type Sequence,
  type Signature,
  stringOf,
  typeOf,
  valueOf,
} from './items';
import { ANY_ATOMIC_TYPE, ANY_ITEMS, INTEGER_TYPE } from './types';
import { spend } from './work';

/** Equal for keys that are the same by op:same-key. No string holds a NUL, so that marks the other types. */
export function keyOf(key: Atomic): string {
  const value = valueOf(key);
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || value instanceof Decimal) return `\0n${value.toString()}`;
  if (typeof value === 'number')
    return `\0n${Number.isFinite(value) ? Decimal.exactly(value).toString() : value}`;
  if (value instanceof DateTime)
    return `\0${value.kind}${value.timezone === undefined ? '' : 'Z'}${value.instant(0).toString()}`;
  if (value instanceof Duration) return `\0d${value.toString()}`;
  return `\0${typeOf(key).name}${value instanceof QName ? value.expanded : stringOf(key)}`;
}

export interface Entry {
  readonly key: Atomic;
  readonly value: Sequence;
}

interface Stored extends Entry {
  /** Entries are listed in the order in which their keys were first added. */
  readonly serial: number;
}

/** How one version of a map differs from another. */
interface Difference {
  readonly from: MapItem;
  readonly key: string;
  readonly entry: Stored | undefined;
}

const MAP_SIGNATURE: Signature = { parameters: [ANY_ATOMIC_TYPE], result: ANY_ITEMS };
const ARRAY_SIGNATURE: Signature = { parameters: [INTEGER_TYPE], result: ANY_ITEMS };
let nextSerial = 0;

/**
 * All versions of a map share one table. The version that was used last holds it, and each of the
 * others holds its difference from a neighbour.
 */
export class MapItem extends FunctionItem {
  readonly name = undefined;
  readonly signature = MAP_SIGNATURE;
  readonly size: number;

  private constructor(
    private state: Map<string, Stored> | Difference,
    size: number,
  ) {
    super();
    this.size = size;
  }

  /** `merge` gives the entry to keep where a key comes twice. By default that is the later. */
  static of(entries: Iterable<Entry>, merge?: (earlier: Entry, later: Entry) => Entry): MapItem {
    const table = new Map<string, Stored>();
    for (const entry of entries) {
      spend();
      const id = keyOf(entry.key);
      const earlier = table.get(id);
      const { key, value } = earlier && merge ? merge(earlier, entry) : entry;
      table.set(id, { key, value, serial: earlier?.serial ?? nextSerial++ });
    }
    return new MapItem(table, table.size);
  }

  override get description(): string {
    return 'a map';
  }

  get(key: Atomic): Sequence | undefined {
    return this.table().get(keyOf(key))?.value;
  }

  entries(): Entry[] {
    spend(1 + this.size);
    return [...this.table().values()].sort((one, other) => one.serial - other.serial);
  }

  /** With no value, the key is taken out. */
  with(key: Atomic, value: Sequence | undefined): MapItem {
    const table = this.table();
    const id = keyOf(key);
    const earlier = table.get(id);
    setEntry(table, id, value && { key, value, serial: earlier?.serial ?? nextSerial++ });
    const next = new MapItem(table, table.size);
    this.state = { from: next, key: id, entry: earlier };
    return next;
  }

  call([key]: readonly Sequence[]): Sequence {
    return this.get(soleKey(key)) ?? EMPTY;
  }

  private table(): Map<string, Stored> {
    if (this.state instanceof Map) return this.state;
    const chain: MapItem[] = [this];
    let { state } = this.state.from;
    chain.push(this.state.from);
    for (; !(state instanceof Map); { state } = state.from) chain.push(state.from);
    spend(chain.length);
    for (let at = chain.length - 2; at >= 0; at--) {
      const { key, entry } = chain[at].state as Difference;
      chain[at + 1].state = { from: chain[at], key, entry: state.get(key) };
      setEntry(state, key, entry);
      chain[at].state = state;
    }
    return state;
  }
}

function setEntry(table: Map<string, Stored>, id: string, entry: Stored | undefined): void {
  if (entry) table.set(id, entry);
  else table.delete(id);
}

export function soleKey(sequence: Sequence): Atomic {
  const keys = atomize(sequence);
  return keys.length === 1
    ? keys[0]
    : fail('XPTY0004', `a key is one value, but this is ${keys.length}`);
}

export class ArrayItem extends FunctionItem {
  readonly name = undefined;
  readonly signature = ARRAY_SIGNATURE;
  private exact: readonly Sequence[] | undefined;

  /** The array takes the list over. One that is appended to it shares the list, and is longer. */
  constructor(
    private readonly list: Sequence[],
    readonly size = list.length,
  ) {
    super();
    requireRoom(size);
  }

  override get description(): string {
    return 'an array';
  }

  override get members(): readonly Sequence[] {
    spend(1 + (this.size >>> 2));
    return (this.exact ??= this.list.slice(0, this.size));
  }

  /** The index of a position, which counts from 1. `extra` allows one past the end. */
  indexOf(position: bigint, extra = 0): number {
    if (position >= 1n && position <= this.size + extra) return Number(position) - 1;
    const help = position === 0n ? 'positions count from 1' : undefined;
    return fail(
      'FOAY0001',
      `there is no position ${position} in an array of ${counted(this.size, 'member')}`,
      help,
    );
  }

  get(position: Atomic): Sequence {
    const value = valueOf(isUntyped(position) ? cast(position, INTEGER) : position);
    if (typeof value === 'bigint') return this.list[this.indexOf(value)];
    return fail('XPTY0004', `a position in an array is an integer, not ${describe(position)}`);
  }

  appended(member: Sequence): ArrayItem {
    const list = this.list.length === this.size ? this.list : this.list.slice(0, this.size);
    spend(list === this.list ? 1 : list.length);
    list.push(member);
    return new ArrayItem(list);
  }

  call([position]: readonly Sequence[]): Sequence {
    return this.get(soleKey(position));
  }
}
