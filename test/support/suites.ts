import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Public test suites are kept outside the project. Undefined, with a notice, where this one is not there. */
function locate(name: string, usualPath: string, file = '') {
  const setting = `XYLEM_${name.toUpperCase()}`;
  const path = resolve(
    process.env[setting] ?? join(import.meta.dirname, '../../../shared', usualPath),
  );
  if (existsSync(join(path, file))) return path;
  process.stderr.write(
    `The ${name} suite was not run: ${join(path, file)} is not there. ${setting} names another place.\n`,
  );
  return undefined;
}

/** A suite whose tests are listed in its tests.json. */
export function publicSuite<Test>(name: string) {
  const folder = locate(name, name, 'tests.json');
  if (!folder) return undefined;
  return { folder, tests: JSON.parse(readFileSync(join(folder, 'tests.json'), 'utf8')) as Test[] };
}

/** Unpacks a suite's archive into a new folder, which the caller removes. */
export function unpackedSuite(name: string) {
  const archive = locate(name, `suites/${name}.tar.xz`);
  if (!archive) return undefined;
  const folder = mkdtempSync(join(tmpdir(), `xylem-${name}-`));
  execFileSync('tar', ['-xf', archive, '-C', folder, '--strip-components=1']);
  return folder;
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
