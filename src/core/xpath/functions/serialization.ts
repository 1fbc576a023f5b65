// fn:serialize, whose parameters come as a map or as an element: Functions and Operators, section 14.7.3.

import * as xs from '../../datatypes/atomic-types';
import { quoted } from '../../diagnostics/wording';
import { fail } from '../error';
import { rowOf } from '../model/nodes';
import { serialize, type SerializeOptions } from '../serialize';
import { METHODS } from '../serialize/output';
import { parseQName } from '../values/cast';
import { attributesOf, childrenOf } from '../values/children';
import {
  type Atomic,
  describe,
  type Item,
  NodeItem,
  type Sequence,
  stringOf,
  toArray,
  valueOf,
} from '../values/items';
import { MapItem } from '../values/maps';
import { define } from './define';
import { chosen, Options } from './options';

const OUTPUT_NAMESPACE = 'http://www.w3.org/2010/xslt-xquery-serialization';

type Kind = 'flag' | 'text' | 'number' | 'method' | 'names' | 'characters';

/** Each has the same name in SerializeOptions, in camel case. A string has no byte order mark. */
const PARAMETERS: Readonly<Record<string, Kind>> = {
  'allow-duplicate-names': 'flag',
  'byte-order-mark': 'flag',
  'cdata-section-elements': 'names',
  'doctype-public': 'text',
  'doctype-system': 'text',
  encoding: 'text',
  'escape-uri-attributes': 'flag',
  'html-version': 'number',
  'include-content-type': 'flag',
  indent: 'flag',
  'item-separator': 'text',
  'json-node-output-method': 'method',
  'media-type': 'text',
  method: 'method',
  'normalization-form': 'text',
  'omit-xml-declaration': 'flag',
  standalone: 'flag',
  'suppress-indentation': 'names',
  'undeclare-prefixes': 'flag',
  'use-character-maps': 'characters',
  version: 'text',
};

const TYPES: Readonly<Record<Kind, string>> = {
  flag: 'xs:boolean?',
  text: 'xs:string?',
  number: 'xs:decimal?',
  method: 'xs:anyAtomicType?',
  names: 'xs:QName*',
  characters: 'map(xs:string, xs:string)?',
};

const camelCase = (name: string): string =>
  name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

function methodOf(name: string, text: string, code: string): string {
  const forNodes = METHODS.filter((method) => method !== 'json' && method !== 'adaptive');
  return chosen(name, text, name === 'method' ? METHODS : forNodes, code);
}

function characterMap(pairs: readonly (readonly string[])[], code: string): Map<string, string> {
  const map = new Map<string, string>();
  for (const [character, text] of pairs) {
    if (!/^.$/su.test(character))
      fail(code, `a character map replaces single characters, not ${quoted(character)}`);
    if (map.has(character)) fail('SEPM0018', `${quoted(character)} is mapped twice`);
    map.set(character, text);
  }
  return map;
}

function fromMap(map: MapItem): SerializeOptions {
  const options = new Options(map);
  const parameters: Record<string, unknown> = {};
  for (const [name, kind] of Object.entries(PARAMETERS)) {
    const items = toArray(options.sequence(name, TYPES[kind]) ?? []);
    if (items.length > 0) parameters[camelCase(name)] = valueFromItems(name, kind, items);
  }
  return parameters;
}

function valueFromItems(name: string, kind: Kind, items: readonly Item[]): unknown {
  const [item] = items;
  switch (kind) {
    case 'flag':
      return item;
    case 'text':
      return stringOf(item);
    case 'number':
      return Number(stringOf(item));
    case 'method':
      return methodOf(name, stringOf(item), 'SEPM0016');
    case 'names':
      return items.map((one) => (valueOf(one as Atomic) as xs.QName).expanded);
    case 'characters': {
      const entries = (item as MapItem).entries();
      const pairs = entries.map(({ key, value }) => [key, ...toArray(value)].map(stringOf));
      return characterMap(pairs, 'SEPM0016');
    }
  }
}

const isOutputElement = ({ kind, name }: NodeItem, local: string): boolean =>
  kind === 'element' && name?.uri === OUTPUT_NAMESPACE && name.local === local;

const elementsIn = (parent: NodeItem): NodeItem[] =>
  childrenOf(parent).filter(({ kind }) => kind === 'element');

const refuse = (element: NodeItem, reason: string): never =>
  fail('SEPM0017', `${describe(element)} ${reason}`);

/** The values of these attributes. The element must have them all, and no others outside a namespace. */
function attributeValues(element: NodeItem, names: readonly string[]): string[] {
  const attributes = attributesOf(element).filter(({ name }) => name?.uri === '');
  const other = attributes.find(({ name }) => !names.includes(name?.local ?? ''));
  if (other) refuse(element, `cannot have ${describe(other)}`);
  return names.map(
    (wanted) =>
      attributes.find(({ name }) => name?.local === wanted)?.text ??
      refuse(element, `needs the attribute @${wanted}`),
  );
}

function fromElement(root: NodeItem): SerializeOptions {
  attributeValues(root, []);
  const parameters: Record<string, unknown> = {};
  const seen = new Set<string>();
  for (const element of elementsIn(root)) {
    const { uri, local, expanded } = element.name ?? new xs.QName('', '');
    if (seen.has(expanded)) fail('SEPM0019', `the parameter "${local}" is given twice`);
    seen.add(expanded);
    if (uri !== '' && uri !== OUTPUT_NAMESPACE) continue;
    if (uri === '' || !Object.hasOwn(PARAMETERS, local))
      refuse(element, 'is not a parameter of serialization');
    parameters[camelCase(local)] = valueFromElement(local, PARAMETERS[local], element);
  }
  return parameters;
}

function valueFromElement(name: string, kind: Kind, element: NodeItem): unknown {
  if (kind === 'characters') {
    attributeValues(element, []);
    const pairs = elementsIn(element).map((child) =>
      isOutputElement(child, 'character-map')
        ? attributeValues(child, ['character', 'map-string'])
        : refuse(child, 'cannot stand in a character map'),
    );
    return characterMap(pairs, 'SEPM0017');
  }
  const [text] = attributeValues(element, ['value']);
  const value = xs.collapseSpace(text);
  switch (kind) {
    case 'flag':
      if (name === 'standalone' && value === 'omit') return undefined;
      return /yes|true|1/.test(
        chosen(name, value, ['yes', 'no', 'true', 'false', '1', '0'], 'SEPM0017'),
      );
    case 'text':
      return name === 'item-separator' ? text : value;
    case 'number':
      return xs.parseDouble(value) ?? refuse(element, 'needs a number');
    case 'method':
      return methodOf(name, value, 'SEPM0017');
    case 'names': {
      const uriOf = (prefix: string): string | undefined =>
        element.model.names.uriAt(rowOf(element.id), prefix);
      return (value.match(/[^ ]+/g) ?? []).map((one) =>
        one.startsWith('Q{') ? one : parseQName(one, uriOf, 'SEPM0017').expanded,
      );
    }
  }
}

function parametersOf(given: Item | undefined): SerializeOptions {
  if (given === undefined) return {};
  if (given instanceof MapItem) return fromMap(given);
  if (given instanceof NodeItem && isOutputElement(given, 'serialization-parameters'))
    return fromElement(given);
  return fail(
    'XPTY0004',
    `the parameters of serialize() must be a map or an output:serialization-parameters element, not ${describe(given)}`,
    'write them as in map { "method": "json", "indent": true() }',
  );
}

export const SERIALIZATION_FUNCTIONS = [
  define('serialize', 'item()*; [item()?]', 'xs:string', ({ run }, items: Sequence, given?: Item) =>
    serialize(items, parametersOf(given), () => run.spend()),
  ),
];
