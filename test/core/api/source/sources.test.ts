import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { expect, test, vi } from 'vitest';
import { check, checkAsync, PullParser, type Token } from '../../../../src/core';
import { inChunks } from '../../../support/parse';

const textOf = (tokens: Iterable<Token>) =>
  [...tokens].map((token) => (token.type === 'text' ? token.text : '')).join('');

async function gathered(parser: PullParser) {
  const tokens = [];
  for await (const token of parser) tokens.push(token);
  return tokens;
}

test.each([
  ['UTF-8', 'é🌳'],
  ['UTF-16', 'é🌳'],
  ['UTF-32', 'é🌳'],
  ['ISO-8859-1', 'é\x85'],
  ['windows-1252', '€é'],
  ['IBM850', 'Größe'],
  ['Shift_JIS', '日本語'],
  ['EUC-KR', '한국어'],
  ['GB18030', '中文🌳'],
  ['Big5', '中文'],
])('%s is read whole, in blocks of any size, and from streams', async (encoding, text) => {
  const bytes = iconv.encode(
    `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`,
    encoding,
  );
  expect(textOf(PullParser.from(bytes))).toBe(text);
  for (const size of [1, 3]) {
    expect(textOf(PullParser.from(inChunks(bytes, [size])))).toBe(text);
    expect(textOf(await gathered(PullParser.from(Readable.from(inChunks(bytes, [size])))))).toBe(
      text,
    );
    const parser = new PullParser();
    const tokens = [];
    for (const block of inChunks(bytes, [size])) {
      parser.write(block);
      tokens.push(...parser);
    }
    parser.end();
    expect(textOf([...tokens, ...parser])).toBe(text);
  }
  expect(textOf(await gathered(PullParser.from(new Blob([bytes]).stream())))).toBe(text);
});

test('text is not decoded again, whatever it declares, and may be cut within a character', () => {
  const xml = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é🌳</a>';
  expect(textOf(PullParser.from(xml))).toBe('é🌳');
  expect(textOf(PullParser.from(xml.split('')))).toBe('é🌳');
  expect(check('<a>\ud800</a>').errorCount).toBe(1);
});

test('a wrong label is an error, unless the caller names the encoding', () => {
  const bytes = Buffer.from('<?xml version="1.0" encoding="UTF-8"?><a>caf\xe9</a>', 'latin1');
  expect(check(bytes).errorCount).toBe(1);
  expect(textOf(PullParser.from(bytes, { encoding: 'latin1' }))).toBe('café');
});

test('a stream is cancelled when the loop is left, or the document is broken', async () => {
  let cancelled = 0;
  const endless = (block: string) =>
    new ReadableStream({ pull: (stream) => stream.enqueue(block), cancel: () => void cancelled++ });
  for await (const token of PullParser.from(endless('<a>')))
    if (token.type === 'elementStart') break;
  await expect(gathered(PullParser.from(endless('<a>&'), { name: 'feed' }))).rejects.toThrow(
    /^feed:1:4: /,
  );
  expect(cancelled).toBe(2);
});

test("a stream's own failure reaches the caller", async () => {
  async function* failing() {
    yield '<a>';
    throw new Error('connection lost');
  }
  await expect(gathered(PullParser.from(failing()))).rejects.toThrow('connection lost');
  await expect(checkAsync(failing())).rejects.toThrow('connection lost');
});

test('an async loop waits for blocks that are written later', async () => {
  const parser = new PullParser();
  const tokens = gathered(parser);
  for (const block of ['<a>x', 'y</a>']) {
    await new Promise((resolve) => setImmediate(resolve));
    parser.write(block);
  }
  parser.end();
  expect(textOf(await tokens)).toBe('xy');
});

test('misuse is explained', () => {
  expect(() => [...PullParser.from(Readable.from(['<a/>']))]).toThrow(/for await/);
  expect(() => check(Readable.from(['<a/>']) as never)).toThrow(/cannot wait for a stream/);
  for (const source of [null, 5, {}, undefined])
    expect(() => check(source as never)).toThrow(/source is/);
  expect(() => new PullParser('<a/>' as never)).toThrow(/PullParser.from/);
  expect(() => PullParser.from('<a/>').write('')).toThrow(/source of its own/);
  expect(() => new PullParser({ maxTextLength: -1 })).toThrow(RangeError);
});

test('a parser that is reset keeps its options, and nothing of the last document', () => {
  const parser = PullParser.from('<!DOCTYPE a [<!ENTITY e "x">]><a><b>&', { skipWhitespace: true });
  expect(() => [...parser]).toThrow(/^input:1:/);
  expect(() => parser.next()).toThrow(/^input:1:/);
  expect(textOf(parser.reset('<a> <b>y</b></a>'))).toBe('y');
  expect(() => [...parser.reset('<a>&e;</a>', { name: 'third' })]).toThrow(/^third:1:4: /);
  parser.reset().write('<c>z</c>');
  expect([textOf(parser), parser.isDone, parser.depth]).toEqual(['z', false, 0]);
});

test('a source that fails while it is closed leaves no rejection unhandled', () => {
  const stop = vi.fn(() => {
    throw new Error('cannot close');
  });
  const blocks = { next: () => ({ done: false, value: '<a>' }), return: stop };
  const parser = PullParser.from({ [Symbol.iterator]: () => blocks });
  parser.close();
  expect(stop).toHaveBeenCalledOnce();
});

test('MicroXML is refused in any encoding but UTF-8', () => {
  const codesIn = (encoding: BufferEncoding) =>
    check(Buffer.from('\ufeff<a/>', encoding), { microxml: true }).countsByCode;
  expect(codesIn('utf16le')).toEqual({ 'not-microxml': 1 });
  expect(codesIn('utf8')).toEqual({});
});
