// Whether a value has a type, and the conversions that a function call makes to give it one.

import * as xs from '../../datatypes/atomic-types';
import { counted } from '../../diagnostics/wording';
import { fail } from '../error';
import { nodeOf, rowOf } from '../model/nodes';
import { cast } from './cast';
import {
  type Atomic,
  atomize,
  describe,
  eachItem,
  FunctionItem,
  isAtomic,
  isUntyped,
  type Item,
  NodeItem,
  type Sequence,
  type Signature,
  toArray,
  typeOf,
} from './items';
import { ArrayItem, MapItem } from './maps';
import {
  allowsMany,
  allowsNone,
  ANY_ATOMIC_TYPE,
  ANY_ITEMS,
  type AtomicTest,
  INTEGER_TYPE,
  type ItemType,
  type KindTest,
  type SequenceType,
  typeText,
} from './types';

/** A function that is given as code. `body` gets its arguments as they were passed. */
export class Closure extends FunctionItem {
  constructor(
    readonly name: xs.QName | undefined,
    readonly signature: Signature,
    readonly call: (args: readonly Sequence[]) => Sequence,
  ) {
    super();
  }
}

function fitsCount(type: SequenceType, count: number): boolean {
  return count === 0 ? allowsNone(type) : type.occurs !== '0' && (count === 1 || allowsMany(type));
}

export function matches(sequence: Sequence, type: SequenceType): boolean {
  if (!fitsCount(type, sequence.length)) return false;
  return type.item.kind === 'item' || !eachItem(sequence, (item) => !matchesItem(item, type.item));
}

function hasAtomicType(atomic: Atomic, { members }: AtomicTest): boolean {
  const type = typeOf(atomic);
  for (const member of members) if (type.derivesFrom(member)) return true;
  return false;
}

export function matchesItem(item: Item, type: ItemType): boolean {
  switch (type.kind) {
    case 'item':
      return true;
    case 'atomic':
      return isAtomic(item) && hasAtomicType(item, type);
    case 'node':
      return item instanceof NodeItem && matchesNode(item, type);
    case 'map': {
      const { key, value } = type;
      if (!(item instanceof MapItem)) return false;
      return (
        !key ||
        !value ||
        item
          .entries()
          .every((entry) => hasAtomicType(entry.key, key) && matches(entry.value, value))
      );
    }
    case 'array': {
      const { member } = type;
      return (
        item instanceof ArrayItem && (!member || item.members.every((one) => matches(one, member)))
      );
    }
    case 'function': {
      const { parameters, result } = type;
      if (!(item instanceof FunctionItem)) return false;
      if (!parameters || !result) return true;
      if (!takes(item.signature.parameters, parameters)) return false;
      if (item instanceof MapItem)
        return allowsNone(result) && item.entries().every(({ value }) => matches(value, result));
      return (
        item.members?.every((one) => matches(one, result)) ??
        isSubtype(item.signature.result, result)
      );
    }
  }
}

function matchesNode(node: NodeItem, { nodeKind, name, needsType, element }: KindTest): boolean {
  if (needsType || (nodeKind && node.kind !== nodeKind)) return false;
  const { names, tree } = node.model;
  if (element) {
    const { index } = tree;
    const roots: number[] = [];
    for (let row = rowOf(node.id) + 1; row < index.rowCount; row = index.subtreeEnd(row))
      if (index.isElement(row)) roots.push(row);
    return roots.length === 1 && matchesNode(new NodeItem(node.model, nodeOf(roots[0])), element);
  }
  if (!name) return true;
  if (name.uri === undefined)
    return names.name(node.id) === new xs.QName('', name.local, name.prefix).toString();
  return names.localName(node.id) === name.local && names.namespaceUri(node.id) === name.uri;
}

/** Whether a function that declares `declared` can be given any arguments of the types `given`. */
function takes(declared: readonly SequenceType[], given: readonly SequenceType[]): boolean {
  return (
    declared.length === given.length && given.every((type, at) => isSubtype(type, declared[at]))
  );
}

/** Section 2.5.6. */
export function isSubtype(one: SequenceType, other: SequenceType): boolean {
  if (one.occurs === '0') return allowsNone(other);
  // xs:error has no values, so the only sequence of that type is the empty one.
  if (one.item.kind === 'atomic' && one.item.members.length === 0)
    return !allowsNone(one) || allowsNone(other);
  if (
    other.occurs === '0' ||
    (allowsNone(one) && !allowsNone(other)) ||
    (allowsMany(one) && !allowsMany(other))
  )
    return false;
  return isItemSubtype(one.item, other.item);
}

function isItemSubtype(one: ItemType, other: ItemType): boolean {
  switch (other.kind) {
    case 'item':
      return true;
    case 'atomic':
      return (
        one.kind === 'atomic' &&
        one.members.every((type) => other.members.some((base) => type.derivesFrom(base)))
      );
    case 'node': {
      if (one.kind !== 'node' || (other.nodeKind && one.nodeKind !== other.nodeKind)) return false;
      if (other.element)
        return one.element !== undefined && isItemSubtype(one.element, other.element);
      const isNamed =
        !other.name || (one.name?.local === other.name.local && one.name.uri === other.name.uri);
      return isNamed && (one.needsType === true || !other.needsType);
    }
    case 'map':
      if (one.kind !== 'map' || !other.key || !other.value) return one.kind === 'map';
      return (
        isItemSubtype(one.key ?? ANY_ATOMIC_TYPE.item, other.key) &&
        isSubtype(one.value ?? ANY_ITEMS, other.value)
      );
    case 'array':
      return one.kind === 'array' && isSubtype(one.member ?? ANY_ITEMS, other.member ?? ANY_ITEMS);
    case 'function': {
      if (one.kind !== 'function' && one.kind !== 'map' && one.kind !== 'array') return false;
      if (!other.parameters || !other.result) return true;
      const { parameters, result } = signatureOf(one);
      return (
        parameters !== undefined &&
        takes(parameters, other.parameters) &&
        isSubtype(result ?? ANY_ITEMS, other.result)
      );
    }
  }
}

function signatureOf(type: ItemType & { kind: 'function' | 'map' | 'array' }): Partial<Signature> {
  if (type.kind === 'function') return type;
  if (type.kind === 'array') return { parameters: [INTEGER_TYPE], result: type.member };
  const { item, occurs } = type.value ?? ANY_ITEMS;
  return {
    parameters: [ANY_ATOMIC_TYPE],
    result: { item, occurs: occurs === '' ? '?' : occurs === '+' ? '*' : occurs },
  };
}

/** `role` starts a sentence, such as "the first argument of substring()". */
export function wrongCount(role: string, type: SequenceType, count: number): never {
  const wanted =
    type.occurs === '0'
      ? 'empty'
      : type.occurs === '?'
        ? 'one item or none'
        : type.occurs === '+'
          ? 'at least one item'
          : 'one item';
  const help =
    count > 1 ? 'take the first with (…)[1], or apply it to each with … ! f(.)' : undefined;
  return fail(
    'XPTY0004',
    `${role} must be ${wanted}, but is ${count === 0 ? 'empty' : counted(count, 'item')}`,
    help,
  );
}

function wrongType(role: string, type: ItemType, item: Item): never {
  const isConvertible = type.kind === 'atomic' && isAtomic(item) && type.name !== 'anyAtomicType';
  const isQuoted = type.kind === 'node' && typeof item === 'string';
  const help = isConvertible
    ? `convert it with ${type.name === 'numeric' ? 'number' : `xs:${type.name}`}(…)`
    : isQuoted
      ? 'a path is written without quotes'
      : undefined;
  return fail(
    'XPTY0004',
    `${role} must be ${typeText({ item: type, occurs: '' })}, but is ${describe(item)}`,
    help,
  );
}

/** Untyped text is read as the type, numbers are promoted, and a URI serves as a string. */
export function convertAtomic(atomic: Atomic, type: AtomicTest, role: string): Atomic {
  if (hasAtomicType(atomic, type)) return atomic;
  const wanted = type.members.at(0);
  const actual = typeOf(atomic);
  if (isUntyped(atomic) && (wanted === xs.QNAME || wanted === xs.NOTATION))
    fail('XPTY0117', `${role} must be a QName, which untyped text cannot be read as`);
  const isPromoted =
    ((wanted === xs.DOUBLE || wanted === xs.FLOAT) &&
      (actual.derivesFrom(xs.DECIMAL) || actual === xs.FLOAT)) ||
    (wanted === xs.STRING && actual === xs.ANY_URI);
  return wanted && (isPromoted || isUntyped(atomic))
    ? cast(atomic, wanted)
    : wrongType(role, type, atomic);
}

/** For a type that is not atomic. A function is wrapped, so that its own calls are checked. */
export function convertItem(item: Item, type: ItemType, role: string): Item {
  if (
    type.kind !== 'function' ||
    !type.parameters ||
    !type.result ||
    !(item instanceof FunctionItem)
  )
    return matchesItem(item, type) ? item : wrongType(role, type, item);
  const { parameters, result } = type;
  if (item.arity !== parameters.length)
    fail(
      'XPTY0004',
      `${role} must be a function of ${counted(parameters.length, 'argument')}, but takes ${item.arity}`,
    );
  return new Closure(item.name, { parameters, result }, (args) => {
    const converted = args.map((one, at) => convert(one, parameters[at], 'an argument'));
    return convert(item.call(converted), result, `the result of the function that is ${role}`);
  });
}

/** Section 3.1.5.2, the function conversion rules. */
export function convert(sequence: Sequence, type: SequenceType, role: string): Sequence {
  const { item } = type;
  let converted = sequence;
  if (item.kind === 'atomic')
    converted = atomize(sequence).map((one) => convertAtomic(one, item, role));
  else if (item.kind === 'function' || !matches(sequence, { item, occurs: '*' }))
    converted = toArray(sequence).map((one) => convertItem(one, item, role));
  return fitsCount(type, converted.length) ? converted : wrongCount(role, type, converted.length);
}
