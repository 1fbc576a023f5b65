import { harmless } from '../core/diagnostics/terminal-text';
import { counted } from '../core/diagnostics/wording';
import { FileError } from '../node/file-error';
import { openInput, type Input, type InputOrigin } from '../node/resources/input';
import type { OutputTarget } from '../node/save/output';
import { isSameFile } from '../node/resources/same-file';
import { contentSink } from './content-output';
import { reportFailure } from './status';
import { flushOutput, isOutputClosed, printError, STDIN, STDOUT } from './terminal';
import { filesMatching, isWildcard } from './wildcards';

/** Refuses a file that the output goes to: it would be damaged, or be read without end. */
export function originOf(file: string): InputOrigin {
  if (isSameFile(STDOUT, file === '-' ? STDIN : file)) {
    const name = file === '-' ? '<stdin>' : file;
    throw new FileError('other', `Cannot read ${name}: standard output is redirected into it.`);
  }
  return file === '-' ? { stdin: true } : { path: file };
}

function fileTarget(path: string): OutputTarget {
  return {
    path,
    mayBeCutShort: true,
    onBreakingHardLinks(count) {
      const others = `${counted(count, 'other hard link')}, which will keep the old content`;
      printError(`${harmless(path)}: warning: it has ${others}.\n`);
    },
  };
}

export function targetOf(output: string | undefined): OutputTarget {
  if (output !== undefined && output !== '-') return fileTarget(output);
  return { sink: contentSink(), isClosed: isOutputClosed };
}

/** The file that `--write` replaces. */
export function writeBackTarget(input: Input): OutputTarget {
  if (input.path !== undefined) return fileTarget(input.name);
  const cause = 'it is not a regular file. Use -o, or leave --write out';
  throw new FileError('other', `Cannot write back to ${input.name}: ${cause}.`);
}

/**
 * The files that PATH arguments stand for. A wildcard that matches nothing stays in the list, to
 * be reported in its turn.
 */
async function expandPaths(paths: readonly string[]): Promise<string[]> {
  const lists: string[][] = [];
  for (const path of paths) {
    const matches = isWildcard(path) ? await filesMatching(path) : [];
    lists.push(matches.length > 0 ? matches : [path]);
  }
  return lists.flat();
}

interface InputSettings {
  readonly inputEncoding?: string;
  /** No excerpt will be shown, so nothing need be kept. */
  readonly streamOnly?: boolean;
  readonly onFailure?: (file: string, error: FileError) => void;
  /** Called before any work where there is more than one file. It throws to refuse them. */
  readonly ifSeveral?: (count: number) => void;
}

type Work = (input: Input, file: string) => Promise<void> | void;

/** Opens each file in turn for `work`, and goes on after one that cannot be read or written. */
export async function forEachInput(
  paths: readonly string[],
  { inputEncoding, streamOnly, onFailure, ifSeveral }: InputSettings,
  work: Work,
): Promise<void> {
  const files = await expandPaths(paths);
  if (files.length > 1) ifSeveral?.(files.length);
  for (const file of files) {
    let input: Input | undefined;
    try {
      if (isWildcard(file))
        throw new FileError('missing', `Cannot read ${file}: no file matches it.`);
      input = openInput(originOf(file), { encoding: inputEncoding, streamOnly });
      await work(input, file);
    } catch (error) {
      reportFailure(error);
      if (error instanceof FileError) onFailure?.(file, error);
    } finally {
      input?.close();
    }
    flushOutput();
    // Lets a Ctrl-C through that came while a file was being written.
    if (files.length > 1) await new Promise((resume) => setImmediate(resume));
  }
}

/** For a command that takes one file. A wildcard may name it. */
export function withInput(path: string, settings: InputSettings, work: Work): Promise<void> {
  const ifSeveral = (count: number): never => {
    const matches = `${path} matches ${counted(count, 'file')}`;
    throw new FileError('other', `${matches}, but this command takes one.`);
  };
  return forEachInput([path], { ...settings, ifSeveral }, work);
}
