import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { missingFrom } from '../../scripts/lib/debian.js';
import { isInstalled } from '../../scripts/lib/dependencies.js';

test('a Debian package counts when installed, under its own or a provided name', () => {
  const listing = [
    'installed xvfb xserver',
    'installed libasound2t64 libasound2 (= 1.2.11), other',
    'config-files xauth ',
  ].join('\n');
  expect(missingFrom(listing, ['xvfb', 'libasound2', 'xauth', 'unzip'])).toEqual([
    'xauth',
    'unzip',
  ]);
});

test('dependencies are installed again when the lock file has moved on', () => {
  const root = fs.mkdtempSync(join(tmpdir(), 'xylem-lock-'));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const write = (path: string, packages: object) =>
    fs.writeFileSync(join(root, path), JSON.stringify({ packages }));

  write('package-lock.json', { '': {}, a: { version: '2' }, b: { version: '1', optional: true } });
  expect(isInstalled(root)).toBe(false);
  fs.mkdirSync(join(root, 'node_modules'));
  write('node_modules/.package-lock.json', { a: { version: '1' } });
  expect(isInstalled(root)).toBe(false);
  write('node_modules/.package-lock.json', { a: { version: '2' } });
  expect(isInstalled(root)).toBe(true);
});

test('the lock file names no registry', () => {
  expect(fs.readFileSync('package-lock.json', 'utf8')).not.toContain('"resolved"');
});
