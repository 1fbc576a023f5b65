import { expect, test } from 'vitest';
import { cliWith, jsonLines } from './support';

test.each([
  ['upper --locale de', 'straße', 'STRASSE'],
  ['lower --locale tr_TR.UTF-8', 'DIŞ İ\r\n', 'dış i\r\n'],
  ['title --locale en', "don't PANIC", "Don't Panic"],
  ['fold', 'Maße', 'masse'],
  ['nfc', 'e\u0301ﬁ', 'éﬁ'],
  ['nfd', 'éﬁ', 'e\u0301ﬁ'],
  ['nfkc', 'e\u0301ﬁ', 'éfi'],
  ['nfkd', 'éﬁ', 'e\u0301fi'],
  ['inspect', '', ''],
])('text %s', (line, input, stdout) => {
  expect(cliWith().xylem(`text ${line}`, input)).toMatchObject({ status: 0, stdout, stderr: '' });
});

test.each([
  ['LANG=tr_TR.UTF-8', 'upper', 'İI'],
  ['LANG=en_US.UTF-8 LC_CTYPE=tr_TR', 'upper', 'İI'],
  ['LANG=tr_TR.UTF-8 LC_ALL=C', 'upper', 'II'],
  ['LC_ALL=tr_TR.UTF-8', 'upper --locale en', 'II'],
  ['LC_ALL=tr_TR.UTF-8', 'fold', 'ii'],
  ['LANG=no-such+locale', 'upper', 'II'],
])('with %s, text %s', (settings, line, stdout) => {
  const command = `env -u LC_ALL -u LC_CTYPE ${settings} node "$XYLEM" text ${line} a.txt`;
  expect(cliWith({ 'a.txt': 'iI' }).shell(command)).toMatchObject({ status: 0, stdout });
});

test('inspect lists characters, and none of them reaches the terminal', () => {
  expect(cliWith().xylem('text inspect', '日\x1b\u202e\ne\u0301').stdout.split('\n')).toEqual([
    'place     char  code      category  UTF-8        XML         name',
    '1:1       日    U+65E5    Lo        E6 97 A5     &#x65E5;    CJK UNIFIED IDEOGRAPH-65E5',
    '1:2       ␛     U+001B    Cc        1B           forbidden   ESCAPE  [invisible]',
    '1:3             U+202E    Cf        E2 80 AE     &#x202E;    RIGHT-TO-LEFT OVERRIDE  [invisible]',
    '1:4       ␊     U+000A    Cc        0A           &#xA;       LINE FEED',
    '2:1       e     U+0065    Ll        65           &#x65;      LATIN SMALL LETTER E  [not NFC]',
    '2:2       ◌\u0301     U+0301    Mn        CC 81        &#x301;     COMBINING ACUTE ACCENT  [not NFC]',
    '',
  ]);
});

test('inspect --json gives the same characters back, escaped', () => {
  const text = 'a\r\n\x1b\x9b\u202e';
  const { stdout } = cliWith().xylem('text inspect --json', text);
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  const rows = jsonLines(stdout);
  expect(rows.map((row) => row.character).join('')).toBe(text);
  expect(rows[3]).toMatchObject({ line: 2, column: 1, name: 'ESCAPE', reference: null });
});

test.each([
  ['text shout', 'upper, lower'],
  ['text upper --locale turkish', 'language tag'],
  ['text upper --json', 'only with inspect'],
  ['text upper missing.txt', 'missing.txt'],
  ['text upper latin.txt', '--input-encoding'],
])('%s is refused', (line, mention) => {
  const result = cliWith({ 'latin.txt': Buffer.from('caf\xe9', 'latin1') }).xylem(line, '');
  expect(result).toMatchObject({ status: 2, stdout: '' });
  expect(result.stderr).toContain(mention);
});

test('a byte order mark is kept, and listed', () => {
  const { xylem } = cliWith();
  expect(xylem('text title', '\ufeffoak').stdout).toBe('\ufeffOak');
  expect(xylem('text inspect', '\ufeffa').stdout).toMatch(/1:1 .*U\+FEFF.*\n1:1 .*U\+0061/);
});

// V8 stops optimising regular expressions in a process that has compiled very many.
test.each([
  ['title', 'A'],
  ['fold', 'a'],
])('text %s copes with one huge word where V8 does not optimise', (operation, initial) => {
  const rest = 'a'.repeat(10_000_000);
  const { shell } = cliWith({ 'in.txt': `a${rest}`, 'expected.txt': initial + rest });
  const command = `node --no-regexp-optimization "$XYLEM" text ${operation} in.txt`;
  expect(shell(`${command} | cmp - expected.txt`)).toMatchObject({ status: 0, stderr: '' });
});
