// Maps and arrays: Functions and Operators, sections 17.1 and 17.3.

import { fail } from '../error';
import { parseSequenceType } from '../syntax/type-parser';
import {
  type Atomic,
  concatenated,
  eachItem,
  EMPTY,
  type FunctionItem,
  type Item,
  requireRoom,
  type Sequence,
  stringOf,
  toArray,
} from '../values/items';
import { ArrayItem, type Entry, MapItem } from '../values/maps';
import { convert } from '../values/matching';
import { define } from './define';
import { sorted } from './sequences';

/** An entry of a map of options, converted to the type that it must have. */
export function optionIn(
  options: MapItem | undefined,
  name: string,
  type: string,
): Sequence | undefined {
  const value = options?.get(name);
  return value && convert(value, parseSequenceType(type), `the option "${name}"`);
}

const MERGES: Readonly<Record<string, (earlier: Entry, later: Entry) => Entry>> = {
  'use-first': (earlier) => earlier,
  'use-any': (earlier) => earlier,
  'use-last': (_, later) => later,
  reject: (_, { key }) => fail('FOJS0003', `two of the maps have the key "${stringOf(key)}"`),
};

function merge(maps: Sequence, options: MapItem | undefined): MapItem {
  const duplicates = stringOf(optionIn(options, 'duplicates', 'xs:string')?.at(0) ?? 'use-first');
  const [first = MapItem.of([]), ...rest] = toArray(maps) as MapItem[];
  if (duplicates === 'combine') {
    const combined = new Set<Sequence>();
    return MapItem.of(
      [first, ...rest].flatMap((map) => map.entries()),
      ({ key, value: earlier }, later) => {
        // A list that was made here is added to in place, or grouping would take quadratic time.
        const value = combined.has(earlier) ? (earlier as Item[]) : [...toArray(earlier)];
        for (const item of toArray(later.value)) value.push(item);
        combined.add(value);
        return { key, value };
      },
    );
  }
  if (!Object.hasOwn(MERGES, duplicates))
    fail(
      'FOJS0005',
      `"${duplicates}" is no way to treat duplicates`,
      `use ${Object.keys(MERGES).join(', ')} or combine`,
    );
  const entries = rest.flatMap((map) => map.entries());
  if (entries.length >= first.size)
    return MapItem.of([...first.entries(), ...entries], MERGES[duplicates]);
  // A few entries go into a large map, as in a fold.
  return entries.reduce((map, later) => {
    const value = map.get(later.key);
    const kept = value ? MERGES[duplicates]({ key: later.key, value }, later) : later;
    return kept === later ? map.with(later.key, later.value) : map;
  }, first);
}

function find(items: Sequence, key: Atomic): Sequence[] {
  return toArray(items).flatMap((item) => {
    if (item instanceof ArrayItem) return item.members.flatMap((member) => find(member, key));
    if (!(item instanceof MapItem)) return [];
    const own = item.get(key);
    return [...(own ? [own] : []), ...item.entries().flatMap(({ value }) => find(value, key))];
  });
}

function flattened(items: Sequence): Item[] {
  const found: Item[] = [];
  const add = (item: Item): boolean => {
    if (item instanceof ArrayItem) for (const member of item.members) eachItem(member, add);
    else requireRoom(found.push(item));
    return false;
  };
  eachItem(items, add);
  return found;
}

function subarray(
  array: ArrayItem,
  start: bigint,
  length = BigInt(array.size) - start + 1n,
): ArrayItem {
  const from = array.indexOf(start, 1);
  if (length < 0n) fail('FOAY0002', 'a length cannot be negative');
  return new ArrayItem(array.members.slice(from, array.indexOf(start + length, 1)));
}

export const MAP_FUNCTIONS = [
  define('map:merge', 'map(*)*; [map(*)]', 'map(*)', (_, maps: Sequence, options?: MapItem) =>
    merge(maps, options),
  ),
  define('map:size', 'map(*)', 'xs:integer', (_, map: MapItem) => BigInt(map.size)),
  define('map:keys', 'map(*)', 'xs:anyAtomicType*', (_, map: MapItem) =>
    map.entries().map(({ key }) => key),
  ),
  define(
    'map:contains',
    'map(*); xs:anyAtomicType',
    'xs:boolean',
    (_, map: MapItem, key: Atomic) => map.get(key) !== undefined,
  ),
  define(
    'map:get',
    'map(*); xs:anyAtomicType',
    'item()*',
    (_, map: MapItem, key: Atomic) => map.get(key) ?? EMPTY,
  ),
  define(
    'map:find',
    'item()*; xs:anyAtomicType',
    'array(*)',
    (_, items: Sequence, key: Atomic) => new ArrayItem(find(items, key)),
  ),
  define(
    'map:put',
    'map(*); xs:anyAtomicType; item()*',
    'map(*)',
    (_, map: MapItem, key: Atomic, value: Sequence) => map.with(key, value),
  ),
  define('map:entry', 'xs:anyAtomicType; item()*', 'map(*)', (_, key: Atomic, value: Sequence) =>
    MapItem.of([{ key, value }]),
  ),
  define('map:remove', 'map(*); xs:anyAtomicType*', 'map(*)', (_, map: MapItem, keys: Atomic[]) =>
    keys.reduce<MapItem>((rest, key) => rest.with(key, undefined), map),
  ),
  define(
    'map:for-each',
    'map(*); function(xs:anyAtomicType, item()*) as item()*',
    'item()*',
    (_, map: MapItem, action: FunctionItem) =>
      concatenated(map.entries().map(({ key, value }) => action.call([[key], value]))),
  ),

  define('array:size', 'array(*)', 'xs:integer', (_, array: ArrayItem) => BigInt(array.size)),
  define('array:get', 'array(*); xs:integer', 'item()*', (_, array: ArrayItem, position: bigint) =>
    array.get(position),
  ),
  define(
    'array:put',
    'array(*); xs:integer; item()*',
    'array(*)',
    (_, array: ArrayItem, position: bigint, member: Sequence) =>
      new ArrayItem(array.members.with(array.indexOf(position), member)),
  ),
  define('array:append', 'array(*); item()*', 'array(*)', (_, array: ArrayItem, member: Sequence) =>
    array.appended(member),
  ),
  define(
    'array:subarray',
    'array(*); xs:integer; [xs:integer]',
    'array(*)',
    (_, array: ArrayItem, start: bigint, length?: bigint) => subarray(array, start, length),
  ),
  define(
    'array:remove',
    'array(*); xs:integer*',
    'array(*)',
    (_, array: ArrayItem, positions: bigint[]) => {
      const removed = new Set(positions.map((position) => array.indexOf(position)));
      return new ArrayItem(array.members.filter((_member, at) => !removed.has(at)));
    },
  ),
  define(
    'array:insert-before',
    'array(*); xs:integer; item()*',
    'array(*)',
    (_, array: ArrayItem, position: bigint, member: Sequence) =>
      new ArrayItem(array.members.toSpliced(array.indexOf(position, 1), 0, member)),
  ),
  define('array:head', 'array(*)', 'item()*', (_, array: ArrayItem) => array.get(1n)),
  define('array:tail', 'array(*)', 'array(*)', (_, array: ArrayItem) => subarray(array, 2n)),
  define(
    'array:reverse',
    'array(*)',
    'array(*)',
    (_, array: ArrayItem) => new ArrayItem(array.members.toReversed()),
  ),
  define(
    'array:join',
    'array(*)*',
    'array(*)',
    (_, arrays: Sequence) =>
      new ArrayItem((toArray(arrays) as ArrayItem[]).flatMap(({ members }) => members)),
  ),
  define(
    'array:for-each',
    'array(*); function(item()*) as item()*',
    'array(*)',
    (_, array: ArrayItem, action: FunctionItem) =>
      new ArrayItem(array.members.map((member) => action.call([member]))),
  ),
  define(
    'array:filter',
    'array(*); function(item()*) as xs:boolean',
    'array(*)',
    (_, array: ArrayItem, test: FunctionItem) =>
      new ArrayItem(array.members.filter((member) => test.call([member]).at(0) === true)),
  ),
  define(
    'array:fold-left',
    'array(*); item()*; function(item()*, item()*) as item()*',
    'item()*',
    (_, array: ArrayItem, zero: Sequence, combine: FunctionItem) =>
      array.members.reduce((result, member) => combine.call([result, member]), zero),
  ),
  define(
    'array:fold-right',
    'array(*); item()*; function(item()*, item()*) as item()*',
    'item()*',
    (_, array: ArrayItem, zero: Sequence, combine: FunctionItem) =>
      array.members.reduceRight((result, member) => combine.call([member, result]), zero),
  ),
  define(
    'array:for-each-pair',
    'array(*); array(*); function(item()*, item()*) as item()*',
    'array(*)',
    (_, one: ArrayItem, other: ArrayItem, action: FunctionItem) =>
      new ArrayItem(
        one.members
          .slice(0, other.size)
          .map((member, at) => action.call([member, other.members[at]])),
      ),
  ),
  define(
    'array:sort',
    'array(*); [xs:string?]; [function(item()*) as xs:anyAtomicType*]',
    'array(*)',
    (frame, array: ArrayItem, collation?: string, key?: FunctionItem) =>
      new ArrayItem(
        sorted(frame, array.members, collation, (member) => key?.call([member]) ?? member),
      ),
  ),
  define('array:flatten', 'item()*', 'item()*', (_, items: Sequence) => flattened(items)),
];
