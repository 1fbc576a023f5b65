import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = process.env.XYLEM_UNICODE_DATA ?? '/usr/share/unicode';

/** The fields of each line in a file of the Unicode Character Database, if it is installed. */
export function unicodeData(name: string) {
  const path = [name, `${name}.bz2`].map((file) => join(FOLDER, file)).find(existsSync);
  if (!path) {
    process.stderr.write(
      `The tests on ${name} were not run: it is not in ${FOLDER}. ` +
        'Install unicode-data, or name another folder in XYLEM_UNICODE_DATA.\n',
    );
    return undefined;
  }
  const bytes = path.endsWith('.bz2')
    ? execFileSync('bzip2', ['-dc', path], { maxBuffer: 2 ** 26 })
    : readFileSync(path);
  return bytes
    .toString()
    .split('\n')
    .map((line) => line.replace(/#.*/, '').trim())
    .filter((line) => line && !line.startsWith('@'))
    .map((line) => line.split(';').map((field) => field.trim()));
}

/** The text that a field such as `0053 0073` spells. */
export const spelled = (field: string) =>
  String.fromCodePoint(...(field.match(/\w+/g) ?? []).map((hex) => parseInt(hex, 16)));

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
export const bytesOf = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');

export const textFrom = (random, alphabet: readonly string[], longest: number) =>
  Array.from({ length: random.below(longest + 1) }, () => random.pick(alphabet)).join('');

/** Bytes at the edges of what each of the encodings allows. */
const EDGES = bytesOf(
  '00 00 00 01 10 11 41 7f 80 8f 90 9f a0 bf c0 c2 d8 db dc df e0 ed ef f0 f4 f5',
);

export const awkwardBytes = (random) =>
  Uint8Array.from({ length: random.below(14) }, () => random.pick([...EDGES]));
