import type { Splice } from '../../diagnostics/diagnostic';
import { insert } from '../../diagnostics/fault';
import { HYPHEN } from '../../text/ascii';
import type { ScanInput } from '../input';

/** Puts a space into each "--" that starts in a range, since a comment cannot hold one. */
export function partHyphens(input: ScanInput, from: number, to: number): Splice[] {
  const splices: Splice[] = [];
  for (let at = from; at < to; at++) {
    if (input.at(at) === HYPHEN && input.at(at + 1) === HYPHEN) splices.push(insert(at + 1, ' '));
  }
  return splices;
}

/** Sets a range aside without losing a word of it. */
export function commentOut(input: ScanInput, from: number, to: number): Splice[] {
  return [insert(from, '<!-- '), ...partHyphens(input, from, to - 1), insert(to, ' -->')];
}
