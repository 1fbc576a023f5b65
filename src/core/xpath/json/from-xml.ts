// Turns the XML form of JSON back into JSON, checking it as its schema would: Functions and Operators, section 17.5.4.

import * as xs from '../../datatypes/atomic-types';
import { quoted } from '../../diagnostics/wording';
import { FN_NAMESPACE } from '../context';
import { fail } from '../error';
import { attributesOf, childrenOf } from '../values/children';
import { describe, type NodeItem } from '../values/items';
import { TextBuilder } from '../values/text-builder';
import { ESCAPE_SEQUENCE, escapeJson, JsonText, unescapeJson } from './text';

const ELEMENT_NAMES = ['map', 'array', 'string', 'number', 'boolean', 'null'];
const ATTRIBUTE_NAMES = ['key', 'escaped-key', 'escaped'];

interface Open {
  readonly members: Iterator<NodeItem, undefined>;
  /** Undefined for an array. */
  readonly keys: Set<string> | undefined;
}

function refuse(node: NodeItem, reason: string, help?: string): never {
  return fail('FOJS0006', `${describe(node)} does not stand for JSON: ${reason}`, help);
}

function booleanOf(text: string, element: NodeItem): boolean {
  const word = xs.collapseSpace(text);
  if (word === 'true' || word === '1') return true;
  if (word === 'false' || word === '0') return false;
  return refuse(element, `${quoted(text)} is neither true nor false`);
}

/** In text that `isEscaped`, the escape sequences are kept as they are. */
function jsonString(text: string, isEscaped: boolean): string {
  if (!isEscaped) return `"${escapeJson(text)}"`;
  const parts = text.split(new RegExp(`(${ESCAPE_SEQUENCE.source})`)).map((part, at) => {
    if (at % 2 === 1) return part;
    if (!part.includes('\\')) return escapeJson(part);
    return fail('FOJS0007', `${quoted(text)} has a backslash that starts no escape`);
  });
  return `"${parts.join('')}"`;
}

function attributesByName(element: NodeItem): Map<string, string> {
  const values = new Map<string, string>();
  for (const attribute of attributesOf(element)) {
    const { uri, local } = attribute.name ?? { uri: '', local: '' };
    if (uri === '' && ATTRIBUTE_NAMES.includes(local)) values.set(local, attribute.text);
    else if (uri === '' || uri === FN_NAMESPACE)
      refuse(element, `it cannot have ${describe(attribute)}`);
  }
  return values;
}

function membersOf(parent: NodeItem): NodeItem[] {
  const children = childrenOf(parent);
  if (children.some((child) => child.kind === 'text' && xs.collapseSpace(child.text) !== ''))
    refuse(parent, 'it cannot hold text');
  return children.filter(({ kind }) => kind === 'element');
}

function scalarOf(element: NodeItem, kind: string, isEscaped: boolean): string {
  if (childrenOf(element).some((child) => child.kind === 'element'))
    refuse(element, 'it cannot hold elements');
  const { text } = element;
  if (kind === 'string') return jsonString(text, isEscaped);
  if (kind === 'boolean') return String(booleanOf(text, element));
  const trimmed = xs.collapseSpace(text);
  if (kind === 'null') return trimmed === '' ? kind : refuse(element, 'it cannot hold text');
  const number = xs.parseDouble(trimmed) ?? NaN;
  if (Number.isFinite(number)) return xs.floatingText(number);
  return refuse(element, `${quoted(text)} is not a finite number`);
}

export function xmlToJson(node: NodeItem, isIndented: boolean, spend: () => void): string {
  const roots = node.kind === 'document' ? membersOf(node) : [node];
  if (roots.length !== 1 || roots[0].kind !== 'element') refuse(node, 'it is not one element');
  const output = new TextBuilder();
  const json = new JsonText(output, isIndented);
  const open: Open[] = [];

  const write = (element: NodeItem, keys?: Set<string>): void => {
    const { name } = element;
    if (name?.uri !== FN_NAMESPACE || !ELEMENT_NAMES.includes(name.local)) {
      const help = 'for other XML, build maps and write serialize(…, map { "method": "json" })';
      refuse(element, 'xml-to-json() reads only the elements that json-to-xml() makes', help);
    }
    const attributes = attributesByName(element);
    const flag = (which: string): boolean => booleanOf(attributes.get(which) ?? 'false', element);
    if (keys) {
      const key = attributes.get('key') ?? refuse(element, 'a member of a map needs a key');
      const written = jsonString(key, flag('escaped-key'));
      const meant = unescapeJson(written);
      if (keys.has(meant)) refuse(element, `its map already has the key ${quoted(key)}`);
      keys.add(meant);
      json.key(written);
    }
    const isMap = name.local === 'map';
    if (!isMap && name.local !== 'array') {
      json.value(scalarOf(element, name.local, flag('escaped')));
      return;
    }
    json.open(isMap ? '{' : '[');
    open.push({ members: membersOf(element).values(), keys: isMap ? new Set() : undefined });
  };

  write(roots[0]);
  for (let parent; (parent = open.at(-1));) {
    spend();
    const member = parent.members.next().value;
    if (member) write(member, parent.keys);
    else json.close(open.pop()?.keys ? '}' : ']');
  }
  return output.finish();
}
