import { FileError, systemCode } from '../node/file-error';
import { openInput, type Input, type InputOrigin } from '../node/input';
import type { OutputTarget } from '../node/output';
import { contentSink } from './content-output';
import { reportFailure } from './status';
import { flushOutput, OutputClosed } from './terminal';

export function originOf(file: string): InputOrigin {
  return file === '-' ? { stdin: true } : { path: file };
}

export function targetOf(output: string | undefined): OutputTarget {
  return output === undefined || output === '-' ? { sink: contentSink() } : { path: output };
}

/** The file that `--write` replaces. */
export function writeBackTarget(input: Input): OutputTarget {
  if (input.path !== undefined) return { path: input.name };
  const cause = 'it is not a regular file. Use -o, or leave --write out';
  throw new FileError('other', `Cannot write back to ${input.name}: ${cause}.`);
}

interface InputSettings {
  readonly inputEncoding?: string;
  /** No excerpt will be shown, so nothing need be kept. */
  readonly streamOnly?: boolean;
  readonly onFailure?: (file: string, error: FileError) => void;
}

/** Opens each file in turn for `work`, and goes on after one that cannot be read or written. */
export async function forEachInput(
  files: readonly string[],
  { inputEncoding, streamOnly, onFailure }: InputSettings,
  work: (input: Input, file: string) => Promise<void> | void,
): Promise<void> {
  for (const file of files) {
    let input: Input | undefined;
    try {
      input = openInput(originOf(file), { encoding: inputEncoding, streamOnly });
      await work(input, file);
    } catch (error) {
      if (error instanceof OutputClosed) throw error;
      if (error instanceof FileError && systemCode(error.cause) === 'EPIPE')
        throw new OutputClosed();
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
