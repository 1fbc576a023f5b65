import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { electronRuntime } from '../../scripts/electron-runtime.js';
import { requireChecksum } from '../../scripts/lib/checksum.js';
import { fallbackBuilds } from '../../scripts/lib/fallback-electron.js';

// Installers that stand in for the electron package's, so that no test needs the network.
const INSTALLS = `fs.mkdirSync('dist'); fs.writeFileSync('dist/electron', '');
  fs.writeFileSync('path.txt', 'electron');`;
const IS_REFUSED = `console.error('TypeError: fetch failed'); process.exit(1);`;
const HANGS = 'setInterval(() => {}, 1000);';

let folder: string;
let said: string[];

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'xylem-runtime-'));
  fs.writeFileSync(join(folder, 'package.json'), '{"version":"45.0.0"}');
  said = [];
  vi.spyOn(console, 'error').mockImplementation((line) => said.push(line));
});

afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(folder, { recursive: true });
});

function build(source: string, version: string, overrides = {}) {
  const fetch = vi.fn((scratch: string) => {
    fs.mkdirSync(join(scratch, 'dist'));
    return join(scratch, 'dist');
  });
  return { source, version, isWithinReach: () => true, fetch, ...overrides };
}

function runtime(installer: string, options = {}) {
  const preamble = `const fs = require('fs'); process.chdir(__dirname);
    if (fs.existsSync('path.txt')) process.exit(); fs.appendFileSync('attempts', '.');`;
  fs.writeFileSync(join(folder, 'install.js'), preamble + installer);
  const cache = join(folder, 'cache');
  const builds = [build('here', '1.0.0')];
  return electronRuntime({
    electronPackage: folder,
    cache,
    allowFallback: true,
    builds,
    ...options,
  });
}

const attempts = () => fs.readFileSync(join(folder, 'attempts'), 'utf8').length;

test('takes the official Electron where it can be downloaded', async () => {
  expect(await runtime(INSTALLS)).toMatchObject({
    executablePath: join(folder, 'dist/electron'),
    version: '45.0.0',
    isFallback: false,
  });
});

test('falls back, and says why and how to forbid it', async () => {
  expect(await runtime(IS_REFUSED)).toMatchObject({ isFallback: true });
  expect(said.at(-1)).toMatch(/fetch failed.*third-party.*XYLEM_NO_FALLBACK/);
});

test('gives up on a download that brings nothing', async () => {
  expect(await runtime(HANGS, { timeoutMs: 200 })).toMatchObject({ isFallback: true });
  expect(said.at(-1)).toContain('nothing arrived');
});

test('two runs at once try the download only once', async () => {
  const [first, second] = await Promise.all([runtime(IS_REFUSED), runtime(IS_REFUSED)]);
  expect(first).toEqual(second);
  expect(attempts()).toBe(1);
});

test('remembers a failure for a day', async () => {
  await runtime(IS_REFUSED);
  expect(await runtime(INSTALLS)).toMatchObject({ isFallback: true });
  const twoDaysAgo = new Date(Date.now() - 48 * 3600 * 1000);
  fs.utimesSync(join(folder, 'cache/electron-download-failed'), twoDaysAgo, twoDaysAgo);
  expect(await runtime(INSTALLS)).toMatchObject({ isFallback: false });
});

test('with the fallback forbidden, tries again and then fails', async () => {
  await runtime(IS_REFUSED);
  await expect(runtime(IS_REFUSED, { allowFallback: false })).rejects.toThrow('ELECTRON_MIRROR');
  expect(attempts()).toBe(2);
});

test('prefers the build from conda-forge, unless a source is named', () => {
  const sources = (named: string) => fallbackBuilds(named).map(({ source }) => source);
  expect(sources('')).toEqual(['conda-forge', 'npm']);
  expect(sources('npm')).toEqual(['npm']);
  expect(() => sources('pip')).toThrow('must be conda-forge or npm');
});

test('fetches the first build once, and no other', async () => {
  const builds = [build('first', '2.0.0'), build('second', '1.0.0')];
  await runtime(IS_REFUSED, { builds });
  expect(await runtime(IS_REFUSED, { builds })).toMatchObject({ version: '2.0.0' });
  expect(builds.map(({ fetch }) => fetch.mock.calls.length)).toEqual([1, 0]);
  expect(said.at(-1)).toContain('Electron 2.0.0, from first');
});

test.each([
  ['is out of reach', { isWithinReach: () => false }],
  ['fails', { fetch: () => Promise.reject(new Error('no such package')) }],
])('takes the next build where one %s, and leaves nothing of it', async (_, overrides) => {
  const builds = [build('first', '2.0.0', overrides), build('second', '1.0.0')];
  expect(await runtime(IS_REFUSED, { builds })).toMatchObject({ version: '1.0.0' });
  expect(fs.readdirSync(join(folder, 'cache')).filter((name) => name.includes('2.0'))).toEqual([]);
});

test('gives both causes where no build can be fetched', async () => {
  const builds = [build('only', '1.0.0', { fetch: () => Promise.reject(new Error('offline')) })];
  await expect(runtime(IS_REFUSED, { builds })).rejects.toThrow(/fetch failed.*offline/);
});

test('refuses an archive with another checksum', async () => {
  const archive = join(folder, 'runtime.zip');
  const checksumOfAbc = 'sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=';
  fs.writeFileSync(archive, 'abc');
  await requireChecksum(archive, checksumOfAbc);
  fs.writeFileSync(archive, 'abd');
  await expect(requireChecksum(archive, checksumOfAbc)).rejects.toThrow(
    'runtime.zip does not have',
  );
});
