// XPath's values. The commonest atomic types are JavaScript's own, so that they need no object:
// xs:string is a string, xs:boolean a boolean, xs:double a number and xs:integer a bigint.

import * as xs from '../../datatypes/atomic-types';
import { Decimal } from '../../datatypes/decimal';
import { clip } from '../../diagnostics/wording';
import { fail } from '../error';
import type { QueryDocument } from '../model/document';
import type { NodeList } from '../model/nodes';
import type { ContentKind } from '../../content/node-reader';
import type { SequenceType } from './types';
import { spend, spendOnText } from './work';

/** An atomic value of any type but xs:string, xs:boolean, xs:double, xs:integer and xs:decimal. */
export class Typed<Value extends xs.AtomicValue = xs.AtomicValue> {
  constructor(
    readonly type: xs.AtomicType,
    readonly value: Value,
  ) {}
}

export type Atomic = string | boolean | number | bigint | Decimal | Typed;

/** A node of one of the documents that a query has open. `id` is as in model/nodes.ts. */
export class NodeItem {
  constructor(
    readonly model: QueryDocument,
    readonly id: number,
  ) {}

  get kind(): ContentKind {
    return this.model.tree.kind(this.id);
  }

  get text(): string {
    return this.model.texts.value(this.id);
  }

  /** Undefined for a kind of node that has no name. */
  get name(): xs.QName | undefined {
    const { names } = this.model;
    const [written, local] = [names.name(this.id), names.localName(this.id)];
    if (written === '') return undefined;
    return new xs.QName(
      names.namespaceUri(this.id),
      local,
      written.slice(0, Math.max(0, written.length - local.length - 1)),
    );
  }

  is(other: NodeItem): boolean {
    return this.id === other.id && this.model === other.model;
  }

  /** In document order. Documents stand in the order in which they were opened. */
  compare(other: NodeItem): number {
    if (this.model !== other.model) return this.model.serial - other.model.serial;
    if (this.id === other.id) return 0;
    return this.model.tree.order.precedes(this.id, other.id) ? -1 : 1;
  }
}

export interface Signature {
  readonly parameters: readonly SequenceType[];
  readonly result: SequenceType;
}

/** A function as a value. Maps and arrays are functions too. */
export abstract class FunctionItem {
  abstract readonly name: xs.QName | undefined;
  abstract readonly signature: Signature;

  get arity(): number {
    return this.signature.parameters.length;
  }

  /** It converts its arguments to the types that it declares. Their number must be right. */
  abstract call(args: readonly Sequence[]): Sequence;

  /** What it is, for a message. */
  get description(): string {
    return 'a function';
  }

  /** The sequences whose values stand for it where atomic values are needed; only an array has them. */
  get members(): readonly Sequence[] | undefined {
    return undefined;
  }
}

export type Item = Atomic | NodeItem | FunctionItem;

/** Any array of items is a sequence. Long ones have forms that make their items only when asked. */
export interface Sequence {
  readonly length: number;
  at(index: number): Item | undefined;
}

export const EMPTY: readonly Item[] = [];

/** Nodes of one document, in document order, at eight bytes each. The list must not change. */
export class NodeSequence implements Sequence {
  constructor(
    readonly model: QueryDocument,
    readonly list: NodeList,
    readonly from = 0,
    readonly length = list.length,
  ) {}

  at(index: number): NodeItem | undefined {
    return index < this.length
      ? new NodeItem(this.model, this.list.at(this.from + index))
      : undefined;
  }
}

/** A sequence whose items are worked out from their places. */
export class ComputedSequence implements Sequence {
  constructor(
    readonly length: number,
    private readonly compute: (index: number) => Item | undefined,
  ) {}

  at(index: number): Item | undefined {
    return index < this.length ? this.compute(index) : undefined;
  }
}

/** Items that are held as objects take about 40 bytes each. */
export const MAX_HELD_ITEMS = 50_000_000;

export function requireRoom(count: number): void {
  if (count > MAX_HELD_ITEMS)
    fail(
      'XPDY0130',
      'this would hold more than 50,000,000 items at once, which is the limit',
      'count, sum or filter the items where they are made',
    );
}

/** For an index below the length. */
export const itemAt = (sequence: Sequence, index: number): Item => sequence.at(index) as Item;

/** It counts the work of going through the items, which callers then need not. */
export function toArray(sequence: Sequence): readonly Item[] {
  if (!Array.isArray(sequence)) return appendAll([], sequence);
  spend(1 + sequence.length);
  return sequence as readonly Item[];
}

function appendAll(items: Item[], sequence: Sequence): Item[] {
  requireRoom(items.length + sequence.length);
  eachItem(sequence, (item) => items.push(item) < 0);
  return items;
}

/** It stops, and returns true, once `visit` does. */
export function eachItem(sequence: Sequence, visit: (item: Item) => boolean): boolean {
  for (let index = 0; index < sequence.length; index++) {
    spend();
    if (visit(itemAt(sequence, index))) return true;
  }
  return false;
}

/** The start of an array that longer sequences may share, so that adding an item in a fold copies nothing. */
class Prefix implements Sequence {
  readonly length: number;

  constructor(readonly items: Item[]) {
    this.length = items.length;
  }

  at(index: number): Item | undefined {
    return index < this.length ? this.items[index] : undefined;
  }
}

/** A shorter sequence is as quick to copy. */
const LEAST_SHARED = 16;

export function concatenated(sequences: readonly Sequence[]): Sequence {
  const parts = sequences.filter(({ length }) => length > 0);
  if (parts.length < 2) return parts.at(0) ?? EMPTY;
  requireRoom(parts.reduce((sum, { length }) => sum + length, 0));
  const [first] = parts;
  const canGrow = first instanceof Prefix && first.items.length === first.length;
  const items = canGrow ? first.items : [];
  for (let at = canGrow ? 1 : 0; at < parts.length; at++) appendAll(items, parts[at]);
  return items.length < LEAST_SHARED ? items : new Prefix(items);
}

export const isAtomic = (item: Item): item is Atomic =>
  typeof item !== 'object' || item instanceof Typed || item instanceof Decimal;

export const untyped = (text: string): Typed<string> => new Typed(xs.UNTYPED, text);

export const isUntyped = (item: Item): item is Typed<string> =>
  item instanceof Typed && item.type === xs.UNTYPED;

export function typeOf(atomic: Atomic): xs.AtomicType {
  if (typeof atomic === 'object') return atomic instanceof Typed ? atomic.type : xs.DECIMAL;
  if (typeof atomic === 'string') return xs.STRING;
  if (typeof atomic === 'number') return xs.DOUBLE;
  return typeof atomic === 'bigint' ? xs.INTEGER : xs.BOOLEAN;
}

/** The value without its type. It is a string for every kind of string, and a bigint for every integer. */
export const valueOf = (atomic: Atomic): xs.AtomicValue =>
  atomic instanceof Typed ? atomic.value : atomic;

export function atomicOf(type: xs.AtomicType, value: xs.AtomicValue): Atomic {
  const isPlain =
    type === xs.STRING ||
    type === xs.DOUBLE ||
    type === xs.INTEGER ||
    type === xs.DECIMAL ||
    type === xs.BOOLEAN;
  return isPlain ? (value as Atomic) : new Typed(type, value);
}

export function isNumeric(item: Item): boolean {
  const value = item instanceof Typed ? item.value : item;
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal;
}

/** A node's typed value. With no schema, that of an element or attribute is untyped. */
export function nodeValue(node: NodeItem): Atomic {
  const { kind, text } = node;
  spendOnText(text);
  return kind === 'comment' || kind === 'processingInstruction' || kind === 'namespace'
    ? text
    : untyped(text);
}

/** Atomization. It stops, and returns true, once `visit` does. */
export function eachAtomic(item: Item, visit: (atomic: Atomic) => boolean): boolean {
  if (item instanceof NodeItem) return visit(nodeValue(item));
  if (!(item instanceof FunctionItem)) return visit(item);
  const help = 'look up one of its entries, as in $map?key, or call it';
  const members = item.members ?? fail('FOTY0013', `${item.description} has no atomic value`, help);
  return members.some((member) => eachItem(member, (inner) => eachAtomic(inner, visit)));
}

export function atomize(sequence: Sequence): Atomic[] {
  requireRoom(sequence.length);
  const atomics: Atomic[] = [];
  const add = (atomic: Atomic): boolean => {
    requireRoom(atomics.push(atomic));
    return false;
  };
  eachItem(sequence, (item) => eachAtomic(item, add));
  return atomics;
}

/** What `string()` gives. */
export function stringOf(item: Item): string {
  if (typeof item === 'string') return item;
  if (item instanceof NodeItem) return item.text;
  if (item instanceof FunctionItem)
    return fail(
      'FOTY0014',
      `${item.description} has no string value`,
      'write serialize(…, map { "method": "adaptive" })',
    );
  return xs.canonicalText(typeOf(item), valueOf(item));
}

/** The effective boolean value of a sequence that starts with `first`. */
export function truthOf(first: Item | undefined, hasMore = false): boolean {
  if (first === undefined) return false;
  if (first instanceof NodeItem) return true;
  const value = first instanceof FunctionItem || hasMore ? undefined : valueOf(first);
  if (typeof value === 'object' && value instanceof Decimal) return value.sign !== 0;
  if (value !== undefined && typeof value !== 'object') return Boolean(value);
  const what = hasMore ? 'a sequence of several values' : describe(first);
  return fail(
    'FORG0006',
    `${what} is neither true nor false`,
    'compare it with something, or write exists(…)',
  );
}

/** For a message: `the xs:string "abc"`, `the element <a>`. */
export function describe(item: Item): string {
  if (item instanceof FunctionItem) return item.description;
  if (item instanceof NodeItem) {
    const name = clip(item.model.names.name(item.id));
    if (item.kind === 'element') return `the element <${name}>`;
    return item.kind === 'attribute'
      ? `the attribute @${name}`
      : `a ${item.kind.replace('gI', 'g i')} node`;
  }
  const text = clip(stringOf(item));
  if (isUntyped(item)) return `the text "${text}"`;
  return `the ${typeOf(item).toString()} ${typeof valueOf(item) === 'string' ? `"${text}"` : text}`;
}
