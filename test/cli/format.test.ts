import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CLI } from '../../scripts/lib/paths.js';
import { saved } from '../core/encoding/support';
import { onWindows } from '../node/support';
import { BROKEN, cliWith, GOOD, LARGE, TIDY } from './support';

it.each([
  ['', TIDY],
  [' --indent tab --eol crlf', '<a>\r\n\t<b>é</b>\r\n</a>\r\n'],
  [' --indent=4', '<a>\n    <b>é</b>\n</a>\n'],
  [' --minify', `${GOOD}\n`],
  [' --preserve x,a', `${GOOD}\n`],
  [' --bom', `\uFEFF${TIDY}`],
])('formats standard input with%s', (flags, stdout) => {
  expect(cliWith().xylem(`format -${flags}`, GOOD)).toMatchObject({
    status: 0,
    stdout,
    stderr: '',
  });
});

it.each([
  ['[*.xml]\nindent_style = tab', '', '<a>\n\t<b/>\n\n\t<c/>\n</a>'],
  [
    '[*.{xml,svg}]\nindent_size = 1\ninsert_final_newline = true',
    '',
    '<a>\n <b/>\n\n <c/>\n</a>\n',
  ],
  ['[*.js]\nindent_style = tab', '', '<a>\n   <b/>\n\n   <c/>\n</a>'],
  ['[*]\nindent_style = tab', ' --indent 2', '<a>\n  <b/>\n\n  <c/>\n</a>'],
])('keeps the style under the .editorconfig %j%s', (config, flags, stdout) => {
  const files = { '.editorconfig': config, 'a.xml': '<a>\n   <b/>\n\n   <c/></a>' };
  const result = cliWith(files).xylem(`format a.xml --keep-style${flags}`);
  expect(result).toMatchObject({ status: 0, stdout, stderr: '' });
});

it('says so if the .editorconfig cannot be read', () => {
  const files = { '.editorconfig': Buffer.from('# café', 'latin1'), 'a.xml': GOOD };
  const { status, stderr } = cliWith(files).xylem('format a.xml --keep-style');
  expect(stderr).toMatch(/Cannot read the \.editorconfig .* not in UTF-8/);
  expect(status).toBe(2);
});

it('does its best on a broken file, and exits 1', () => {
  const { status, stdout, stderr } = cliWith({ 'a.xml': BROKEN }).xylem('format a.xml');
  expect(stdout).toBe('<a>\n  <b>salt & pepper</b>\n</a>\n');
  expect(stderr).toMatch(/^a\.xml:2:9: error/);
  expect(status).toBe(1);
});

it('writes every good file in place, and leaves a broken one alone', () => {
  const { xylem, text, list } = cliWith({ 'bad.xml': BROKEN, 'good.xml': GOOD });
  expect(xylem('format --write bad.xml good.xml').status).toBe(1);
  expect(xylem('format bad.xml -o bad.xml').stderr).toContain('bad.xml was left as it is');
  expect([text('bad.xml'), text('good.xml')]).toEqual([BROKEN, TIDY]);
  expect(list()).toEqual(['bad.xml', 'good.xml']);
});

it('lists the files that would change', () => {
  const { xylem } = cliWith({
    'flat.xml': GOOD,
    'tidy.xml': TIDY,
    'wide.xml.gz': gzipSync(saved(`\uFEFF${TIDY}`, 'UTF-16BE')),
  });
  expect(xylem('format --check tidy.xml wide.xml.gz')).toMatchObject({ status: 0, stdout: '' });
  expect(xylem('format --check flat.xml tidy.xml')).toMatchObject({
    status: 1,
    stdout: 'flat.xml: not formatted\n',
  });
  expect(xylem('format --check tidy.xml --encoding UTF-16').status).toBe(1);
});

it('prints nothing where a character cannot be written', () => {
  const result = cliWith().xylem('format - --encoding ascii', '<é/>');
  expect(result).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('U+00E9'),
  });
});

describe.skipIf(onWindows)('among other programs', () => {
  it('writes to /dev/stdout, and keeps what is already there', () => {
    const { shell, text } = cliWith({ 'a.xml': GOOD, log: 'before\n' });
    expect(shell('"$XYLEM" format a.xml -o /dev/stdout >> log').status).toBe(0);
    expect(text('log')).toBe(`before\n${TIDY}`);
  });

  it.each(['format a.xml', 'format a.xml -o /dev/stdout', 'tokens a.xml'])(
    'ends %s quietly at a closed pipe',
    (line) => {
      const { shell } = cliWith({ 'a.xml': LARGE });
      expect(shell(`"$XYLEM" ${line} | head -n 1`)).toMatchObject({ status: 0, stderr: '' });
    },
  );

  it('keeps the original when a write fails', () => {
    const { shell, list, text } = cliWith({ 'a.xml': LARGE });
    const result = shell(`trap '' XFSZ; ulimit -f 100; "$XYLEM" format --write a.xml`);
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^xylem: Cannot write a\.xml: .*larger/),
    });
    expect(list()).toEqual(['a.xml']);
    expect(text('a.xml') === LARGE).toBe(true);
  });

  async function interrupted(signal: NodeJS.Signals) {
    const cli = cliWith({ 'a.xml': `<r>${LARGE.repeat(10)}</r>` });
    const child = spawn(process.execPath, [CLI, 'format', '--write', cli.path('a.xml')]);
    const ended = once(child, 'exit');
    while (cli.list().length < 2 && child.exitCode === null) await setTimeout(2);
    child.kill(signal);
    expect(await ended).toEqual([null, signal]);
    expect(cli.bytes('a.xml').length).toBe(LARGE.length * 10 + 7);
    return cli;
  }

  it('leaves nothing behind on Ctrl-C', async () => {
    expect((await interrupted('SIGINT')).list()).toEqual(['a.xml']);
  });

  it('removes at the next save what a killed one left', async () => {
    const { xylem, list } = await interrupted('SIGKILL');
    expect(list()).toHaveLength(2);
    expect(xylem('format - -o a.xml', GOOD).status).toBe(0);
    expect(list()).toEqual(['a.xml']);
  });
});
