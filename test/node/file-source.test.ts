import { createReadStream, existsSync, readdirSync, readlinkSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { check, FileError, fromFile, parseDocument, PullParser, scan } from '../../src/node';
import { folderWith } from './support';

const file = (name: string, content: string | Uint8Array) =>
  folderWith({ [name]: content }).path(name);

const DESCRIPTORS = '/proc/self/fd';
const isOpen = (path: string) =>
  readdirSync(DESCRIPTORS).some(
    (fd) => existsSync(join(DESCRIPTORS, fd)) && readlinkSync(join(DESCRIPTORS, fd)) === path,
  );

test('a path, a URL and a handle are read, gzipped or not, and a handle stays open', async () => {
  const path = file('a.xml.gz', gzipSync(Buffer.from('\ufeff<a>é</a>', 'utf16le')));
  const handle = await open(path);
  for (const reference of [path, pathToFileURL(path), handle])
    expect(parseDocument(fromFile(reference)).text).toBe('é');
  expect((await handle.stat()).isFile()).toBe(true);
  await handle.close();
});

test("messages have the file's name", async () => {
  const path = file('bad.xml', '<a>&</a>');
  expect(() => [...PullParser.from(fromFile(path))]).toThrow(`${path}:1:4: `);
  const parser = PullParser.from(createReadStream(path));
  await parser.nextAsync();
  await parser.nextAsync();
  await expect(parser.nextAsync()).rejects.toThrow(`${path}:1:4: `);
  expect(() => check(fromFile(`${path}.none`))).toThrow(FileError);
  expect(() => check(fromFile(folderWith().root))).toThrow(/it is a folder/);
});

test.runIf(process.platform === 'linux')('a file is closed however the reading ends', () => {
  const path = file('large.xml', `<r>${'<a/>'.repeat(200_000)}&${'<a/>'.repeat(200_000)}</r>`);
  const parser = PullParser.from(fromFile(path));
  for (const token of parser) {
    if (token.type !== 'elementStart') continue;
    expect(isOpen(path)).toBe(true);
    break;
  }
  expect(isOpen(path)).toBe(false);
  expect(() => [...parser.reset(fromFile(path))]).toThrow(/starts a reference/);
  expect(isOpen(path)).toBe(false);
  parser.reset(fromFile(path)).next();
  parser.next();
  parser.reset();
  scan(fromFile(path), (_, __, ___, token) => token.stop());
  expect(() => scan(fromFile(path), () => expect.unreachable('thrown'))).toThrow('thrown');
  expect(isOpen(path)).toBe(false);
});

test("a file's DTD is read, but not a string's", () => {
  const dtd = file('a.dtd', '<!ENTITY e "from the DTD">');
  const xml = `<!DOCTYPE a SYSTEM "${dtd}"><a>&e;</a>`;
  const path = file('with-dtd.xml', xml);
  expect(parseDocument(fromFile(path)).text).toBe('from the DTD');
  expect(parseDocument(fromFile(path), { loadExternal: undefined }).text).toBe('&e;');
  expect(parseDocument(xml).text).toBe('&e;');
});
