import { expect, test } from 'vitest';
import { type Helpers, partScanner } from '../../../src/core/content/parts';
import { finish } from '../../../src/core/job';
import { partVisitors } from '../../../src/core/records/record-stream';
import { type ConversionRequest, selectFromSource } from '../../../src/core/records/select';
import { ConversionError } from '../../../src/core/records/selection';
import { summarize } from '../../../src/core/records/summary';
import { writeSelection } from '../../../src/core/records/write-selection';
import { MemoryScratch } from '../../../src/core/text/byte-buffer';
import { collect } from '../../../src/core/text/bytes';
import { mutated } from '../../support/documents';
import { sourceOf, type Xml } from '../../support/parse';
import { type Random, seeded } from '../../support/random';
import { awkwardRecords } from '../../support/records';
import { documentFor, PIECES, takingTurns } from '../../support/segments';

const ROUNDS = 21 * Number(process.env.XYLEM_ROUNDS ?? 1);

/** Helpers that count the bytes of which they made parts. */
function helpersFor(xml: Xml, random: Random, partBytes: number) {
  const source = sourceOf(xml);
  const helpers = {
    count: 2,
    partBytes,
    bytesInParts: 0,
    threads: () =>
      takingTurns(random, (setup) => {
        const scan = partScanner(setup, source, partVisitors(setup.work as never));
        return (range) => {
          const scanned = scan(range);
          if (scanned.segment?.product) helpers.bytesInParts += range.to - range.from;
          return scanned;
        };
      }),
  };
  return helpers;
}

function converted(xml: Xml, request: ConversionRequest, helpers?: Helpers) {
  try {
    const selection = finish(selectFromSource(sourceOf(xml), {}, request, helpers));
    const bytes = collect((sink) =>
      finish(writeSelection(selection, sink, new MemoryScratch(), request)),
    );
    const { findings, records } = selection;
    return { text: Buffer.from(bytes).toString('latin1'), findings, records };
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    return { refusal: error.message, findings: error.findings };
  }
}

const DOCTYPE =
  '<!DOCTYPE all [<!ENTITY e "<b>1</b>x<c/>"><!ENTITY t "text"><!ATTLIST r d CDATA "default">]>';
const BETWEEN = [
  ...PIECES,
  ...[' ', 'text', '&e;', '&t;', '<r>', '<other/>', '<r>&e;</r>', '<r><r>in</r></r>'],
  ...['</g><g>', '</g><g xml:space="preserve">', '</g><h><r/></h><g xmlns="urn:g">'],
];

/** Many records, with things between them that change how the next ones read. */
function listFor(random: Random): Xml {
  const gap = random.pick(['', '\n', '\n  ', ' ']);
  const some = [random.pick(BETWEEN), random.pick(BETWEEN)];
  const share = random.pick([0, 0.03, 0.3]);
  const records = Array.from({ length: 12 }, () => {
    const between = random.chance(share) ? random.pick(some) : '';
    return gap + awkwardRecords(random).slice('<all>'.length, -'</all>'.length) + between;
  });
  const xml = `${DOCTYPE}<all><g>${records.join('')}${gap}</g></all>`;
  return random.chance(0.2) ? mutated(random, xml) : xml;
}

test('neither the size of parts nor the number of threads changes any result', () => {
  let bytesInParts = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seeded(seed + 3e6);
    const xml = seed % 3 === 0 ? documentFor(seed / 3) : listFor(random);
    const helpers = helpersFor(xml, random, random.pick([30, 150, 400, 1000]));
    const records = random.pick([undefined, undefined, 'r', '/*/*', '*/*/*', 'a']);
    for (const to of ['csv', 'ndjson', 'json'] as const) {
      const request = { to, records, minify: random.chance(0.3), bom: random.chance(0.3) };
      expect(converted(xml, request, helpers), `seed ${seed}, ${to}`).toEqual(
        converted(xml, request),
      );
    }
    expect(finish(summarize(sourceOf(xml), {}, helpers)), `seed ${seed}`).toEqual(
      finish(summarize(sourceOf(xml))),
    );
    bytesInParts += helpers.bytesInParts;
  }
  expect(bytesInParts).toBeGreaterThan(2000 * ROUNDS);
});

const listOf = (count: number, record: (n: number) => string) =>
  `<all>${Array.from({ length: count }, (_, n) => record(n)).join('\n')}</all>`;

test.each([
  ['are empty tags', listOf(3000, (n) => `<r a="${n}>"/>`)],
  ['hold others of their name', listOf(1000, (n) => `<r><r><r>${n}</r></r><r/></r>`)],
  [
    'follow an unclosed one',
    listOf(2000, (n) => `  <r>\n    <a>${n}</a>${n === 9 ? '' : '\n  </r>'}`),
  ],
])('helpers take their share of records that %s', (_, xml) => {
  const helpers = helpersFor(xml, seeded(1), 1000);
  expect(converted(xml, { to: 'csv' }, helpers)).toEqual(converted(xml, { to: 'csv' }));
  expect(helpers.bytesInParts).toBeGreaterThan(xml.length / 2);
});

test.each([
  ['a sample is sought', listOf(1500, (n) => `<r a="${n === 499}" b="${n === 500}">${n >> 9}</r>`)],
  ['namespaces are listed', listOf(2500, (n) => `<r xmlns:p="urn:${n % 1200}"/>`)],
  [
    'paths are told apart',
    listOf(5200, (n) => `<r${n}><a/><b/><c/><d/><e/><f/><g/><h/><i/></r${n}>`),
  ],
])('parts keep to the limit on how far %s', (_, xml) => {
  const helpers = helpersFor(xml, seeded(2), 2000);
  expect(finish(summarize(sourceOf(xml), {}, helpers))).toEqual(finish(summarize(sourceOf(xml))));
  expect(converted(xml, { to: 'json' }, helpers)).toEqual(converted(xml, { to: 'json' }));
});

test('a part with too much output to hold is read in order', () => {
  const entity = `<!DOCTYPE all [<!ENTITY big "${'x'.repeat(100_000)}">]>`;
  const xml = entity + listOf(200, (n) => `<r>${n > 100 ? '&big;' : ' '.repeat(40)}</r>`);
  const request = { to: 'ndjson' } as const;
  const isSame =
    converted(xml, request, helpersFor(xml, seeded(3), 1000)).text === converted(xml, request).text;
  expect(isSame).toBe(true);
});
