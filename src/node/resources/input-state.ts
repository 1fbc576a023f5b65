import { SharedNumbers } from './shared-numbers';

export const PHASE = { fresh: 0, reading: 1, complete: 2, abandoned: 3 } as const;

const FIELDS = [
  'phase',
  // How much of the file has been read.
  'consumed',
  // How much of the UTF-8 form is the file itself. The rest is in the spool.
  'inPlace',
  'isPlainUtf8',
  'encoding',
  'bom',
  'gzip',
  'lossy',
  // One more than the offset, so that 0 means none.
  'firstInexact',
  // The descriptor of a private copy that is read in place of the file, or 0.
  'copyFd',
  // A block of the file was found not to match its checksum.
  'failedCheck',
] as const;

/** What the thread that reads an input has found out, for every other thread to see. */
export type InputState = SharedNumbers<(typeof FIELDS)[number]>;

export function inputState(memory?: SharedArrayBuffer): InputState {
  return new SharedNumbers(FIELDS, memory);
}
