import { expect, test } from 'vitest';
import { ChangeSet } from '../../../src/core/change/change-set';
import { finish } from '../../../src/core/job';
import { checkInSegments, rangeChecker } from '../../../src/core/scan/check';
import type { ParseOptions } from '../../../src/core/scan/options';
import type { SegmentRange, SegmentSetup } from '../../../src/core/scan/segments/segment-scanner';
import {
  type RangeScanner,
  type RangeThreads,
  wholeText,
} from '../../../src/core/scan/segments/segmented-reading';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { buildIndex, type IndexOptions, rangeIndexer } from '../../../src/core/index/index-builder';
import { TokenList } from '../../../src/core/view/token-list';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { applySplices, bytesOf, findingsOf, sourceOf, type Xml } from '../../support/parse';
import { FAULTS, plant } from '../../support/planted-faults';
import { type Random, seeded } from '../../support/random';

const ROUNDS = 120 * Number(process.env.XYLEM_ROUNDS ?? 1);

/** Threads that take their turns by chance, on this one, and copy what crosses between them. */
function takingTurns<Product>(
  random: Random,
  scannerFor: (setup: SegmentSetup) => RangeScanner<Product>,
): RangeThreads<Product> {
  const threads: { scan: RangeScanner<Product>; pending: SegmentRange[] }[] = [];
  return {
    start(setup) {
      for (let count = 1 + random.below(3); count > 0; count--)
        threads.push({ scan: scannerFor(structuredClone(setup)), pending: [] });
    },
    get hasRoom() {
      return threads.some(({ pending }) => pending.length < 2);
    },
    give: (range) => void threads.find(({ pending }) => pending.length < 2)!.pending.push(range),
    take(waits) {
      const thread = random.below(threads.length);
      const range = waits || random.chance(0.3) ? threads[thread]?.pending.shift() : undefined;
      return range && { thread, result: structuredClone(threads[thread].scan(range)) };
    },
    stop: () => undefined,
  };
}

const PIECES = [
  ...['&', '& ', '&nbsp;', '&#1;', '\u0001', '\r\n', '\n   ', 'é🌳', '<!-- </a> <b/> -->'],
  ...['<![CDATA[</x><y/>]]>', '<?pi a/>?>', '<p:q xmlns:p="urn:p" p:a="1"><p:r/></p:q>'],
  ...['<u:v u:a="1" w:a="2"/>', '<t>\n text\n     </t>', '<n><n>\n</n>\n</n>', '<open>', '</gone>'],
];

function documentFor(seed: number): Xml {
  const random = seeded(seed);
  const sound = seed % 4 === 0 ? oddDocument(random) : realisticDocument(random);
  if (seed % 5 === 0) return sound;
  if (seed % 5 === 1)
    return plant(random.pick(Object.keys(FAULTS)), random, realisticDocument).text;
  if (seed % 5 === 2) return mutated(random, sound);
  const some = [random.pick(PIECES), random.pick(PIECES), random.pick(PIECES)];
  const declared = random.pick([
    '',
    ' xmlns:u="urn:u" xmlns:w="urn:w"',
    ' xmlns:u="urn:u" xmlns:w="urn:u"',
  ]);
  const share = random.pick([0.02, 0.2]);
  const body = realisticDocument(random)
    .replace(/^[^]*?(?=<\w)/, '')
    .replace(/(?<=<\/\w+>)/g, () => (random.chance(share) ? random.pick(some) : ''));
  // Past a hundred errors, their causes are no longer looked for, and segments may hold more.
  return `<all${declared}>${random.chance(0.5) ? '<e>&</e>'.repeat(101) : ''}${body}${body}</all>`;
}

/** All that a reader can learn from an index. */
function described(xml: Xml, parse: ParseOptions, options: IndexOptions) {
  const source = sourceOf(xml);
  const { index, findings } = finish(buildIndex(source, parse, options));
  const reader = new DocumentReader(index, source);
  const rows = Array.from({ length: index.rowCount }, (_, row) =>
    [
      ...[index.kind(row), index.name(row), index.start(row), index.end(row), index.parent(row)],
      ...[index.subtreeEnd(row), index.hasTextBefore(row), index.hasTextAtEnd(row)],
      ...[index.hasEndTag(row), index.isEmptyTag(row), index.isBroken(row), index.isOpen(row)],
      ...Object.values(reader.lines.locate(index.start(row))),
    ].join(),
  );
  const list = new TokenList(reader);
  const tokens = list.slice(0, list.length).map((token) => Object.values(token).join());
  expect(tokens.length).toBe(list.length);
  const { elementCount, reached } = index;
  const names = index.names.filter((name) => name !== '').sort();
  const irregular = [...index.irregularTokens(0, Infinity)];
  return { index, facts: { findings, rows, tokens, elementCount, reached, names, irregular } };
}

const optionsFor = (random: Random): ParseOptions => ({
  limits: { maxDiagnostics: random.pick([0, 3, 110, 10_000]) },
});
const sharedSegments = ({ index }: ReturnType<typeof described>) =>
  index.snapshot().segments.filter(({ summary }) => summary);

test('neither the size of segments nor the number of threads changes any result', () => {
  let passedOver = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seeded(seed + 1e6);
    const xml = documentFor(seed);
    const source = sourceOf(xml);
    const parse = optionsFor(random);
    const whole = described(xml, parse, {}).facts;
    expect(whole.findings).toEqual(findingsOf(xml, parse));

    const segmentBytes = random.pick([16, 64, 200, 700]);
    const indexers = takingTurns(random, (setup) => rangeIndexer(setup, source));
    for (const threads of [undefined, indexers]) {
      const split = described(xml, parse, { segmentBytes, threads });
      expect(split.facts, `seed ${seed}`).toEqual(whole);
      passedOver += sharedSegments(split).length;
    }
    const threads = takingTurns(random, (setup) => rangeChecker(setup, source));
    const checked = finish(checkInSegments(wholeText(source), parse, { segmentBytes, threads }));
    expect(checked, `seed ${seed}`).toEqual(whole.findings);
  }
  expect(passedOver).toBeGreaterThan(20 * ROUNDS);
});

test('an index that is built on that of the version before is the one that a fresh scan gives', () => {
  let reused = 0;
  for (let seed = 0; seed < ROUNDS / 2; seed++) {
    const random = seeded(seed + 2e6);
    const parse = optionsFor(random);
    const segmentBytes = random.pick([200, 700]);
    // A segment depends on a few thousand bytes after it, so the document must be longer than that.
    const body = realisticDocument(random).replace(/^[^]*?(?=<\w)/, '');
    let bytes = Buffer.concat([
      bytesOf(`<top>${body.repeat(2)}`),
      bytesOf(documentFor(seed)),
      bytesOf(`${body.repeat(2)}</top>`),
    ]);
    let before = described(bytes, parse, { segmentBytes });
    for (let edit = 0; edit < 3; edit++) {
      const from = random.below(bytes.length);
      const to = Math.min(bytes.length, from + random.pick([0, 0, 1, 30]));
      const splices = [{ from, to, insert: random.pick(['', 'x', '<', '>', '\n', ...PIECES]) }];
      bytes = applySplices(bytes, splices);
      const previous = { index: before.index.snapshot(), mapping: ChangeSet.of(splices).mapping };
      const after = described(bytes, parse, { segmentBytes, previous });
      expect(after.facts, `seed ${seed}, edit ${edit}`).toEqual(described(bytes, parse, {}).facts);
      const earlier = new Set(sharedSegments(before).map(({ buffer }) => buffer));
      reused += sharedSegments(after).filter(({ buffer }) => earlier.has(buffer)).length;
      before = after;
    }
  }
  expect(reused).toBeGreaterThan(5 * ROUNDS);
});

test.each([
  ['a letter', 'x'],
  ['a start tag that is not yet closed', '<new>'],
  ['half a tag', '<new a="'],
  ['a bare ampersand', '&'],
])('after %s is typed, only the bytes near it are read again', (_, insert) => {
  const record = (n: number) =>
    `\n  <rec id="${n}">\n    <name>N${n % 50 ? '' : ' & '}</name>\n  </rec>`;
  const xml = `<all>${Array.from({ length: 60_000 }, (_, n) => record(n)).join('')}\n</all>`;
  const segmentBytes = 32 * 1024;
  const first = finish(buildIndex(sourceOf(xml), {}, { segmentBytes })).index.snapshot();
  const at = xml.indexOf('<rec id="30000"');
  const changes = ChangeSet.of([{ from: at, to: at, insert }]);
  const edited = changes.applyTo(sourceOf(xml));
  let bytesRead = 0;
  const counted = {
    size: edited.size,
    read(target: Uint8Array, offset: number) {
      bytesRead += target.length;
      return edited.read(target, offset);
    },
  };
  const previous = { index: first, mapping: changes.mapping };
  const { findings } = finish(buildIndex(counted, {}, { segmentBytes, previous }));
  expect(findings).toEqual(finish(buildIndex(edited)).findings);
  expect(bytesRead).toBeLessThan(xml.length / 2);
});
