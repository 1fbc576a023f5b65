import type { DiagnosticCode } from '../../../diagnostics/codes';
import type { Fault, Place } from '../../../diagnostics/fault';
import { END, type ScanInput } from '../../input';

/** One error that stands for many: the others follow from it, and are not reported. */
export interface Cause {
  readonly fault: Fault;
  readonly explains: (other: Fault) => boolean;
  /** Bytes outside the root that are no part of the document, and so stay out of its tree. */
  readonly setAside?: readonly Place[];
}

export const everything = (): boolean => true;

/** The faults that anything outside the root element brings about. */
export const OUTSIDE_ROOT: ReadonlySet<DiagnosticCode> = new Set([
  'text-outside-root',
  'multiple-roots',
  'misplaced-declaration',
]);

/** A fix that rewrites a whole file holds it in memory. A larger file gets its error, but no fix. */
const MAX_REWRITTEN_BYTES = 64 << 20;
export const TOO_LARGE = 'there is no fix for a file of more than 64 MB';

const ARGUMENTS_PER_CALL = 8192;

/** One character for each byte, so that the index of a match is an offset. Waits for those bytes. */
export function byteText(input: ScanInput, from: number, to: number): string {
  const end = to > from && input.at(to - 1) === END ? input.end : to;
  let text = '';
  for (let at = from; at < end; at += ARGUMENTS_PER_CALL) {
    const stop = Math.min(end, at + ARGUMENTS_PER_CALL);
    const bytes = input.bytes.subarray(at - input.base, stop - input.base);
    text += String.fromCharCode.apply(null, bytes as unknown as number[]);
  }
  return text;
}

export interface Rest {
  /** As `byteText` gives it. */
  readonly text: string;
  /** False where the file goes on past the limit for fixes. */
  readonly isWhole: boolean;
}

/** The file from `from` on. */
export function restOf(input: ScanInput, from: number): Rest {
  const limit = from + MAX_REWRITTEN_BYTES;
  const isWhole = input.at(limit) === END;
  return { text: byteText(input, from, limit), isWhole };
}

/** The length of `text` without the white space at its end. `trimEnd` would take byte A0 too. */
export function solidLength(text: string): number {
  let length = text.length;
  while (length > 0 && ' \t\r\n'.includes(text[length - 1])) length--;
  return length;
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '';
}
