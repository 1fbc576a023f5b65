// Files as users meet them, and the least that a right answer to each shows.
// To add cases, put their files in test/field, with a table beside them: NAME.json.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cliWith } from './support';

const FOLDER = new URL('../field/', import.meta.url);
const files = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]),
);

interface Case {
  file: string;
  about: string;
  /** `{}` stands for the file. */
  args: string[];
  /** Text is looked for in both outputs, in any case. `line` is that of the first error. */
  test: {
    exit?: number;
    errorCount?: number;
    line?: number;
    contains?: string[];
    containsAny?: string[];
    lacks?: string[];
  };
}

const cases = Object.keys(files)
  .filter((name) => name.endsWith('.json'))
  .flatMap((name): Case[] => JSON.parse(files[name].toString()));

test.each(cases)('$file: $about', ({ file, args, test: wanted }) => {
  const { status, stdout, stderr } = cliWith(files).xylem(
    args.map((arg) => arg.replace('{}', file)),
  );
  const output = (stdout + stderr).toLowerCase();
  const errorLines = [...output.matchAll(/:(\d+):\d+: error\[/g)].map(([, line]) => Number(line));
  const has = (text: string) => output.includes(text.toLowerCase());

  if (wanted.exit !== undefined) expect(status, output).toBe(wanted.exit);
  if (wanted.errorCount !== undefined) expect(errorLines, output).toHaveLength(wanted.errorCount);
  if (wanted.line !== undefined) expect(errorLines[0], output).toBe(wanted.line);
  for (const text of wanted.contains ?? []) expect(output).toContain(text.toLowerCase());
  if (wanted.containsAny) expect(wanted.containsAny.some(has), output).toBe(true);
  for (const text of wanted.lacks ?? []) expect(output).not.toContain(text.toLowerCase());
});
