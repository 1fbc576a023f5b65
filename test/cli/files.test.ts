import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, closeSync, cpSync, linkSync, openSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI } from '../../scripts/lib/paths.js';
import { EXCLUSIVE, holdOpen, isRoot, onWindows } from '../node/support';
import { BROKEN, cliWith, GOOD, jsonLines, TIDY } from './support';

describe('wildcards', () => {
  const tree = () =>
    cliWith({
      'b.xml': GOOD,
      'a.xml': GOOD,
      'c.txt': '',
      '.hidden.xml': GOOD,
      'old [1] (x)/d{1}.xml': GOOD,
      'old [1] (x)/deep/é.xml': GOOD,
    });
  const [D, E] = [join('old [1] (x)', 'd{1}.xml'), join('old [1] (x)', 'deep', 'é.xml')];

  it.each([
    ['*.xml', ['a.xml', 'b.xml']],
    ['?.x?l', ['a.xml', 'b.xml']],
    [join('old [1] (x)', '*.xml'), [D]],
    [join('*(x)', 'd{1}.xml'), [D]],
    [join('*[1]*', '*', '*'), [E]],
    ['**/*.xml', ['a.xml', 'b.xml', E, D]],
    ...(onWindows ? [['A*.XML', ['a.xml']]] : []),
  ])('%s', (wildcard, files) => {
    const { stdout } = tree().xylem(['check', '--json', wildcard as string]);
    expect(jsonLines(stdout).map(({ file }) => file)).toEqual(files);
  });

  it('may be absolute', () => {
    const { xylem, path } = tree();
    expect(xylem(['check', path('a*')]).stdout).toBe(`${path('a.xml')}: well-formed\n`);
  });

  it('that match nothing fail, in their turn', () => {
    const { status, stdout, stderr } = tree().xylem('check --json *.xsd a.xml');
    expect(jsonLines(stdout)).toMatchObject([
      { file: '*.xsd', wellFormed: null },
      { file: 'a.xml' },
    ]);
    expect([status, stderr]).toEqual([2, 'xylem: Cannot read *.xsd: no file matches it.\n']);
  });

  it('count as several files', () => {
    const { xylem, text } = tree();
    expect(xylem('format *.xml -o out').stderr).toContain('several files');
    for (const command of ['stats', 'tokens', 'convert --to json', 'repair --write'])
      expect(xylem(`${command} *.xml`)).toMatchObject({
        status: 2,
        stderr: 'xylem: *.xml matches 2 files, but this command takes one.\n',
      });
    expect(xylem('query count(/*) *.xml').stdout).toBe('a.xml:1\nb.xml:1\n');
    expect(xylem('format a*').stdout).toBe(TIDY);
    expect(xylem('format --write *.xml').status).toBe(0);
    expect([text('a.xml'), text('b.xml'), text('.hidden.xml')]).toEqual([TIDY, TIDY, GOOD]);
  });

  it.skipIf(onWindows)('give way to a file of that very name', () => {
    const { xylem } = cliWith({ '*.xml': GOOD, 'a.xml': BROKEN });
    expect(xylem('check *.xml')).toMatchObject({ status: 0, stdout: '*.xml: well-formed\n' });
  });
});

describe('an input that is also the output', () => {
  /** Runs a command with one of its standard streams redirected to c.xml. */
  function redirected(line: string, content: string, stream: '<' | '>>') {
    const { root, path, text } = cliWith({ 'c.xml': content });
    const fd = openSync(path('c.xml'), stream === '<' ? 'r' : 'a');
    const { status, stderr } = spawnSync(process.execPath, [CLI, ...line.split(' ')], {
      cwd: root,
      stdio: stream === '<' ? [fd, 'pipe', 'pipe'] : ['ignore', fd, 'pipe'],
    });
    closeSync(fd);
    return { status, stderr: stderr.toString(), text: text('c.xml') };
  }

  it.each([
    ['convert - --to json -o c.xml', GOOD, 2, 'would replace it'],
    ['format - -o c.xml', BROKEN, 1, 'left as it is'],
    ['repair - -o c.xml', '{"json": true}', 1, 'left as it is'],
  ])('%s < c.xml', (line, text, status, message) => {
    const stderr = expect.stringContaining(message);
    expect(redirected(line, text, '<')).toEqual({ status, stderr, text });
  });

  it.each(['format', 'repair', 'convert --to json', 'tokens', 'check', 'escape'])(
    '%s c.xml >> c.xml',
    (command) => {
      const stderr = expect.stringContaining('redirected into it');
      expect(redirected(`${command} c.xml`, GOOD, '>>')).toEqual({ status: 2, stderr, text: GOOD });
    },
  );

  it('is known under another name', () => {
    const { xylem, path, text } = cliWith({ 'Bad.xml': BROKEN });
    // Windows ignores case, and elsewhere a hard link has the same effect.
    if (!onWindows) linkSync(path('Bad.xml'), path('BAD.xml'));
    expect(xylem('format Bad.xml -o BAD.xml').stderr).toContain('left as it is');
    expect(xylem('convert Bad.xml --to json -o BAD.xml').stderr).toContain('would replace it');
    expect(text('BAD.xml')).toBe(BROKEN);
  });
});

describe('a closed pipe', () => {
  const LONG = `<a>${'<b>text</b>'.repeat(50_000)}</a>`;
  const LATE_FAULT = LONG.replace(/<\/a>$/, '<b>&</b></a>');

  it.each([
    ['format bad.xml', 1],
    ['tokens bad.xml', 1],
    ['query //b bad.xml', 1],
    ['convert --to ndjson bad.xml', 1],
    ['check good.xml good.xml bad.xml', 1],
    ['check good.xml good.xml none.xml', 2],
    ['repair bad.xml', 0],
    ['format good.xml', 0],
  ])('leaves the status of %s at %i', async (line, status) => {
    const { root } = cliWith({ 'bad.xml': LATE_FAULT, 'good.xml': LONG });
    const child = spawn(process.execPath, [CLI, ...line.split(' ')], {
      cwd: root,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([status, null]);
  });

  it('does so through -o too', () => {
    const { shell } = cliWith({ 'bad.xml': LATE_FAULT });
    expect(shell('"$XYLEM" format bad.xml -o /dev/stdout | head -1')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('bare-ampersand'),
    });
  });

  it('ends the tokens of an input without end', () => {
    const { shell } = cliWith();
    const { stdout } = shell(`(echo '<r>'; yes '<a/>') | "$XYLEM" tokens - | head -1`);
    expect(stdout).toContain('documentStart');
  });
});

it('quotes the old text in a warning, after the file is replaced', () => {
  const { xylem, text } = cliWith({ 'a.xml': '<!DOCTYPE a SYSTEM "no.dtd"><a><b>&x;</b></a>' });
  const { status, stderr } = xylem('format --write a.xml');
  expect([status, stderr]).toEqual([0, expect.stringContaining('<a><b>&x;</b></a>')]);
  expect(text('a.xml')).toContain('<a>\n  <b>');
});

it('says that other hard links keep the old content', () => {
  const { xylem, path, text } = cliWith({ 'a.xml': GOOD });
  linkSync(path('a.xml'), path('b.xml'));
  expect(xylem('format --write a.xml')).toMatchObject({
    status: 0,
    stderr: 'a.xml: warning: it has 1 other hard link, which will keep the old content.\n',
  });
  expect([text('a.xml'), text('b.xml')]).toEqual([TIDY, GOOD]);
});

it.runIf(isRoot)("keeps the owner of another user's file, which only root can give away", () => {
  const { root, path, text, list } = cliWith({ 'a.xml': GOOD });
  // The other user may not be allowed into the checkout, or to where Node is installed.
  const tools = cliWith();
  cpSync(dirname(CLI), tools.root, { recursive: true });
  cpSync(process.execPath, tools.path('node'), { dereference: true });
  for (const folder of [root, tools.root]) chmodSync(folder, 0o777);
  chownSync(path('a.xml'), 1234, 1234);
  chmodSync(path('a.xml'), 0o666);
  const args = [tools.path('xylem.js'), 'format', '--write', 'a.xml'];
  execFileSync(tools.path('node'), args, { cwd: root, uid: 4321, gid: 4321 });
  expect([text('a.xml'), list()]).toEqual([TIDY, ['a.xml']]);
  expect(statSync(path('a.xml'))).toMatchObject({ uid: 1234, gid: 1234, mode: 0o100666 });
});

describe.runIf(onWindows)('a file that another program holds', () => {
  it.each([
    ['shared', 0],
    ['alone', EXCLUSIVE],
  ])('for a moment, %s, is written afterwards', async (_, flags) => {
    const { xylem, path, text, list } = cliWith({ 'a.xml': GOOD });
    await holdOpen(path('a.xml'), 3000, flags);
    expect(xylem('format --write a.xml')).toMatchObject({ status: 0, stderr: '' });
    expect([text('a.xml'), list()]).toEqual([TIDY, ['a.xml']]);
  });

  it('for good is left whole, and the cause is named', async () => {
    const { xylem, path, text, list } = cliWith({ 'a.xml': BROKEN });
    await holdOpen(path('a.xml'), 100_000);
    expect(xylem('repair --write a.xml')).toMatchObject({
      status: 2,
      stderr: 'xylem: Cannot write a.xml: another program is using it.\n',
    });
    expect([text('a.xml'), list()]).toEqual([BROKEN, ['a.xml']]);
  });
});
