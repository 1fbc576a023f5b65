import { expect, test } from 'vitest';
import { Mapping, MappingChain } from '../../src/core/change/mapping';
import { SourceMap } from '../../src/core/view/source-map';
import { readWindow } from '../../src/core/view/source-window';
import { uncheckedText } from '../../src/node/session/editing/unchecked-text';
import { pastFold, typedWindow } from '../../src/renderer/source/typed-window';
import { applySplices, readerOf, sourceOf } from '../support/parse';
import { seeded } from '../support/random';

const PARTS = ['<a>', '</a>', 'x', 'é', '木', '🌳', ' \r\n ', ' \n '].map((part) =>
  Buffer.from(part),
);

function shownOf(bytes: Buffer, around = 0) {
  const { source, lines } = readerOf(bytes);
  const locate = (offset: number) => lines.locate(offset);
  const window = readWindow(
    { source, size: source.size, locate, stylesBetween: () => new Uint8Array() },
    around,
  );
  const page = { ...window, version: 0, end: bytes.length, faults: [], matches: [] };
  return { page, map: new SourceMap(page) };
}

test('after any run of keys, the window is what reading the edited bytes gives', () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    let bytes = Buffer.concat(
      Array.from({ length: 60 }, () => random.pick([...PARTS, Buffer.of(0xff)])),
    );
    let shown: Parameters<typeof typedWindow>[0] = shownOf(bytes);
    for (let key = 0; key < 20; key++) {
      const { text } = shown.page;
      const places = [...Array(text.length + 1).keys()].filter(
        (at) => !/[\udc00-\udfff]/.test(text[at] ?? ''),
      );
      const at = random.below(places.length);
      const change = {
        from: places[at],
        to: places[at + random.below(3)] ?? text.length,
        insert: random.pick(['', 'k', '\n', '🌲\né']),
      };
      const typed = typedWindow(shown, change, '\n');
      bytes = applySplices(bytes, [typed.splice]);
      shown = typed;
    }
    const { text, widths, to } = shownOf(bytes).page;
    expect(shown.page).toMatchObject({ text, widths, to, end: bytes.length, version: 20 });
  }
});

test('deleting a fold deletes the character beyond it', () => {
  const { page } = shownOf(Buffer.from(`<a>${'🌳'.repeat(3000)}</a>`));
  const at = page.text.indexOf('\n');
  const fold = { from: at, to: at + 1, insert: '' };
  expect(pastFold(page, fold, true)).toMatchObject({ from: at - 2, to: at + 1 });
  expect(pastFold(page, fold, false)).toMatchObject({ from: at, to: at + 3 });
});

test('lines are numbered right before the edited text has been checked', () => {
  const before = Buffer.from(`<r>\r\n${'<a>text</a>\r\n'.repeat(20_000)}</r>`);
  const splices = [
    { from: 5, to: 5 + 3 * 13, insert: '\n' },
    { from: 5 + 100 * 13, to: 5 + 100 * 13, insert: '<b/>\r\n'.repeat(30_000) },
  ];
  const after = applySplices(before, splices);
  const map = new MappingChain<'checked', 'present'>([
    Mapping.of(splices.map((one) => ({ ...one, length: one.insert.length }))),
  ]);
  const text = uncheckedText(readerOf(before), sourceOf(after), map);
  for (const around of [0, 100_000, 400_000]) {
    const { line, column, from } = shownOf(after, around).page;
    expect(readWindow(text, around)).toMatchObject({ line, column, from });
  }
});
