import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT } from '../../scripts/lib/paths.js';
import { npm, tool } from '../../scripts/lib/run.js';

const folder = mkdtempSync(join(tmpdir(), 'xylem-installed-'));
const env = { ...process.env, XYLEM_SKIP_BUILD: '1' };
const run = ([program, ...args]: string[], cwd = folder) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8' });
const xylem = (...args: string[]) => run([...npm(), 'exec', '--no', '--', 'xylem', ...args]);
const write = (name: string, content: string | Uint8Array) =>
  writeFileSync(join(folder, name), content);

test.beforeAll(() => {
  run([...npm(), 'pack', '--loglevel=error', '--pack-destination', folder], ROOT);
  const [tarball] = readdirSync(folder);
  write('package.json', '{"type": "module"}');
  run([...npm(), 'install', '--no-audit', '--no-fund', '--loglevel=error', `./${tarball}`]);
});
test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('it installs without Electron, and carries what fetches it', () => {
  expect(existsSync(join(folder, 'node_modules/electron'))).toBe(false);
  for (const file of [
    'main/index.js',
    'runtime/electron-runtime.js',
    'runtime/fallback-loader.js',
  ]) {
    expect(existsSync(join(folder, 'node_modules/xylem/out', file)), file).toBe(true);
  }
});

test('the command decodes, validates, formats and queries', () => {
  const doctype = '<!DOCTYPE a [<!ELEMENT a (b)><!ELEMENT b (#PCDATA)>]>';
  write(
    'a.xml',
    Buffer.from(
      `<?xml version="1.0" encoding="windows-1252"?>${doctype}<a><b>\x80</b></a>`,
      'latin1',
    ),
  );
  expect(JSON.parse(xylem('check', '--json', '--validate', 'a.xml'))).toMatchObject({
    wellFormed: true,
    valid: true,
  });
  expect(xylem('format', '--encoding', 'UTF-8', 'a.xml')).toContain('<a>\n  <b>€</b>\n</a>\n');
  expect(xylem('query', 'string(//b)', 'a.xml')).toBe('€\n');
});

test('the library has types, and runs', () => {
  write(
    'use.ts',
    `import { PullParser } from 'xylem';
     import { FileError } from 'xylem/node';
     const names: string[] = [FileError.name];
     for (const token of PullParser.from('<a><b/></a>')) if (token.type === 'elementStart') names.push(token.name);
     // @ts-expect-error The types are real, and not "any".
     if (names.length === 0) PullParser.from(42);
     console.log(names.join());`,
  );
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  run([
    ...tool('typescript', 'tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    ...types,
    'use.ts',
  ]);
  expect(run([process.execPath, 'use.js'])).toBe('FileError,a,b\n');
});
