import { lstatSync } from 'node:fs';
import { join, sep } from 'node:path';
import { ifPossible } from '../node/file-error';
import { XML_EXTENSIONS } from '../node/resources/xml-extensions';

const ON_WINDOWS = process.platform === 'win32';
/** The folders before the first wildcard. The "?" of Windows' long paths, `\\?\`, is none. */
const FIXED_START = ON_WINDOWS ? /^(?:\\\\\?\\)?(?:[^*?]*[\\/]|[a-z]:)?/i : /^(?:[^*?]*\/)?/;

function split(path: string): [start: string, rest: string] {
  const start = FIXED_START.exec(path)?.[0] ?? '';
  return [start, path.slice(start.length)];
}

/** A file that has "*" or "?" in its name is meant as it is written. */
export function isWildcard(path: string): boolean {
  return /[*?]/.test(split(path)[1]) && !ifPossible(() => lstatSync(path));
}

/**
 * The files that a wildcard matches, sorted, since cmd and PowerShell leave that to the program.
 * Only `*`, `?` and `**` are special: brackets and braces are common in names.
 */
export async function filesMatching(wildcard: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const [start, rest] = split(wildcard);
  const pattern = (ON_WINDOWS ? rest.replaceAll('\\', '/') : rest).replace(
    /[\\()[\]{}!+@|]/g,
    '\\$&',
  );
  const found = await glob(pattern, {
    cwd: start || '.',
    caseSensitiveMatch: !ON_WINDOWS,
    expandDirectories: false,
  });
  return found.sort().map((path) => start + path.replaceAll('/', sep));
}

/** The files at any depth whose names say that they hold XML, compressed or not, sorted. */
export async function xmlFilesUnder(folder: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const pattern = `**/*.{${XML_EXTENSIONS.join(',')}}`;
  const found = await glob([pattern, `${pattern}.gz`], { cwd: folder, caseSensitiveMatch: false });
  return found.sort().map((path) => join(folder, path));
}
