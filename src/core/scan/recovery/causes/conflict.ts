// The markers that git, Subversion and Mercurial leave where a merge needs a person.
import type { DiagnosticCode } from '../../../diagnostics/codes';
import type { RelatedPlace } from '../../../diagnostics/fault';
import { LESS_THAN, SPACE } from '../../../text/ascii';
import { isLineBreak } from '../../../text/characters';
import { END, type ScanInput, NOT_FOUND } from '../../input';
import type { ScanState } from '../../scan-state';
import { searchAllowance } from '../lookahead';
import { type Cause, OUTSIDE_ROOT } from './cause';

const MARKER = '<<<<<<<';
const MAX_CONFLICT_BYTES = 1 << 20;
const MAX_LABEL_BYTES = 200;

/** Both sides are read, one after the other, so tags may fail to pair up anywhere after them. */
const UNPAIRED: ReadonlySet<DiagnosticCode> = new Set([
  ...OUTSIDE_ROOT,
  'unclosed-element',
  'mismatched-end-tag',
  'stray-end-tag',
  'overlapping-elements',
  'truncated',
  'undeclared-prefix',
  'misplaced-doctype',
]);

export interface Conflict extends Cause {
  readonly end: number;
}

function lineEnd(input: ScanInput, from: number): number {
  let at = from;
  while (at < from + MAX_LABEL_BYTES && input.at(at) !== END && !isLineBreak(input.at(at))) at++;
  return at;
}

function findLine(input: ScanInput, marker: string, from: number, limit: number): number {
  let at = input.find(marker, from, limit);
  while (at !== NOT_FOUND && !isLineBreak(input.at(at - 1))) at = input.find(marker, at + 1, limit);
  return at;
}

/**
 * The first conflict that starts between `from` and `to`. `start` is that of the document, and
 * `brokenFrom` that of the construct which the conflict has broken.
 */
export function findConflict(
  state: ScanState,
  { from, to }: { from: number; to: number },
  start: number,
  brokenFrom: number,
): Conflict | undefined {
  const { window } = state;
  for (
    let at = window.find(MARKER, from, to);
    at !== NOT_FOUND;
    at = window.find(MARKER, at + 1, to)
  ) {
    if (at > start && !isLineBreak(window.at(at - 1))) continue;
    let length = MARKER.length;
    while (window.at(at + length) === LESS_THAN) length++;
    const after = window.at(at + length);
    if (after !== SPACE && !isLineBreak(after)) continue;

    const limit = at + Math.min(MAX_CONFLICT_BYTES, searchAllowance(state, at));
    const middle = findLine(window, '='.repeat(length), at, limit);
    const last =
      middle === NOT_FOUND ? middle : findLine(window, '>'.repeat(length), middle, limit);
    state.searchedBytes += (last === NOT_FOUND ? limit : last) - at;
    // A marker with a branch's name is enough, since someone may have deleted the others.
    if (last === NOT_FOUND && (length > MARKER.length || after !== SPACE)) continue;

    const line = (marker: number, label: string): RelatedPlace[] =>
      last === NOT_FOUND ? [] : [{ from: marker, to: lineEnd(window, marker), label }];
    const end = lineEnd(window, last === NOT_FOUND ? at : last);
    return {
      fault: {
        code: 'merge-conflict',
        from: at,
        to: lineEnd(window, at),
        message: 'a merge conflict starts here, and was never resolved',
        help: 'keep the side that is right, and delete the other and the marker lines',
        related: [...line(middle, 'the other side starts here'), ...line(last, 'it ends here')],
      },
      explains: (other) =>
        (other.from >= brokenFrom && other.from <= end) || UNPAIRED.has(other.code),
      end,
    };
  }
  return undefined;
}
