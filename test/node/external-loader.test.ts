import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { localLoader } from '../../src/node/resources/external-loader';
import { folderWith, onWindows } from './support';

function setUp() {
  const folder = folderWith({
    'my dtd/a.dtd': Buffer.from('\uFEFF<!-- é -->', 'utf16le'),
    'my dtd/b.ent': Buffer.from('<?xml encoding="ISO-8859-1"?>\xe9', 'latin1'),
    '100%.ent': 'all',
    'bad.ent': Buffer.from('caf\xe9', 'latin1'),
  });
  const loader = localLoader(folder.path('doc.xml'));
  const load = (systemId: string, base?: string) => loader({ systemId, publicId: undefined, base });
  return { folder, load };
}

it('reads a path, a percent-escaped name and a file: URL alike', () => {
  const { folder, load } = setUp();
  const location = folder.path('my dtd/a.dtd');
  const url = pathToFileURL(location).href;
  for (const name of ['my dtd/a.dtd', 'my%20dtd/a.dtd', 'file:my%20dtd/a.dtd', location, url]) {
    expect(load(name)).toEqual({ text: '<!-- é -->', location });
  }
  expect(load('100%.ent')).toMatchObject({ text: 'all' });
});

it('resolves against the file that holds the reference, and honours its label', () => {
  const { folder, load } = setUp();
  const text = '<?xml encoding="ISO-8859-1"?>é';
  expect(load('b.ent', folder.path('my dtd/a.dtd'))).toMatchObject({
    text,
    encodingFault: undefined,
  });
});

it('reports bytes that do not fit', () => {
  expect(setUp().load('bad.ent')).toMatchObject({
    text: 'café',
    encodingFault: expect.any(String),
  });
});

it.each([
  'http://localhost/a.dtd',
  'urn:x:a',
  '//localhost/share/a',
  '\\\\localhost\\a',
  'file:////localhost/a',
  '%2F%2Flocalhost/a',
])('refuses %s', (name) =>
  expect(setUp().load(name)).toEqual({ refused: 'it is a remote address' }),
);

it('says why a local name was not read', () => {
  const { load } = setUp();
  expect(load('none.dtd')).toEqual({ refused: 'there is no such file' });
  expect(load('my dtd')).toEqual({ refused: 'it is a folder' });
});

it.skipIf(onWindows)('never opens a pipe', () => {
  const { folder, load } = setUp();
  execFileSync('mkfifo', [folder.path('pipe')]);
  expect(load('pipe')).toEqual({ refused: expect.stringContaining('not a regular file') });
});
