import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** A public test suite, which is kept outside the project. Undefined where it is not there. */
export function publicSuite<Test>(name: string) {
  const setting = `XYLEM_${name.toUpperCase()}`;
  const folder = resolve(
    process.env[setting] ?? join(import.meta.dirname, '../../../shared', name),
  );
  const list = join(folder, 'tests.json');
  if (existsSync(list)) return { folder, tests: JSON.parse(readFileSync(list, 'utf8')) as Test[] };
  process.stderr.write(
    `The ${name} suite was not run: ${list} is not there. ${setting} names another folder.\n`,
  );
  return undefined;
}

export interface Case {
  file: string;
  kind: 'format' | 'read' | 'error';
  about: string;
  keeps: string[];
  lines: string[];
  xpath: string;
  value: string;
  line: number;
  alsoLine?: number;
  column: number | null;
  mentions: string[];
  count: number;
}

const CASES = join(import.meta.dirname, '../cases');

/** Small files, each modelled on a public bug report about another XML tool. */
export const casesOf = (kind: Case['kind']) =>
  (JSON.parse(readFileSync(join(CASES, 'cases.json'), 'utf8')) as Case[])
    .filter((one) => one.kind === kind)
    .map((one) => ({ ...one, path: join(CASES, one.file) }));
