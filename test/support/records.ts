import { parse } from 'csv-parse/sync';
import { SaxesParser } from 'saxes';
import { finish } from '../../src/core/job';
import { convertDocument, type ConvertInputOptions } from '../../src/node/jobs/convert';
import { openInput } from '../../src/node/resources/input';
import { canonicalByOracle } from './oracle';
import { bytesOf, type Xml } from './parse';
import type { Random } from './random';

export function convert(xml: Xml, options: ConvertInputOptions) {
  const input = openInput({ bytes: bytesOf(xml), name: 'test.xml' });
  const blocks: Buffer[] = [];
  try {
    const sink = (bytes: Uint8Array) => blocks.push(Buffer.from(bytes));
    const result = finish(convertDocument(input, { sink }, options));
    const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    return { ...result, text: strict.decode(Buffer.concat(blocks)) };
  } finally {
    input.close();
  }
}

type Options = Omit<ConvertInputOptions, 'to'>;

export const jsonOf = (xml: Xml, options: Options = {}) =>
  JSON.parse(convert(xml, { to: 'json', ...options }).text);

export const ndjsonOf = (xml: Xml, options: Options = {}) =>
  convert(xml, { to: 'ndjson', ...options })
    .text.split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

export const csvOf = (xml: Xml, options: Options = {}): string[][] =>
  parse(convert(xml, { to: 'csv', ...options }).text);

export interface Tree {
  name: string;
  attributes: Record<string, string>;
  content: (Tree | string)[];
}

export const isElement = (node: Tree | string) => typeof node !== 'string';

/** The root as libxml2 reads it, without comments, instructions and namespace declarations. */
export function treeByOracle(xml: Xml): Tree {
  const open: Tree[] = [{ name: '', attributes: {}, content: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes: all }) => {
    const entries = Object.entries(all).filter(([key]) => !key.startsWith('xmlns'));
    const element = { name, attributes: Object.fromEntries(entries), content: [] };
    open.at(-1)!.content.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (text) => {
    const { content } = open.at(-1)!;
    content.push(typeof content.at(-1) === 'string' ? content.pop() + text : text);
  });
  parser.write(canonicalByOracle(xml)!).close();
  return open[0].content.find(isElement)!;
}

const NAMES = ['a', 'b', 'c', '__proto__', 'constructor', 'é'];
const VALUES = [
  ...['007', '-1.50', 'x', 'a|b', '\\', '\\|', '[', ']|[', 'a,b', '&quot;', "'", '=1+1', ' '],
  ...['&#10;', '&#13;', '&#9;', '&amp;', '&lt;i>', '🌳', '&#x85;', '&#x202e;', '–', 'null'],
];

/** Records with awkward names and values, and with no white space that is layout. */
export function awkwardRecords(random: Random) {
  const value = () => Array.from({ length: random.below(3) }, () => random.pick(VALUES)).join('');
  const element = (name: string, depth: number): string => {
    const attributes = NAMES.filter(() => random.chance(0.15)).map((one) => ` ${one}="${value()}"`);
    const isMixed = random.chance(0.1);
    const children = Array.from(
      { length: depth > 2 || random.chance(0.3) ? 0 : 1 + random.below(4) },
      () => element(random.pick(NAMES), depth + 1) + (isMixed ? `t${value()}` : ''),
    );
    return `<${name}${attributes.join('')}>${children.join('') || value()}</${name}>`;
  };
  return `<all>${Array.from({ length: 2 + random.below(4) }, () => element('r', 0)).join('')}</all>`;
}
