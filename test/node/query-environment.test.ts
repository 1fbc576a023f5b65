import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { finish } from '../../src/core/job';
import { evaluateXPath } from '../../src/core/xpath/evaluate';
import { fromFile, localFiles, query } from '../../src/node';
import { indexInput } from '../../src/node/jobs/index-input';
import { openInput } from '../../src/node/resources/input';
import { queryEnvironment } from '../../src/node/resources/query-environment';
import { folderWith, onWindows } from './support';

const latin1 = (text) => Buffer.from(text, 'latin1');

function beside(files = {}) {
  const { root } = folderWith({ 'main.xml': '<r><o c="2"/><o c="1"/></r>', ...files });
  const main = join(root, 'main.xml');
  const run = (expression, variables = {}) => {
    try {
      return query(fromFile(main), expression, { files: localFiles, variables });
    } catch ({ code, message }) {
      return `${code} ${message}`;
    }
  };
  return { root, main, run };
}

test('a join reads a document beside the queried one, in any encoding and gzipped', () => {
  const xml = '<?xml version="1.0" encoding="ISO-8859-1"?><l><c id="1">Zoë</c><c id="2">Al</c></l>';
  const { run } = beside({ 'my list.xml.gz': gzipSync(latin1(xml)) });
  expect(run('for $o in //o return doc("my list.xml.gz")//c[@id = $o/@c]')).toEqual(['Al', 'Zoë']);
});

test('every spelling of an address gives the same nodes', () => {
  const { main, run } = beside();
  const test = 'every $uri in ("", "./x/../m%61in.xml", $url) satisfies doc($uri) is /';
  expect(run(test, { url: pathToFileURL(main).href })).toBe(true);
});

test('without localFiles, a query reads no file', () => {
  const { main } = beside();
  const options = { variables: { url: pathToFileURL(main).href } };
  for (const source of [fromFile(main), '<a/>']) {
    const test = 'doc-available($url) or unparsed-text-available($url)';
    expect(query(source, test, options)).toBe(false);
    expect(() => query(source, 'doc($url)', options)).toThrow('may not read files');
  }
  expect(query('<a/>', 'count(doc($url)//o)', { ...options, files: localFiles })).toBe(2);
});

test('a document that cannot be read says why', () => {
  const { run } = beside({
    'bad.xml': '<a>\n <b></a>',
    'cut.gz': gzipSync('<a/>').subarray(0, 15),
  });
  expect(run('doc("bad.xml")')).toMatch(/^FODC0002 .*bad\.xml:2:2: <b> is never closed$/);
  expect(run('doc("cut.gz")')).toMatch(/^FODC0002 cannot read "cut.gz": its gzip data is cut off/);
  expect(run('doc("none.xml")')).toMatch(/^FODC0002 .*there is no file .*none\.xml$/);
  expect(run('doc(".")')).toMatch(/^FODC0002 .*it is a folder/);
  expect(run('doc-available("bad.xml")')).toBe(false);
});

test.each([
  'http://host.invalid/a.xml',
  'file://host.invalid/share/a.xml',
  'file:////host.invalid/share/a.xml',
  '//host.invalid/share/a.xml',
  '\\\\host.invalid\\share\\a.xml',
])('%s is refused', (uri) => {
  const { run } = beside();
  for (const name of ['doc', 'collection', 'unparsed-text', 'json-doc'])
    expect(run(`${name}($uri)`, { uri })).toContain('not the address of a local file');
});

test.skipIf(onWindows)('a pipe is refused, not waited for', () => {
  const { root, run } = beside();
  spawnSync('mkfifo', [join(root, 'pipe.xml')]);
  for (const name of ['doc', 'unparsed-text'])
    expect(run(`${name}("pipe.xml")`)).toContain('a device or a pipe');
  expect(run('count(collection("."))')).toBe(1);
});

test('a folder is a collection of its XML files, or of those that are selected', () => {
  const { run } = beside({
    'd/b.xml': '<b/>',
    'd/a#1.xml.gz': gzipSync('<a/>'),
    'd/.hidden.xml': '<h/>',
    'd/c.svg': '<svg/>',
    'd/e/f.svg': '<f/>',
  });
  expect(run('collection("d") ! name(*)')).toEqual(['a', 'b']);
  expect(run('collection("d/?select=*.svg;recurse=yes") ! name(*)')).toEqual(['svg', 'f']);
  expect(run('collection("d?colour=red")')).toMatch(/^FODC0002 .*"colour=red" is not known/);
});

test('text is read as UTF-8 unless a mark or the caller says otherwise', () => {
  const { run } = beside({
    'old.txt': latin1('é\r\n\nb\n'),
    'wide.json': Buffer.from('\uFEFF{"k":"é"}', 'utf16le'),
    'lines.gz': gzipSync('é'),
  });
  expect(run('unparsed-text-lines("old.txt", "latin1")')).toEqual(['é', '', 'b']);
  expect(run('unparsed-text("old.txt")')).toMatch(/^FOUT1190 .*not UTF-8/);
  expect(run('json-doc("wide.json")?k || unparsed-text("lines.gz")')).toBe('éé');
});

function resultsWith(main, expression) {
  const input = openInput({ bytes: Buffer.from('<r/>'), name: 'a' });
  const { reader } = finish(indexInput(input));
  const environment = queryEnvironment(main);
  return { ...environment, items: finish(evaluateXPath(reader, expression, environment)).items };
}

test.runIf(process.platform === 'linux')('files do not stay open', () => {
  const large = gzipSync(`<a>${' '.repeat(17e6)}z</a>`);
  const { main } = beside({ 'a.xml': '<a>1</a>', 'b.xml.gz': gzipSync('<b>2</b>'), 'z.gz': large });
  const openFiles = () => readdirSync('/proc/self/fd').length;
  const before = openFiles();
  const small = resultsWith(main, 'collection(".")/(a | b)');
  expect(openFiles()).toBeLessThanOrEqual(before);
  expect(small.items.texts()).toEqual(['1', '2']);
  const { items, close } = resultsWith(main, 'normalize-space(doc("z.gz"))');
  expect(items.texts()).toEqual(['z']);
  close();
  expect(openFiles()).toBeLessThanOrEqual(before);
});

test('a file that changes while it is in use is not misread', () => {
  const { root, main } = beside({ 'a.xml': '<a>1</a>' });
  const { items } = resultsWith(main, 'doc("a.xml")');
  writeFileSync(join(root, 'a.xml'), '<other>22</other>');
  expect(() => items.texts()).toThrow('changed by another program');
});
