// The library of functions, and those of them that are about the query itself.

import * as xs from '../../datatypes/atomic-types';
import { counted } from '../../diagnostics/wording';
import { ERROR_NAMESPACE, type FunctionLibrary } from '../context';
import { fail, XPathError } from '../error';
import { compiler } from '../run/compiler';
import { Frame } from '../run/frame';
import { parseXPath } from '../syntax/parser';
import {
  describe,
  EMPTY,
  type FunctionItem,
  type Item,
  type Sequence,
  toArray,
  Typed,
} from '../values/items';
import type { ArrayItem } from '../values/maps';
import { Closure } from '../values/matching';
import { DATE_FUNCTIONS } from './dates';
import { define, type FunctionDefinition } from './define';
import { DOCUMENT_FUNCTIONS } from './documents';
import { FORMAT_FUNCTIONS } from './formats';
import { JSON_FUNCTIONS } from './json';
import { MAP_FUNCTIONS } from './maps';
import { anyUri, NODE_FUNCTIONS } from './nodes';
import { NUMBER_FUNCTIONS } from './numbers';
import { PATTERN_FUNCTIONS } from './patterns';
import { RESOURCE_FUNCTIONS } from './resources';
import { SEQUENCE_FUNCTIONS } from './sequences';
import { SERIALIZATION_FUNCTIONS } from './serialization';
import { STRING_FUNCTIONS } from './strings';
import { URI_FUNCTIONS } from './uris';

/** Evaluates `name#arity` where the call stands. */
function lookUp(frame: Frame, name: xs.QName, arity: bigint): Item | undefined {
  try {
    const { plan } = parseXPath(`${name.expanded}#${arity}`, {
      ...frame.context,
      variableNames: [],
    });
    const inner = new Frame(frame.run, frame.context, []);
    inner.moveTo(frame.item, frame.position, frame.size);
    const found = compiler.sequence(plan)(inner).at(0) as FunctionItem;
    return new Closure(name, found.signature, (args) => found.call(args));
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

/** A position or size is asked of a focus that may be absent. */
const ofFocus =
  (part: 'position' | 'size') =>
  (frame: Frame): bigint | undefined =>
    frame.contextItem === undefined ? undefined : BigInt(frame[part]);

const CONTEXT_FUNCTIONS = [
  define('position', '', 'xs:integer', ofFocus('position'), 'position'),
  define('last', '', 'xs:integer', ofFocus('size'), 'size'),
  define('default-collation', '', 'xs:string', ({ collation }) => collation.uri),
  define('default-language', '', 'xs:language', () => new Typed(xs.LANGUAGE, 'en')),
  define('static-base-uri', '', 'xs:anyURI?', ({ context }) => anyUri(context.baseUri)),
  // A query may come from someone else, so it is shown nothing of the environment.
  define('environment-variable', 'xs:string', 'xs:string?', () => undefined),
  define('available-environment-variables', '', 'xs:string*', () => EMPTY),

  define(
    'error',
    '[xs:QName?]; [xs:string]; [item()*]',
    'item()*',
    (_, name?: xs.QName, message: string = 'error() was called') =>
      fail(!name ? 'FOER0000' : name.uri === ERROR_NAMESPACE ? name.local : name.expanded, message),
  ),
  define('trace', 'item()*; [xs:string]', 'item()*', ({ run }, items: Sequence, label?: string) => {
    run.environment.trace?.(
      `${label ? `${label}: ` : ''}${toArray(items).map(describe).join(', ') || 'nothing'}`,
    );
    return items;
  }),

  define('function-lookup', 'xs:QName; xs:integer', 'function(*)?', lookUp, 'all'),
  define(
    'function-name',
    'function(*)',
    'xs:QName?',
    (_, { name }: FunctionItem) => name && new Typed(xs.QNAME, name),
  ),
  define('function-arity', 'function(*)', 'xs:integer', (_, { arity }: FunctionItem) =>
    BigInt(arity),
  ),
  define('apply', 'function(*); array(*)', 'item()*', (_, target: FunctionItem, args: ArrayItem) =>
    target.arity === args.size
      ? target.call(args.members)
      : fail(
          'FOAP0001',
          `the function takes ${counted(target.arity, 'argument')}, but the array has ${args.size}`,
        ),
  ),
];

export function libraryOf(definitions: readonly FunctionDefinition[]): FunctionLibrary {
  const byName = new Map<string, FunctionDefinition[]>();
  for (const definition of definitions) {
    const { expanded } = definition.name;
    byName.set(expanded, [...(byName.get(expanded) ?? []), definition]);
  }
  return {
    find: ({ expanded }) => byName.get(expanded) ?? [],
    names: () => definitions.map(({ name }) => name),
  };
}

export const STANDARD_FUNCTIONS: readonly FunctionDefinition[] = [
  ...CONTEXT_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...DOCUMENT_FUNCTIONS,
  ...FORMAT_FUNCTIONS,
  ...JSON_FUNCTIONS,
  ...MAP_FUNCTIONS,
  ...NODE_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...PATTERN_FUNCTIONS,
  ...RESOURCE_FUNCTIONS,
  ...SEQUENCE_FUNCTIONS,
  ...SERIALIZATION_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...URI_FUNCTIONS,
];

export const STANDARD_LIBRARY = libraryOf(STANDARD_FUNCTIONS);
