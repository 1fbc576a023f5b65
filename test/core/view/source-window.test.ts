import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SourceMap } from '../../../src/core/view/source-map';
import { SourceStyles } from '../../../src/core/view/source-styles';
import { readWindow } from '../../../src/core/view/source-window';
import { Style } from '../../../src/core/view/styles';
import { windowChanges } from '../../../src/renderer/source/window-changes';
import { modelOf } from './model';

function windowsOf(document: string | Uint8Array) {
  const { source, index, reader } = modelOf(document);
  const styles = new SourceStyles(source, index);
  const locate = (offset: number) => reader.lines.locate(offset);
  const input = { source, size: source.size, locate, stylesBetween: styles.between.bind(styles) };
  const at = (around: number) => {
    const page = readWindow(input, around);
    return { page, map: new SourceMap(page) };
  };
  return { at, styles, locate, size: source.size };
}

/** Runs of one piece each, long enough to need folds and several windows. */
const documents = fc
  .array(
    fc.tuple(
      fc.constantFrom('a', 'é', '木', '🌳', '\r\n', '\r', '\n', 'x ', '<b/>', '\ufeff'),
      fc.nat(20_000),
    ),
    {
      minLength: 6,
      maxLength: 14,
    },
  )
  .map((runs) => `\ufeff<r>${runs.map(([piece, count]) => piece.repeat(count)).join('')}</r>`);

test('every position maps to its byte, line and column, and back', () => {
  fc.assert(
    fc.property(documents, fc.nat(), (document, seed) => {
      const bytes = Buffer.from(document);
      const { at, size } = windowsOf(bytes);
      const around = 3 + (seed % (size - 3));
      const { page, map } = at(around);
      expect(around >= page.from && around <= page.to).toBe(true);
      expect(map.offsetAt(page.text.length)).toBe(page.to);
      const unfolded = page.text.replace(/\n/g, (_, at) => (page.widths[at] ? '\n' : ''));
      expect(unfolded === bytes.toString('utf8', page.from, page.to).replace(/\r\n?/g, '\n')).toBe(
        true,
      );

      for (let step = 0; step < 8; step++) {
        const position = map.positionAt(
          page.from + (((seed % 9973) * step * 7919) % (page.to - page.from)),
        );
        const offset = map.offsetAt(position);
        const lines = bytes.toString('utf8', 3, offset).split(/\r\n?|\n/);
        expect(map.placeAt(position)).toEqual({
          offset,
          line: lines.length,
          column: [...lines.at(-1)!].length + 1,
        });
        expect(map.positionAt(offset)).toBe(position);
      }
    }),
    { seed: 2, numRuns: 40 },
  );
});

test('sliding keeps the text that two windows share', () => {
  fc.assert(
    fc.property(
      documents,
      fc.nat(),
      fc.integer({ min: -40_000, max: 40_000 }),
      (document, seed, step) => {
        const { at, size } = windowsOf(document);
        const [before, after] = [at(seed % size), at(Math.max(0, (seed % size) + step))];
        const changes = windowChanges(before, after);
        const text = changes.reduceRight(
          (text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to),
          before.page.text,
        );
        expect(text === after.page.text).toBe(true);
        const inserted = changes.reduce((sum, { insert }) => sum + insert.length, 0);
        expect(inserted).toBeLessThan(Math.abs(step) + 8192);
      },
    ),
    { seed: 3, numRuns: 30 },
  );
});

test('an invalid byte is one character, marked as invalid', () => {
  const { page, map } = windowsOf(Buffer.from('<a>\xe9\xf0\x9f!</a>', 'latin1')).at(0);
  expect(page.text).toBe('<a>éðŸ!</a>');
  expect([...page.styles.slice(3, 7)]).toEqual([
    Style.invalid,
    Style.invalid,
    Style.invalid,
    Style.text,
  ]);
  expect(map.offsetAt(6)).toBe(6);
});

test('a folded line has one number, and an empty file one line', () => {
  const { map } = windowsOf(`<a>${'x'.repeat(7000)}\n</a>`).at(0);
  expect([1, 2, 3].map((line) => map.lineNumber(line))).toEqual([1, undefined, 2]);
  expect(windowsOf('').at(0).page).toMatchObject({ text: '', from: 0, to: 0, line: 1 });
});

test('colours each construct', () => {
  const document = `<a b='&lt;>'>&c; & <!--<d>--><![CDATA[<]]></a>`;
  const { styles, size } = windowsOf(document);
  expect(styles.between(0, size).join('')).toBe('1213145555441555000666666666688888888878881121');
});

test('a range has the same colours wherever it starts', () => {
  const filler = `<b c="d"> ' &e; `.repeat(50_000);
  const document = `<!DOCTYPE r [<!ENTITY e "<!--">]><r><!--${filler}--><![CDATA[${filler}]]><s t="${'> '.repeat(400_000)}"/><?p ${filler}?>${'&amp;'.repeat(200_000)}</r>`;
  const { styles, size } = windowsOf(document);
  const whole = styles.between(0, size);
  expect(whole[document.indexOf(']><r>')]).toBe(Style.meta);
  fc.assert(
    fc.property(fc.nat(size - 50), (from) => {
      expect(styles.between(from, from + 50)).toEqual(whole.subarray(from, from + 50));
    }),
    { seed: 4, numRuns: 80 },
  );
});
