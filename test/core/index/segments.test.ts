import { expect, test } from 'vitest';
import { ChangeSet } from '../../../src/core/change/change-set';
import { finish } from '../../../src/core/job';
import { checkInSegments, rangeChecker } from '../../../src/core/scan/check';
import type { ParseOptions } from '../../../src/core/scan/options';
import { wholeText } from '../../../src/core/scan/segments/segmented-reading';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { buildIndex, type IndexOptions, rangeIndexer } from '../../../src/core/index/index-builder';
import { TokenList } from '../../../src/core/view/token-list';
import { realisticDocument } from '../../support/documents';
import { applySplices, bytesOf, findingsOf, sourceOf, type Xml } from '../../support/parse';
import { type Random, seeded } from '../../support/random';
import { documentFor, PIECES, takingTurns } from '../../support/segments';

const ROUNDS = 60 * Number(process.env.XYLEM_ROUNDS ?? 1);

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
  // Comparing long strings is far quicker than comparing long lists.
  const lists = { rows: rows.join('\n'), tokens: tokens.join('\n') };
  return { index, facts: { findings, ...lists, elementCount, reached, names, irregular } };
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
  for (let seed = 0; seed < ROUNDS / 4; seed++) {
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
