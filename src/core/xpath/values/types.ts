// Sequence types, as plain data. values/matching.ts tests values against them.

import {
  ANY_ATOMIC,
  type AtomicType,
  DECIMAL,
  DOUBLE,
  FLOAT,
  INTEGER,
} from '../../datatypes/atomic-types';
import type { ContentKind } from '../../content/node-reader';

/** A union such as xs:numeric has several members; xs:error has none. */
export interface AtomicTest {
  readonly kind: 'atomic';
  readonly name: string;
  readonly members: readonly AtomicType[];
}

export interface KindTest {
  readonly kind: 'node';
  /** Undefined for any kind. */
  readonly nodeKind?: ContentKind;
  /** `uri` is undefined where the name is to be matched as it is written. */
  readonly name?: {
    readonly uri: string | undefined;
    readonly prefix: string;
    readonly local: string;
  };
  /** Set where it names a type that no node has without a schema. */
  readonly needsType?: boolean;
  /** What the root of a document must be. */
  readonly element?: KindTest;
}

export type ItemType =
  | { readonly kind: 'item' }
  | AtomicTest
  | KindTest
  | {
      readonly kind: 'function';
      readonly parameters?: readonly SequenceType[];
      readonly result?: SequenceType;
    }
  | { readonly kind: 'map'; readonly key?: AtomicTest; readonly value?: SequenceType }
  | { readonly kind: 'array'; readonly member?: SequenceType };

export interface SequenceType {
  readonly item: ItemType;
  /** '0' is empty-sequence(). */
  readonly occurs: '' | '?' | '*' | '+' | '0';
}

export const atomicTest = (type: AtomicType): AtomicTest => ({
  kind: 'atomic',
  name: type.name,
  members: [type],
});

export const NUMERIC_TEST: AtomicTest = {
  kind: 'atomic',
  name: 'numeric',
  members: [DOUBLE, FLOAT, DECIMAL],
};
export const ANY_ITEMS: SequenceType = { item: { kind: 'item' }, occurs: '*' };
export const ANY_ATOMIC_TYPE: SequenceType = { item: atomicTest(ANY_ATOMIC), occurs: '' };
export const INTEGER_TYPE: SequenceType = { item: atomicTest(INTEGER), occurs: '' };

export const allowsNone = ({ occurs }: SequenceType): boolean => occurs !== '' && occurs !== '+';
export const allowsMany = ({ occurs }: SequenceType): boolean => occurs === '*' || occurs === '+';

export const KIND_TESTS: Readonly<Record<string, ContentKind | undefined>> = {
  node: undefined,
  'document-node': 'document',
  element: 'element',
  attribute: 'attribute',
  'namespace-node': 'namespace',
  text: 'text',
  comment: 'comment',
  'processing-instruction': 'processingInstruction',
};

export function typeText({ item, occurs }: SequenceType): string {
  return occurs === '0' ? 'empty-sequence()' : itemTypeText(item) + occurs;
}

function itemTypeText(type: ItemType): string {
  switch (type.kind) {
    case 'item':
      return 'item()';
    case 'atomic':
      return `xs:${type.name}`;
    case 'node': {
      const test = Object.keys(KIND_TESTS).find((name) => KIND_TESTS[name] === type.nodeKind);
      return `${test ?? 'node'}(${type.element ? itemTypeText(type.element) : (type.name?.local ?? '')})`;
    }
    case 'function':
      return type.parameters && type.result
        ? `function(${type.parameters.map(typeText).join(', ')}) as ${typeText(type.result)}`
        : 'function(*)';
    case 'map':
      return type.key && type.value
        ? `map(xs:${type.key.name}, ${typeText(type.value)})`
        : 'map(*)';
    case 'array':
      return `array(${type.member ? typeText(type.member) : '*'})`;
  }
}
