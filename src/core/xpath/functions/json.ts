// Functions that read and write JSON: Functions and Operators, section 17.5. The option "liberal" is
// accepted, and allows nothing more.

import { quoted } from '../../diagnostics/wording';
import { escapeText, FORBIDDEN_CHARACTER, quoteValue } from '../../format/escape';
import { FN_NAMESPACE } from '../context';
import { fail } from '../error';
import { xmlToJson } from '../json/from-xml';
import { type JsonHandler, readJson } from '../json/reader';
import { escapeOf, unescapeJson } from '../json/text';
import type { Frame } from '../run/frame';
import {
  EMPTY,
  type FunctionItem,
  type Item,
  itemAt,
  type NodeItem,
  type Sequence,
  stringOf,
} from '../values/items';
import { ArrayItem, type Entry, MapItem } from '../values/maps';
import { TextBuilder } from '../values/text-builder';
import { define } from './define';
import { documentOf } from './documents';
import { Options } from './options';
import { textAt } from './resources';

const NOT_XML = new RegExp(FORBIDDEN_CHARACTER.source, 'gu');
const SPECIAL = new RegExp(`[\\\\\\p{Cc}]|${FORBIDDEN_CHARACTER.source}`, 'gu');

/** Turns a key or a string, as it is written, into its value. */
function stringDecoder(options: Options): (written: string) => string {
  options.flag('liberal');
  const type = 'function(xs:string) as xs:string';
  const fallback = options.item('fallback', type) as FunctionItem | undefined;
  const isEscaping = options.flag('escape');
  if (isEscaping && fallback) fail('FOJS0005', '"fallback" cannot be used with "escape": true()');
  const substitute = (character: string): string =>
    fallback ? stringOf(itemAt(fallback.call([[escapeOf(character)]]), 0)) : '\uFFFD';
  return (written) => {
    const text = written.includes('\\') ? unescapeJson(written) : written;
    return isEscaping ? text.replace(SPECIAL, escapeOf) : text.replace(NOT_XML, substitute);
  };
}

const repeatedKey = (key: string): never =>
  fail('FOJS0003', `an object has the key ${quoted(key)} twice`);

function parseJson({ run }: Frame, text: string, name: string, map?: MapItem): Item | undefined {
  const options = new Options(map);
  const decode = stringDecoder(options);
  const duplicates = options.choice('duplicates', ['reject', 'use-first', 'use-last'], 'FOJS0005');
  const merge = (earlier: Entry, later: Entry): Entry => {
    if (duplicates === 'reject') repeatedKey(stringOf(later.key));
    return duplicates === 'use-last' ? later : earlier;
  };
  // The members of all the open arrays and objects, and where those of each one start.
  const values: Sequence[] = [];
  const keys: string[] = [];
  const open: { isMap: boolean; start: number }[] = [];
  const handler: JsonHandler = {
    open: (kind) => open.push({ isMap: kind === 'map', start: values.length }),
    key: (written) => keys.push(decode(written)),
    value(kind, written) {
      if (kind === 'null') values.push(EMPTY);
      else if (kind === 'string') values.push([decode(written)]);
      else values.push([kind === 'number' ? Number(written) : written === 'true']);
    },
    close() {
      const [{ isMap, start }] = open.splice(-1);
      const members = values.splice(start);
      const names = isMap ? keys.splice(keys.length - members.length) : [];
      const entries = names.map((key, at) => ({ key, value: members[at] }));
      values.push([isMap ? MapItem.of(entries, merge) : new ArrayItem(members)]);
    },
  };
  readJson(text, name, handler, () => run.spend());
  return values[0].at(0);
}

function jsonToXml(frame: Frame, text: string, map?: MapItem): NodeItem {
  const options = new Options(map);
  const decode = stringDecoder(options);
  const isEscaping = options.flag('escape');
  const duplicates =
    options.choice('duplicates', ['reject', 'use-first', 'retain'], 'FOJS0005') ?? 'retain';
  if (options.flag('validate'))
    fail('FOJS0004', 'the result cannot be validated, since queries use no schemas');

  const xml = new TextBuilder();
  const open: { kind: string; keys?: Set<string>; isDropped: boolean }[] = [];
  // Those of the next value.
  let attributes = ` xmlns="${FN_NAMESPACE}"`;
  let isDropped = false;
  const mark = (name: string, value: string): string =>
    isEscaping && value.includes('\\') ? ` ${name}="true"` : '';
  const add = (markup: string): void => {
    if (!isDropped) xml.add(markup);
    attributes = '';
  };
  const handler: JsonHandler = {
    open(kind) {
      add(`<${kind}${attributes}>`);
      open.push({ kind, isDropped });
    },
    key(written) {
      const key = decode(written);
      const parent = open[open.length - 1];
      attributes = ` key=${quoteValue(key)}${mark('escaped-key', key)}`;
      if (duplicates === 'retain') return;
      const keys = (parent.keys ??= new Set());
      if (duplicates === 'reject' && keys.has(key)) repeatedKey(key);
      isDropped = parent.isDropped || keys.has(key);
      keys.add(key);
    },
    value(kind, written) {
      const value = kind === 'string' ? decode(written) : kind === 'null' ? '' : written;
      add(`<${kind}${attributes}${mark('escaped', value)}>${escapeText(value)}</${kind}>`);
    },
    close() {
      const [closed] = open.splice(-1);
      ({ isDropped } = closed);
      add(`</${closed.kind}>`);
    },
  };
  readJson(text, 'the text', handler, () => frame.run.spend());
  return documentOf(frame, xml.finish());
}

export const JSON_FUNCTIONS = [
  define('parse-json', 'xs:string?; [map(*)]', 'item()?', (frame, text?: string, map?: MapItem) =>
    text === undefined ? text : parseJson(frame, text, 'the text', map),
  ),
  define('json-doc', 'xs:string?; [map(*)]', 'item()?', (frame, href?: string, map?: MapItem) =>
    href === undefined ? href : parseJson(frame, textAt(frame, href), href, map),
  ),
  define(
    'json-to-xml',
    'xs:string?; [map(*)]',
    'document-node()?',
    (frame, text?: string, map?: MapItem) =>
      text === undefined ? text : jsonToXml(frame, text, map),
  ),
  define(
    'xml-to-json',
    'node()?; [map(*)]',
    'xs:string?',
    ({ run }, node?: NodeItem, map?: MapItem) =>
      node && xmlToJson(node, new Options(map).flag('indent'), () => run.spend()),
  ),
];
