import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { pathOf } from '../../../src/core/query/xpath/path-of';
import { TokenList } from '../../../src/core/tree/token-list';
import { firstContentDifference } from '../../../src/core/write/same-content';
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
const json = (value: unknown) => JSON.stringify(value, undefined, 1);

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
      expect(json(scan(xml, {}, sizes))).toBe(json(scan(xml)));
      const options = { ...EVERYTHING, recover: true, maxTextLength: random.pick([0, 4]) };
      expect(json(tokensOf(xml, options, sizes))).toBe(json(tokensOf(xml, options)));
    });
  });

  test('the same holds for long documents, with or without the kernel', () => {
    forDocuments(12, longDocument, (xml, random) => {
      const whole = JSON.stringify(scan(xml));
      expect(JSON.stringify(scan(xml, {}, [1 + random.below(9000), 65_536])) === whole).toBe(true);
      expect(JSON.stringify(scan(xml, { withoutKernel: true })) === whole).toBe(true);
    });
  });

  test('the kernel and the careful path agree', () => {
    forDocuments(1000, anyDocument, (xml) => {
      expect(json(scan(xml))).toBe(json(scan(xml, { withoutKernel: true })));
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
        expect(json(scan(xml))).toBe(json(scan(xml, { withoutKernel: true })));
      },
    );
  });

  test('tokens cover every byte once', () => {
    forDocuments(1000, anyDocument, (xml) => {
      const { tokens, findings } = scan(xml);
      expect(tokens.map(([, from]) => from)).toEqual(
        [0, ...tokens.map(([, , to]) => to)].slice(0, -1),
      );
      if (!findings.stoppedEarly) expect(tokens.at(-1)?.[2] ?? 0).toBe(xml.length);
    });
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
        expect(index.rowAt(index.start(row))).toBe(row);
        expect(reader.startTag(row).end).toBeLessThanOrEqual(index.end(row));
        expect(reader.text({ row, part: 'node' }, 40).text.length).toBeLessThanOrEqual(40);
        expect(pathOf(reader, { row, part: 'node' })).toMatch(/^\//);
      }
      const tokens = new TokenList(reader);
      expect(tokens.slice(0, tokens.length).at(-1)?.type).toBe('documentEnd');
    });
  });
});
