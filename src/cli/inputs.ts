import { statSync } from 'node:fs';
import { harmless } from '../core/diagnostics/terminal-text';
import { counted } from '../core/diagnostics/wording';
import { FileError, ifPossible } from '../node/file-error';
import { openInput, type Input, type InputOrigin } from '../node/resources/input';
import type { OutputTarget } from '../node/save/output';
import { isSameFile } from '../node/resources/file-stamp';
import { contentSink } from './content-output';
import type { FileCommand } from './side-by-side';
import { reportFailure } from './status';
import { flushOutput, isOutputClosed, printError, STDIN, STDOUT } from './terminal';
import { filesMatching, isWildcard, xmlFilesUnder } from './wildcards';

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
export async function expandPaths(paths: readonly string[]): Promise<string[]> {
  const lists: string[][] = [];
  for (const path of paths) {
    const matches = isWildcard(path) ? await filesMatching(path) : [];
    lists.push(matches.length > 0 ? matches : [path]);
  }
  return lists.flat();
}

/** Puts the XML files under each folder in its place. A folder that has none is reported. */
export async function expandFolders(paths: readonly string[]): Promise<string[]> {
  const lists: string[][] = [];
  for (const path of paths) {
    const isFolder = path !== '-' && ifPossible(() => statSync(path))?.isDirectory();
    const files = isFolder ? await xmlFilesUnder(path) : [path];
    const cause = 'it holds no XML file. For other names, give a wildcard';
    if (files.length === 0)
      reportFailure(new FileError('missing', `Cannot read ${path}: ${cause}.`));
    lists.push(files);
  }
  return lists.flat();
}

/** What a command does with each of its files. */
export interface FileWork {
  readonly inputEncoding?: string;
  /** No excerpt will be shown, so nothing need be kept. */
  readonly streamOnly?: boolean;
  /** How many times as long as a check it takes. */
  readonly cost?: number;
  /** It can use several threads on one file. */
  readonly splitsFiles?: boolean;
  readonly writesFiles?: boolean;
  run(input: Input, file: string, threads: number | undefined): Promise<void> | void;
  onFailure?(file: string, error: FileError): void;
}

/** Opens a file for `work`. If it cannot be read or written, that is reported and not thrown. */
export async function workOnFile(file: string, work: FileWork, threads?: number): Promise<void> {
  let input: Input | undefined;
  try {
    if (isWildcard(file))
      throw new FileError('missing', `Cannot read ${file}: no file matches it.`);
    input = openInput(originOf(file), {
      encoding: work.inputEncoding,
      streamOnly: work.streamOnly,
    });
    await work.run(input, file, threads);
  } catch (error) {
    reportFailure(error);
    if (error instanceof FileError) work.onFailure?.(file, error);
  } finally {
    input?.close();
  }
  flushOutput();
}

export async function workInTurn(
  files: readonly string[],
  work: FileWork,
  threads?: number,
): Promise<void> {
  for (const file of files) {
    await workOnFile(file, work, threads);
    // Lets a Ctrl-C through that came while a file was being written.
    await new Promise((resume) => setImmediate(resume));
  }
}

/** For a command that takes many files. A worker makes the same `work` from `command`. */
export async function workOnFiles(
  files: readonly string[],
  command: FileCommand,
  work: FileWork,
): Promise<void> {
  const { threads } = command.flags;
  if (files.length === 1) await workOnFile(files[0], work, threads);
  else if (threads === 1) await workInTurn(files, work, threads);
  else await (await import('./side-by-side')).workSideBySide(files, command, work);
}

/** For a command that takes one file. A wildcard may name it. */
export async function withInput(
  path: string,
  { inputEncoding, streamOnly }: Pick<FileWork, 'inputEncoding' | 'streamOnly'>,
  run: (input: Input, file: string) => Promise<void> | void,
): Promise<void> {
  const files = await expandPaths([path]);
  if (files.length > 1) {
    const matches = `${path} matches ${counted(files.length, 'file')}`;
    throw new FileError('other', `${matches}, but this command takes one.`);
  }
  await workOnFile(files[0], { inputEncoding, streamOnly, run });
}
