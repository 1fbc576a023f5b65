import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CLI } from '../../scripts/lib/paths.js';
import { folderWith, onWindows } from '../node/support';
import { BROKEN, GOOD, LARGE } from './support';

/** Loaded before the command, it notes how many workers started and how many files they did. */
const WATCHER = `
  const seen = { workers: 0, files: 0 };
  process.on('worker', (worker) => {
    seen.workers++;
    worker.prependListener('message', ({ type }) => {
      if (type !== 'report') return;
      seen.files++;
      if (process.env.KILLS_WORKERS) worker.terminate();
    });
  });
  process.on('exit', () => require('node:fs').writeFileSync('seen.json', JSON.stringify(seen)));`;

type Files = Record<string, string | Uint8Array>;

/** Standard output and error go to one pipe where they can, so that their order counts too. */
function run(files: Files, args: string[], variables = {}) {
  const folder = folderWith({ ...files, 'watcher.cjs': WATCHER });
  const command = [process.execPath, '-r', './watcher.cjs', CLI, ...args];
  const [program, ...rest] = onWindows ? command : ['sh', '-c', '"$@" 2>&1', 'sh', ...command];
  const { status, stdout, stderr } = spawnSync(program, rest, {
    cwd: folder.root,
    env: { ...process.env, ...variables },
    input: BROKEN,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const written = Object.keys(files).map((name) => folder.bytes(name).toString('latin1'));
  const result = { status, stdout, stderr, written, names: folder.list() };
  return { result, seen: JSON.parse(folder.text('seen.json')) };
}

const rows = (count: number, row: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => row(at)).join('');

const KINDS = [
  `<a>${'<b>text</b>'.repeat(20_000)}</a>`,
  BROKEN,
  gzipSync(GOOD),
  '<!DOCTYPE a [<!ELEMENT a (b)><!ELEMENT b EMPTY>]><a><c/></a>',
  Buffer.from('<?xml version="1.0" encoding="latin1"?><a><b>é</b></a>', 'latin1'),
  '',
];
/** Writing a file takes far longer under Wine. */
const MANY: Files = Object.fromEntries(
  Array.from({ length: onWindows ? 60 : 300 }, (_, at) => [`${at}.xml`, KINDS[at % KINDS.length]]),
);
/** With a file that is named twice, one that is missing, a folder and standard input. */
const ARGUMENTS = ['0.xml', 'absent.xml', '-', '*.xml', '.', '1.xml'];

test.each(['check', 'check --json', 'check --validate', 'format --check', 'format --write'])(
  '%s of many files gives what one thread gives',
  (line) => {
    const args = [...line.split(' '), ...ARGUMENTS];
    const one = run(MANY, [...args, '--threads', '1']);
    const three = run(MANY, [...args, '--threads', '3'], { XYLEM_THREAD_BYTES: '1000000' });
    expect(three.result).toEqual(one.result);
    expect([one.result.status, one.seen.workers]).toEqual([2, 0]);
    expect(three.seen.workers).toBeGreaterThanOrEqual(2);
  },
);

test('workers do some of the files, and the files of one that dies are not lost', () => {
  const files = Object.fromEntries(
    Array.from({ length: 12 }, (_, at) => [`${at}.xml`, `${LARGE}${at % 2 ? '&' : ''}`]),
  );
  const args = ['format', '--check', '*.xml', '--threads'];
  const { result, seen } = run(files, [...args, '2'], { KILLS_WORKERS: '1' });
  expect(seen.files).toBeGreaterThan(0);
  expect(result).toEqual(run(files, [...args, '1']).result);
});

test.each([
  ['check'],
  ['check', '--json'],
  ['query', 'concat(count(//b), //b[last()]/@id, count(//c))'],
  ['convert', '--to', 'ndjson'],
  ['stats', '--json'],
])('%s of one large file gives what one thread gives', (...args) => {
  const faults = ['<c>', '</d>', 'a & b', '<!-- <b></b> -->', '<![CDATA[</b>]]>'];
  const row = (at: number) => `<b id="${at}">é ${at % 50_021 ? '' : faults[at % 5]}</b>\n`;
  const files = {
    'a.xml': `<?xml version="1.0" encoding="UTF-8"?><a>\n${rows(1_300_000, row)}</a>`,
  };
  const one = run(files, [...args, 'a.xml', '--threads', '1']);
  const four = run(files, [...args, 'a.xml', '--threads', '4']);
  expect({ ...four.result, written: [] }).toEqual({ ...one.result, written: [] });
  expect([one.result.status, one.seen.workers, four.seen.workers]).toEqual([1, 0, 3]);
});

test.each([
  'check a.xml',
  'check a.xml b.xml c.xml',
  'format --write a.xml b.xml c.xml',
  'query //b a.xml',
  'convert --to csv a.xml',
  'stats a.xml',
  'repair a.xml',
  'tokens a.xml',
])('%s starts no worker for small files', (line) => {
  const files = { 'a.xml': GOOD, 'b.xml': GOOD, 'c.xml': KINDS[0] };
  const { result, seen } = run(files, [...line.split(' '), '--threads', '4']);
  expect([result.status, seen.workers]).toEqual([0, 0]);
});

test.skipIf(onWindows)('Ctrl-C leaves no temporary file of any thread', async () => {
  const names = Array.from({ length: 16 }, (_, at) => `${at}.xml`).sort();
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, LARGE])));
  const args = [CLI, 'format', '--write', '--threads', '3', ...names];
  const child = spawn(process.execPath, args, { cwd: folder.root, stdio: 'ignore' });
  const ended = once(child, 'exit');
  while (folder.list().length < names.length + 2 && child.exitCode === null) await sleep(1);
  child.kill('SIGINT');
  expect(await ended).toEqual([null, 'SIGINT']);
  expect(folder.list()).toEqual(names);
  for (const name of names) expect(folder.text(name).replace(/\s/g, '') === LARGE).toBe(true);
});
