import { expect, test } from 'vitest';
import type { ByteSource } from '../../../src/core/text/byte-source';
import { finish } from '../../../src/core/job';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { buildIndex } from '../../../src/core/index/index-builder';

const LINE_BYTES = 4096;
const LINES = 1_100_000;

/** A head, then the same line of text over and over, then a tail: 4.5 GB that take no room. */
function longSource(head: Buffer, tail: Buffer): ByteSource {
  const lines = Buffer.from(`${'x'.repeat(LINE_BYTES - 1)}\n`.repeat(64));
  const tailStart = head.length + LINES * LINE_BYTES;
  const partAt = (offset: number) => {
    if (offset < head.length) return head.subarray(offset);
    if (offset >= tailStart) return tail.subarray(offset - tailStart);
    return lines.subarray((offset - head.length) % LINE_BYTES).subarray(0, tailStart - offset);
  };
  return {
    size: tailStart + tail.length,
    read(target, offset) {
      let filled = 0;
      for (let count = 1; count > 0; filled += count)
        count = partAt(offset + filled).copy(target, filled);
      return filled;
    },
  };
}

test('offsets, lines and rows are right past 4 GB', () => {
  const source = longSource(
    Buffer.from('<all><long>'),
    Buffer.from('</long><last k="v">a & b</last></all>'),
  );
  const { index, findings } = finish(buildIndex(source));
  const reader = new DocumentReader(index, source);
  const last = source.size - '<last k="v">a & b</last></all>'.length;

  expect(findings.diagnostics).toMatchObject([
    { code: 'bare-ampersand', offset: last + 14, line: LINES + 1, column: 22 },
  ]);
  expect([index.start(3), index.end(2), index.end(1), index.rowAt(last + 14)]).toEqual([
    last,
    last,
    source.size,
    3,
  ]);
  expect(reader.startTag(3).attributes).toMatchObject([{ name: 'k', value: 'v', from: last + 6 }]);
  expect(reader.lines.offsetOf(LINES + 1, 8)).toBe(last);
});
