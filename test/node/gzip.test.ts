import { crc32, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { check } from '../../src/core';
import { finish } from '../../src/core/job';
import { checkInput } from '../../src/node/jobs/check-input';
import { fromFile } from '../../src/node/resources/file-source';
import { gunzip } from '../../src/node/resources/gzip';
import { inChunks } from '../support/parse';
import { validate } from './schemas/support';
import { folderWith } from './support';

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

function expand(bytes, size = Infinity) {
  const parts: Buffer[] = [];
  const steps = gunzip(inChunks(bytes, [size]), 'a.gz');
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return [Buffer.concat(parts).toString(), step.value];
    parts.push(Buffer.from(step.value));
  }
}

/** With an extra field, a name, a comment and a checksum in its header. */
function withFullHeader(text) {
  const header = join([0x1f, 0x8b, 8, 30, 0, 0, 0, 0, 0, 3, 2, 0, 7, 0], 'a.xml\0note\0');
  const checksum = crc32(header);
  return join(header, [checksum & 0xff, (checksum >> 8) & 0xff], gzipSync(text).subarray(10));
}

test.each([
  ['', 0],
  ['\0\0\0', 0],
  ['\n', 1],
  ['\x1f', 1],
  ['\0\0--boundary--', 14],
])('members are joined, and %j after them is counted, wherever chunks split', (tail, count) => {
  const bytes = join(gzipSync('<a>'), gzipSync(''), withFullHeader('é</a>'), tail);
  for (let size = 1; size <= bytes.length; size++)
    expect(expand(bytes, size)).toEqual(['<a>é</a>', count]);
});

test('a member that is cut anywhere, or damaged, is an error', () => {
  const bytes = withFullHeader('<a>text</a>');
  for (let end = 2; end < bytes.length; end++)
    expect(() => expand(join(gzipSync('<!---->'), bytes.subarray(0, end)))).toThrow('cut off');
  for (const at of [2, 15, 27, bytes.length - 6, bytes.length - 1])
    expect(() => expand(bytes.map((byte, index) => (index === at ? byte ^ 0x06 : byte)))).toThrow(
      'damaged',
    );
});

test('bytes after the stream get a warning, and the document is read', async () => {
  const files = { 'doc.xml': join(gzipSync('<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>'), '\r\n') };
  const folder = folderWith(files);
  const findings = {
    errorCount: 0,
    diagnostics: [{ code: 'bytes-after-gzip', message: expect.stringContaining('2 bytes') }],
  };
  expect(finish(checkInput(folder.open('doc.xml')))).toMatchObject(findings);
  expect(check(fromFile(folder.path('doc.xml')))).toMatchObject(findings);
  expect((await validate(files)).verdict).toBe('valid');
});
