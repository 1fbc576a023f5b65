import assert from 'node:assert/strict';
import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { pathOf } from '../../../src/core/xpath/path-of';
import { TokenList } from '../../../src/core/view/token-list';
import { firstContentDifference } from '../../../src/core/format/same-content';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { oracleErrors } from '../../support/oracle';
import {
  bytesOf,
  errorsOf,
  EVERYTHING,
  formatBytes,
  readerOf,
  repaired,
  scan,
  sourceOf,
  tokensOf,
} from '../../support/parse';
import { type Random, seeded } from '../../support/random';

const ROUNDS = Number(process.env.XYLEM_ROUNDS ?? 1);

function forDocuments(
  count: number,
  make: (random: Random) => Uint8Array,
  check: (xml: Uint8Array, random: Random) => void,
) {
  for (let seed = 1; seed <= count * ROUNDS; seed++) {
    const random = seeded(seed);
    const xml = make(random);
    try {
      check(xml, random);
    } catch (error) {
      (error as Error).message +=
        `\nseed ${seed}: ${JSON.stringify(Buffer.from(xml).toString().slice(0, 1500))}`;
      throw error;
    }
  }
}

const sound = (random: Random) => (random.chance(0.7) ? oddDocument : realisticDocument)(random);
const mostlyBroken = (random: Random) => mutated(random, sound(random));
const anyDocument = (random: Random) =>
  random.chance(0.3) ? bytesOf(sound(random)) : mostlyBroken(random);

/** Compact JSON is quick to compare. The indented form is made only to show a difference. */
function expectSame(actual: unknown, expected: unknown) {
  if (JSON.stringify(actual) === JSON.stringify(expected)) return;
  expect(JSON.stringify(actual, undefined, 1)).toBe(JSON.stringify(expected, undefined, 1));
}

/** Long enough for the window to slide, with text that has to be cut into pieces. */
function longDocument(random: Random) {
  const filler = () =>
    random.pick(['word ', '\r\n', 'é🌳', '&amp;', ']] >', '  ']).repeat(random.below(30_000));
  const part = () =>
    random.pick([
      `<t>${filler()}${filler()}</t>`,
      `<t a="${filler()}"/>`,
      `<!--${filler()}-->`,
      '\n <r><s k="1">x</s></r>'.repeat(3000),
    ]);
  return mutated(
    random,
    `<all>${Array.from({ length: 6 }, part).join('\n')}</all>`,
    random.below(4),
  );
}

describe('on sound and damaged documents alike', () => {
  test('tokens and diagnostics do not depend on where chunks split', () => {
    forDocuments(250, anyDocument, (xml, random) => {
      const sizes = random.pick([[1], [2, 3], [1 + random.below(200), 1 + random.below(20)]]);
      expectSame(scan(xml, {}, sizes), scan(xml));
      const options = { ...EVERYTHING, recover: true, maxTextLength: random.pick([0, 4]) };
      expectSame(tokensOf(xml, options, sizes), tokensOf(xml, options));
    });
  });

  test('the same holds for long documents, with or without the kernel', () => {
    forDocuments(12, longDocument, (xml, random) => {
      const whole = JSON.stringify(scan(xml));
      expect(JSON.stringify(scan(xml, {}, [1 + random.below(9000), 65_536])) === whole).toBe(true);
      expect(JSON.stringify(scan(xml, { withoutKernel: true })) === whole).toBe(true);
    });
  });

  test('the kernel and the careful path agree, on tokens that cover every byte once', () => {
    forDocuments(1000, anyDocument, (xml) => {
      const { tokens, findings } = scan(xml);
      expectSame(scan(xml, { withoutKernel: true }), { findings, tokens });
      const ends = [0, ...tokens.map(([, , to]) => to)];
      const last = findings.stoppedEarly ? ends.at(-1) : xml.length;
      expectSame([...tokens.map(([, from]) => from), last], ends);
    });
  });

  test('they agree where names are alike, long, or lose their prefix, which misleads forecasts', () => {
    const names = [
      'a',
      'ab',
      'p:a',
      'q:a',
      'item',
      'items',
      'itemé',
      ...[29, 30, 31, 32, 95, 96].map((length) => 'n'.repeat(length)),
    ];
    const declarations = [
      ...['p', 'q'].flatMap((prefix) => [` xmlns:${prefix}="u"`, ` xmlns:${prefix}='v'`]),
      ' xmlns:p="u" xmlns:q="u"',
      ' xmlns:q="v" xmlns="" xmlns:p="u"',
      ' xmlns:p="u" xmlns:p="u"',
      ' xmlns:p=""',
      ' xmlns:q="http://www.w3.org/2000/xmlns/"',
      ' xmlns="http://www.w3.org/XML/1998/namespace"',
      ' xmlns:xmlns="u"',
    ];
    const instructions = [
      '<?a?>',
      '<?a b?>',
      '<?a/b?>',
      '<?a b? c?>',
      '<?a <?ab?>',
      '<?xml a?>',
      '<?a b>',
    ];
    const element = (random: Random, depth: number): string => {
      if (random.chance(0.15)) return random.pick(instructions);
      const name = random.pick(names);
      const attribute = () =>
        `${random.pick([' ', '\n   '])}${random.pick(names)}${random.pick(['="1"', "='1'", ' = "&lt;"'])}`;
      const attributes = Array.from({ length: random.below(3) }, attribute).join('');
      const start = `<${name}${random.chance(0.4) ? random.pick(declarations) : ''}${attributes}`;
      if (depth === 0 || random.chance(0.3)) return `${start}/>`;
      const children = Array.from({ length: 5 }, () => element(random, depth - 1)).join('');
      return `${start}>${children}</${random.chance(0.05) ? random.pick(names) : name}${random.pick(['', ' '])}>`;
    };
    forDocuments(
      60,
      (random) => bytesOf(`<r>${element(random, 4)}</r>`),
      (xml) => {
        expectSame(scan(xml), scan(xml, { withoutKernel: true }));
      },
    );
  });

  test('the verdict is that of libxml2', () => {
    // It also judges encodings and the syntax of addresses, and looks at prefixes in a DTD.
    const beyondTheScanner =
      /encoding|URI|not XML Namespace compliant|ATTLIST.*default|invalid default|version/i;
    forDocuments(3000, mostlyBroken, (xml) => {
      const [theirs] = oracleErrors(xml);
      const ours = errorsOf(xml).at(0);
      if (theirs && !ours && beyondTheScanner.test(theirs)) return;
      // It stops at a NULL after the root, and lets slips in the prolog pass with a warning.
      if (!theirs && /NULL|declaration is malformed|space after DOCTYPE/.test(ours?.message ?? ''))
        return;
      expect(ours === undefined, ours?.message ?? theirs).toBe(theirs === undefined);
    });
  });
});

describe('no damage makes anything throw or hang', () => {
  test('formatting keeps the content', () => {
    forDocuments(500, mostlyBroken, (xml, random) => {
      const options = { minify: random.chance(0.3) };
      expect(
        finish(
          firstContentDifference(sourceOf(xml), sourceOf(formatBytes(xml, options).bytes), options),
        ),
      ).toBeUndefined();
    });
  });

  test('repair nearly always ends in a well-formed document, and says so truly', () => {
    let mended = 0;
    forDocuments(1000, mostlyBroken, (xml) => {
      const { text, remaining } = repaired(xml);
      if (remaining.errorCount > 0) return;
      expect(errorsOf(text)).toEqual([]);
      mended++;
    });
    expect(mended / ROUNDS).toBeGreaterThan(960);
  });

  test('every row of the index can be read', () => {
    forDocuments(200, mostlyBroken, (xml) => {
      const reader = readerOf(xml);
      const { index } = reader;
      for (let row = 1; row < index.count; row++) {
        // Cheaper than `expect`, which would be called tens of thousands of times.
        assert.equal(index.rowAt(index.start(row)), row);
        assert.ok(reader.startTag(row).end <= index.end(row), 'the start tag is within its row');
        assert.ok(reader.text({ row, part: 'node' }, 40).text.length <= 40, 'the text is cut');
        assert.match(pathOf(reader, { row, part: 'node' }), /^\//);
      }
      const tokens = new TokenList(reader);
      expect(tokens.slice(0, tokens.length).at(-1)?.type).toBe('documentEnd');
    });
  });
});
