import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The files named on the command line. Run from source, Electron takes the first argument that is
 * no flag as the app's folder.
 */
export function filesIn(argv: readonly string[], isFromSource: boolean, folder: string): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const names = argv.slice(1, end).filter((argument) => !argument.startsWith('-'));
  return [...names, ...argv.slice(end + 1)]
    .slice(isFromSource ? 1 : 0)
    .map((name) => pathOfUrl(name) ?? resolve(folder, name));
}

function pathOfUrl(name: string): string | undefined {
  try {
    return name.startsWith('file://') ? fileURLToPath(name) : undefined;
  } catch {
    // Another computer's file, or a stray "%". Its tab says that there is no such file.
    return undefined;
  }
}
