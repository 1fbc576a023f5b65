import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { scan, scanAsync, type Source } from '../../../../src/core';
import { mutated, oddDocument } from '../../../support/documents';
import { bytesOf, inChunks } from '../../../support/parse';
import { seeded } from '../../../support/random';

/** With neighbours of one kind joined, since text may come in parts. */
function stripped(source: Source) {
  const runs: [string, string][] = [];
  scan(
    source,
    (kind, _, __, token) => {
      if (runs.at(-1)?.[0] === kind) runs.at(-1)![1] += token.source();
      else runs.push([kind, token.source()]);
    },
    { stripWhitespace: true },
  );
  return runs;
}

test('the calls cover every byte in order, however bad the markup', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const bytes = bytesOf(mutated(random, oddDocument(random)));
    const offsets: number[] = [];
    const ends = [0];
    const options = { stripWhitespace: seed % 2 === 0, encoding: 'UTF-8' };
    const { stoppedEarly } = scan(
      inChunks(bytes, [1 + random.below(40)]),
      (_, offset, length) => {
        offsets.push(offset);
        ends.push(offset + length);
      },
      options,
    );
    expect([...offsets, stoppedEarly ? ends.at(-1) : bytes.length]).toEqual(ends);
  }
});

test.each([1, 300_000])(
  'only the ends of a text are ignorable, with runs of %i spaces',
  (count) => {
    const gap = ' '.repeat(count);
    expect(stripped(inChunks(`<a>${gap}x${gap}y${gap}</a>`, [count]))).toEqual([
      ['startTag', '<a>'],
      ['ignorableWhitespace', gap],
      ['text', `x${gap}y`],
      ['ignorableWhitespace', gap],
      ['endTag', '</a>'],
    ]);
  },
);

test('details are found on demand, and stop ends the parse and the stream', async () => {
  const stream = Readable.from(['<a>\n <b k=1 j="&lt;"/>x&amp;<c/>', '<d/></a>']);
  const seen: unknown[] = [];
  await scanAsync(stream, (kind, _, __, token) => {
    seen.push([
      kind,
      token.name,
      token.depth,
      token.line,
      token.column,
      token.attributes().get('j') ?? token.text(),
    ]);
    if (token.name === 'c') token.stop();
  });
  expect(seen).toEqual([
    ['startTag', 'a', 0, 1, 1, ''],
    ['text', '', 1, 1, 4, '\n '],
    ['emptyTag', 'b', 1, 2, 2, '<'],
    ['text', '', 1, 2, 19, 'x&'],
    ['emptyTag', 'c', 1, 2, 25, ''],
  ]);
  expect(stream.destroyed).toBe(true);
});
