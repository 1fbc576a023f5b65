import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { filesIn } from '../../src/main/arguments';

const folder = resolve('data');
const inFolder = (...names: string[]) => names.map((name) => resolve(folder, name));

test('skips flags, and the app folder when run from source', () => {
  expect(filesIn(['electron', '--no-sandbox', '.', 'a.xml'], true, folder)).toEqual(
    inFolder('a.xml'),
  );
  expect(filesIn(['xylem', 'a.xml', '--flag', '--', '-b.xml'], false, folder)).toEqual(
    inFolder('a.xml', '-b.xml'),
  );
});

test('takes the file addresses that desktops pass', () => {
  const [path] = inFolder('a b.xml');
  expect(filesIn(['xylem', pathToFileURL(path).href], false, folder)).toEqual([path]);
  expect(filesIn(['xylem', 'file:///100%.xml'], false, folder)).toEqual(
    inFolder('file:///100%.xml'),
  );
});
