// Finds the values that may equal another, by their hashes.

import * as xs from '../../datatypes/atomic-types';
import { DatatypeError } from '../../datatypes/error';
import { XPathError } from '../error';
import { cast } from '../values/cast';
import { type ComparisonRules, hashOf } from '../values/compare';
import {
  type Atomic,
  atomize,
  isNumeric,
  isUntyped,
  type Sequence,
  typeOf,
  valueOf,
} from '../values/items';
import { spend } from '../values/work';
import type { Frame } from './frame';

/** Below this many items, looking at each is as quick as an index. */
export const LEAST_INDEXED = 8;
/** A JavaScript Map holds no more. */
const MOST_INDEXED = 2 ** 24;

type Table = Map<string | number, number[]>;

/** Values are compared as text, as numbers, or as values of one other type. */
function familyOf(atomic: Atomic): xs.AtomicType {
  if (typeof valueOf(atomic) === 'string') return xs.STRING;
  return isNumeric(atomic) ? xs.DOUBLE : typeOf(atomic).primitive;
}

/** Undefined for an error, which the comparison itself will raise if it comes to that. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    const isOwn = error instanceof XPathError || error instanceof DatatypeError;
    if (isOwn && error.code !== 'XPDY0130') return undefined;
    throw error;
  }
}

/** Untyped text as a value of the family; undefined for a value that cannot be compared with one. */
function inFamily(atomic: Atomic, family: xs.AtomicType): Atomic | undefined {
  if (familyOf(atomic) === family) return atomic;
  return isUntyped(atomic) && family !== xs.QNAME ? attempt(() => cast(atomic, family)) : undefined;
}

export class KeyIndex {
  private readonly tables = new Map<xs.AtomicType, Table | undefined>();

  /** `owners` has the rising place that each key stands for. By default that is its own. */
  constructor(
    readonly keys: readonly Atomic[],
    private readonly owners?: readonly number[],
  ) {}

  /** The places whose keys may equal a value. Undefined where comparing them could raise an error. */
  find(probe: Atomic, rules: ComparisonRules): readonly number[] | undefined {
    const family = familyOf(isUntyped(probe) ? (this.keys.at(0) ?? probe) : probe);
    const value = inFamily(probe, family);
    if (!this.tables.has(family)) this.tables.set(family, this.tableOf(family, rules));
    const table = this.tables.get(family);
    return table && value !== undefined ? (table.get(hashOf(value, rules)) ?? []) : undefined;
  }

  private tableOf(family: xs.AtomicType, rules: ComparisonRules): Table | undefined {
    const { keys, owners } = this;
    const table: Table = new Map();
    for (let at = 0; at < keys.length; at++) {
      spend();
      const key = inFamily(keys[at], family);
      if (key === undefined || table.size === MOST_INDEXED) return undefined;
      const hash = hashOf(key, rules);
      const place = owners ? owners[at] : at;
      const places = table.get(hash);
      if (!places) table.set(hash, [place]);
      else if (places[places.length - 1] !== place) places.push(place);
    }
    return table;
  }
}

const newIndexes = (): WeakMap<Sequence, KeyIndex | undefined> => new WeakMap();

/** The index of a sequence's own values. It is made when the same sequence is searched a second time. */
export function indexOfValues({ run }: Frame, items: Sequence): KeyIndex | undefined {
  if (items.length < LEAST_INDEXED || items.length > MOST_INDEXED) return undefined;
  const indexes = run.keep(newIndexes, newIndexes);
  if (!indexes.has(items)) indexes.set(items, undefined);
  else if (!indexes.get(items)) indexes.set(items, new KeyIndex(atomize(items)));
  return indexes.get(items);
}
