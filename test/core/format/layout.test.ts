import { format, type FormatOptions } from '../../../src/core/format/format';
import { MemoryScratch } from '../../../src/core/text/byte-buffer';
import { expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { findRecords } from '../../../src/core/records/record-set';
import { summarize } from '../../../src/core/records/summary';
import { firstContentDifference } from '../../../src/core/format/same-content';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { formatBytes, formatted, readerOf, sourceOf } from '../../support/parse';
import { type Random, seeded } from '../../support/random';
import { convert, csvOf, jsonOf } from '../../support/records';

const ROUNDS = Number(process.env.XYLEM_ROUNDS ?? 1);
const WAYS: FormatOptions[] = [{}, { indent: 'tab' }, { minify: true }, { keepStyle: true }];

/** Few names and every kind of gap, so that each clause of the rule meets every other. */
function spacedDocument(random: Random) {
  const gap = () => random.pick(['', '', '', ' ', '\n', '\n  ', '\n\n']);
  const node = (depth: number): string => {
    if (random.chance(0.15)) return random.pick(['<!--c-->', '<?i?>']);
    if (random.chance(0.1)) return random.pick(['word', '&#32;', '<![CDATA[ ]]>']);
    const name = random.pick(['p', 'b', 'i', 'tspan']);
    const extra = random.chance(0.1)
      ? random.pick([' xml:space="preserve"', ' xml:space="default"', '\n   k="1"\n   l="2"'])
      : '';
    if (random.chance(0.2)) return `<${name}${extra}/>`;
    const children = Array.from({ length: depth > 2 ? 0 : random.below(4) }, () => node(depth + 1));
    return `<${name}${extra}>${children.map((child) => gap() + child).join('')}${gap()}</${name}>`;
  };
  return `<r>${Array.from({ length: 4 }, () => `\n${node(0)}`).join('')}\n</r>`;
}

function dataOf(xml: string) {
  const { summary } = finish(summarize(sourceOf(xml)));
  const paths = summary.paths.map((path) => ({ ...path, offset: 0 }));
  return {
    json: convert(xml, { to: 'json' }).text,
    csv: convert(xml, { to: 'csv' }).text,
    stats: { ...summary, bytes: 0, paths },
  };
}

test('formatting and minifying change no JSON, CSV or stats', () => {
  for (let seed = 0; seed < 120 * ROUNDS; seed++) {
    const random = seeded(seed);
    const xml = [spacedDocument, oddDocument, spacedDocument, realisticDocument][seed % 4](random);
    const data = dataOf(xml);
    for (const options of WAYS) {
      const output = formatted(xml, options);
      const about = JSON.stringify({ seed, options, xml });
      expect(dataOf(output), about).toEqual(data);
      expect(formatted(output, options), about).toBe(output);
      const comparing = firstContentDifference(sourceOf(xml), sourceOf(output), options);
      expect(finish(comparing), about).toBeUndefined();
    }
  }
});

test('formatting a broken document again changes nothing', () => {
  let leftAlone = 0;
  for (let seed = 0; seed < 600 * ROUNDS; seed++) {
    const random = seeded(seed);
    const xml = mutated(random, (seed % 2 ? oddDocument : realisticDocument)(random));
    const options = random.pick(WAYS);
    const { bytes, notes, findings } = formatBytes(xml, options);
    if (findings.stoppedEarly) continue;
    if (notes.some(({ message }) => message.includes('in doubt'))) leftAlone++;
    expect(formatBytes(bytes, options).bytes.toString(), `seed ${seed}`).toBe(bytes.toString());
  }
  expect(leftAlone).toBeLessThan(3 * ROUNDS);
});

test('formatting a cut-off document again changes nothing', () => {
  for (let seed = 0; seed < 600 * ROUNDS; seed++) {
    const random = seeded(seed);
    const whole = Buffer.from((seed % 3 ? oddDocument : spacedDocument)(random));
    const options = random.pick(WAYS);
    const { bytes } = formatBytes(whole.subarray(0, random.below(whole.length)), options);
    expect(formatBytes(bytes, options).bytes.toString(), `seed ${seed}`).toBe(bytes.toString());
  }
});

test('a cut-off document is read no more than a sound one', () => {
  const bytesRead = (xml: string) => {
    const source = sourceOf(xml);
    let count = 0;
    const read: typeof source.read = (target, offset) => {
      const length = source.read(target, offset);
      count += length;
      return length;
    };
    const scratch = new MemoryScratch();
    finish(format({ size: source.size, read }, () => undefined, { scratch }));
    return count + scratch.size;
  };
  const xml = `<r>${'<a><b>x</b></a>'.repeat(1000)}</r>`;
  expect(bytesRead(xml.slice(0, -10))).toBeLessThanOrEqual(bytesRead(xml));
});

test('the siblings of an unclosed element are indented as its siblings', () => {
  const xml = '<r><item>a<item>b</item><item>c</item></r>';
  const tidy = '<r>\n  <item>a\n  <item>b</item>\n  <item>c</item>\n</r>\n';
  expect(formatBytes(xml).bytes.toString()).toBe(tidy);
  expect(formatBytes(tidy, { keepStyle: true }).bytes.toString()).toBe(tidy);
  const many = `<r>\n${'  <item>\n    <a/>\n'.repeat(3000)}</r>\n`;
  expect(formatBytes(many.replaceAll('  ', '\t')).bytes.toString()).toBe(many);
});

test('the space between two words stays, in the document and in its JSON', () => {
  const xml = '<p>\n <b>Wet</b> <i>paint</i></p>\n';
  for (const options of WAYS) expect(formatted(xml, options)).toBe(xml);
  expect(jsonOf(xml).p['#text']).toEqual(['\n ', ' ']);
});

test('the lines around a comment are no value', () => {
  expect(jsonOf('<a><b>\n  <!-- none -->\n</b></a>')).toEqual({ a: { b: '' } });
});

test('a cell of markup has no layout, except within text', () => {
  const xml = '<l><r><p>\n <b>\n<i/>\n</b>\n</p></r><r><p>x<b>\n<i/>\n</b></p></r></l>';
  expect(csvOf(xml).map(([cell]) => cell)).toEqual(['p', '<b><i/></b>', 'x<b>\n<i/>\n</b>']);
});

test('indentation does not decide which elements are the records', () => {
  const xml = `<r>${'<a>some longer text</a>'.repeat(2)}${'<b><c><d/></c></b>'.repeat(2)}</r>`;
  const indented = formatted(xml, { indent: 8 });
  expect(csvOf(indented)).toEqual(csvOf(xml));
  expect(finish(findRecords(readerOf(indented))).path).toBe('/r/a');
});
