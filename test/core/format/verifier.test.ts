import { expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import type { FormatOptions } from '../../../src/core/format/format';
import { compareTokens } from '../../../src/core/format/same-content';
import { differsOnlyInLayout } from '../../../src/core/format/verifier';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { errorsOf, formatted, sourceOf, type Xml } from '../../support/parse';
import { type Random, seeded } from '../../support/random';

const passes = (before: Xml, after: Xml, options: FormatOptions = {}) =>
  finish(differsOnlyInLayout(sourceOf(before), sourceOf(after), options));
const passesCloserLook = (before: Xml, after: Xml) =>
  finish(compareTokens(sourceOf(before), sourceOf(after), {})) === undefined;

/** Changes the white space at one of the places where a tag starts or ends. */
function respaced(random: Random, xml: string) {
  const { index, 0: gap } = random.pick([...xml.matchAll(/(?<=>)[ \t\r\n]*|[ \t\r\n]*(?=<)/g)]);
  const other = random.pick(['', ' ', '\n', '\t', `${gap} `, `\n${' '.repeat(40)}`]);
  return xml.slice(0, index) + other + xml.slice(index + gap.length);
}

test('it passes what indenting gives', () => {
  for (let seed = 0; seed < 300; seed++) {
    const xml = (seed % 2 ? oddDocument : realisticDocument)(seeded(seed));
    expect(passes(xml, formatted(xml, { indent: seed % 5 })), xml).toBe(true);
  }
});

test('it passes nothing that the closer look refuses', () => {
  const verdicts = { true: 0, false: 0 };
  for (let seed = 0; seed < 250; seed++) {
    const random = seeded(seed);
    const before = (seed % 3 ? oddDocument : realisticDocument)(random);
    const changesOf = (output: string) => [
      ...Array.from({ length: 2 }, () => respaced(random, output)),
      random.chance(0.4) ? respaced(random, output) : mutated(random, output, 1),
    ];
    for (const after of new Set([before, formatted(before)].flatMap(changesOf))) {
      const verdict = passes(before, after);
      verdicts[`${verdict}`]++;
      if (verdict)
        expect(errorsOf(after).length === 0 && passesCloserLook(before, after), before).toBe(true);
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(300);
});

test('it sees one changed byte anywhere in a document of many blocks', () => {
  const xml = `<all>${`<r><t>${'word '.repeat(9)}</t><!--${'x'.repeat(70_000)}--></r>`.repeat(12)}</all>`;
  const output = Buffer.from(formatted(xml));
  expect(passes(xml, output)).toBe(true);
  const random = seeded(1);
  const places = [262_144, 524_288].flatMap((edge) => [-33, -1, 0, 31].map((by) => edge + by));
  for (const at of [...places, ...places.map(() => random.below(xml.length - 100))]) {
    const changed = Buffer.from(xml);
    changed[at] = 0x7a;
    expect(passes(changed, output), `at ${at}`).toBe(false);
  }
});

test.each([
  ['more follows in the original', '<a/><!--c-->', '<a/>\n'],
  ['more follows in the output', '<a/>', '<a/><!--c-->'],
  ['the original has a control character in a gap', '<a>\n\u0001<b/></a>', '<a>\n<b/></a>'],
  [
    'a long gap in text differs at its end',
    `<a>x<b/>${' '.repeat(50)}</a>`,
    `<a>x<b/>${' '.repeat(49)}\t</a>`,
  ],
])('it refuses where %s', (_, before, after) => {
  expect(passes(before, after)).toBe(false);
});

test('it heeds the elements that are named to be preserved', () => {
  const [before, after] = ['<a><b><c/></b></a>', '<a><b>\n<c/>\n</b></a>'];
  expect(passes(before, after)).toBe(true);
  expect(passes(before, after, { preserve: ['b'] })).toBe(false);
});
