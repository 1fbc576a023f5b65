import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { format, parseDocument, repair } from '../../../src/core';
import { mutated, realisticDocument } from '../../support/documents';
import { bytesOf, repaired } from '../../support/parse';
import { FAULTS, plant } from '../../support/planted-faults';
import { seeded } from '../../support/random';

const latin1 = (text: string) => Uint8Array.from(Buffer.from(text, 'latin1'));
const shown = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');
const declared = (encoding: string, rest: string) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n${rest}`;

test.each([
  ['<r><a>when x <y then pay 500', '<r><a>when x &lt;y then pay 500</a></r>', []],
  ['<r><a id="1" unit=\'kg\' no="50', '<r><a id="1" unit=\'kg\'/></r>', ['no="50']],
  ['<r><a id="1"', '<r><a id="1"/></r>', []],
  ['<r id="1" ver', '<r id="1"/>', ['ver']],
  ['<r><item/><ite', '<r><item/></r>', ['<ite']],
])('a file cut off at %s keeps what is whole, and lists the rest', (xml, text, listed) => {
  const result = repaired(xml);
  expect(result.text.replace(/\s+(?=<\/)/g, '')).toBe(text);
  expect(result.applied.flatMap(({ removals }) => removals.map((one) => one.text))).toEqual(listed);
});

test('the same removal is listed once, with its count and first line', () => {
  const [{ removals }] = repaired('<r>\n<a x="on" x="on"/>\n<a x="on" x="on"/>\n</r>').applied;
  expect(removals).toEqual([{ line: 2, text: 'x="on"', replacement: '', count: 2 }]);
});

function* brokenDocuments() {
  const kinds = Object.keys(FAULTS);
  for (let seed = 0; seed < 450; seed++) {
    const random = seeded(seed);
    const sound = realisticDocument(random);
    if (seed % 3 === 0) yield plant(random.pick(kinds), random, realisticDocument).text;
    else if (seed % 3 === 1) yield mutated(random, sound);
    else yield sound.slice(0, random.below(sound.length));
  }
}

test('repair loses no word that it does not list', () => {
  for (const xml of brokenDocuments()) {
    const { text, applied } = repaired(xml);
    const listed = applied.flatMap(({ removals }) => removals.map((one) => one.text)).join(' ');
    // A fix may part a word or join two, so letters are counted, and not whole words.
    const left = new Map<string, number>();
    const count = (part: string, step: number) => {
      for (const [letter] of part.matchAll(/[\p{L}\p{N}]/gu))
        left.set(letter, (left.get(letter) ?? 0) + step);
    };
    count(Buffer.from(bytesOf(xml)).toString(), 1);
    count(text, -1);
    for (const { removals } of applied) for (const one of removals) count(one.text, -one.count);
    expect(
      [...left].filter(([, lost]) => lost > 0),
      `${xml}\n${listed}`,
    ).toEqual([]);
  }
});

test('repair touches no byte outside its fixes, where a character has two spellings', () => {
  // U+2252 is 81 E0 and also 87 90. Each is put where a document had "雨".
  for (const xml of brokenDocuments()) {
    const text = Buffer.from(bytesOf(xml))
      .toString()
      .replace(/^<\?xml.*?\?>\s*/, '')
      .replace(/[^\0-\x7f雨]/gu, 'x');
    if (!text.includes('雨') || /<\?|[\0-\b]/.test(text)) continue;
    const store = (from: string) =>
      shown(iconv.encode(declared('Shift_JIS', from.replaceAll('雨', '≒')), 'Shift_JIS'));
    const odd = (from: string) => from.replaceAll('\x81\xe0', '\x87\x90');
    const usual = shown(repair(latin1(store(text))).output);
    const { output, applied } = repair(latin1(odd(store(text))));
    const rewritesOne =
      applied.some(({ code }) => code !== 'bare-ampersand') && usual !== shown(output);
    // A fix that quotes the character, as a new end tag may, writes it in the usual way.
    expect(rewritesOne ? odd(shown(output)) : shown(output)).toBe(odd(usual));
    const kept = shown(output).split('\x87\x90').length - 1;
    const listed = JSON.stringify(applied.map(({ removals }) => removals));
    if (!listed.includes('≒')) expect(kept).toBe(text.split('雨').length - 1);
  }
});

test.each([
  ['Shift_JIS', '\x87\x90'],
  ['windows-1252', '\x81'],
  ['ISO-2022-JP', '\x1b$@$"\x1b(J'],
])('the library keeps the odd bytes of %s', (encoding, odd) => {
  const stored = (rest: string) => latin1(declared(encoding, rest));
  const options = { encoding, recover: true };
  if (encoding !== 'windows-1252') {
    const { output } = repair(stored(`<r>${odd} & ${odd}</r>`));
    expect(shown(output).replaceAll('\x1b(J ', ' ').replaceAll('\x1b(B', '')).toBe(
      shown(stored(`<r>${odd} &amp; ${odd}</r>`)).replaceAll('\x1b(J ', ' '),
    );
  }
  const xml = stored(`<r><a>${odd}</a><b/><c>${odd}</c><d/></r>`);
  expect(shown(format(xml, options)).split(odd)).toHaveLength(3);
  const document = parseDocument(xml, options);
  document.root!.element('b')!.remove();
  document.root!.element('d')!.remove();
  expect(shown(document.toBytes())).toBe(shown(stored(`<r><a>${odd}</a><c>${odd}</c></r>`)));
});
