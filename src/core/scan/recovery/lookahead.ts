import { BANG, GREATER_THAN, LESS_THAN, QUESTION, SLASH, SPACE } from '../../text/ascii';
import { isQuote } from '../../text/characters';
import { END, type ScanInput, NOT_FOUND } from '../input';
import type { ScanState } from '../scan-state';

export const LOOKAHEAD_BYTES = 64 * 1024;
/** All searching by recovery is held to a multiple of the bytes read, which keeps time linear. */
const FREE_SEARCH_BYTES = 2 << 20;
const SEARCH_BYTES_PER_BYTE = 3;
/** How far out among the open elements an end tag looks for its own. */
const MAX_SKIPPED_LEVELS = 8;

export interface UpcomingEndTag {
  readonly name: string;
  readonly start: number;
  readonly nameFrom: number;
  readonly nameTo: number;
  readonly end: number;
}

export interface Upcoming {
  /** End tags that close nothing opened after the starting point: those of the open elements. */
  readonly endTags: readonly UpcomingEndTag[];
  /** The name of the first start tag, if one comes before any such end tag. */
  readonly nextSibling: string | undefined;
  readonly reachedEnd: boolean;
}

/** How many bytes recovery may still search while at `from`. */
export function searchAllowance(state: ScanState, from: number): number {
  const left = FREE_SEARCH_BYTES + SEARCH_BYTES_PER_BYTE * from - state.searchedBytes;
  // What is near costs no more than reading the construct did.
  return Math.max(left, 32);
}

function nameEnd(input: ScanInput, from: number): number {
  for (let at = from; ; at++) {
    const byte = input.at(at);
    if (byte <= SPACE || byte === GREATER_THAN || byte === SLASH || byte === LESS_THAN) return at;
  }
}

function hashOf(input: ScanInput, from: number, to: number): number {
  let hash = 0;
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ input.at(at), 0x01000193) >> 1;
  return hash;
}

/** The ">" of the tag that goes on at `from`, or the "<" that shows it to have none. */
function tagEnd(input: ScanInput, from: number): number {
  let quote = 0;
  for (let at = from; ; at++) {
    const byte = input.at(at);
    if (byte === END || byte === LESS_THAN || (byte === GREATER_THAN && quote === 0)) return at;
    if (byte === quote) quote = 0;
    else if (quote === 0 && isQuote(byte)) quote = byte;
  }
}

function sectionEnd(input: ScanInput, at: number, limit: number): number {
  const mark = input.has(at, '<!--')
    ? '-->'
    : input.has(at, '<![')
      ? ']]>'
      : input.has(at, '<?')
        ? '?>'
        : '>';
  const close = input.find(mark, at + (mark === '-->' ? 4 : 2), limit);
  return close === NOT_FOUND ? limit : close;
}

/** Skims ahead for up to `count` end tags. It is exact on well-formed content, and rough on the rest. */
export function lookAhead(state: ScanState, from: number, count: number): Upcoming {
  const { window } = state;
  const limit = from + Math.min(LOOKAHEAD_BYTES, searchAllowance(state, from));
  const endTags: UpcomingEndTag[] = [];
  const open: number[] = [];
  let nextSibling: string | undefined;
  let at = from;
  while (endTags.length < count) {
    at = window.findOrEnd('<', at, limit);
    if (at >= limit || window.at(at) === END) break;
    const start = at;
    const second = window.at(at + 1);
    if (second === BANG || second === QUESTION) {
      at = sectionEnd(window, at, limit);
      continue;
    }
    const nameFrom = second === SLASH ? at + 2 : at + 1;
    const nameTo = nameEnd(window, nameFrom);
    at = tagEnd(window, nameTo);
    const isClosed = window.at(at) === GREATER_THAN;
    if (second !== SLASH) {
      if (nameTo === nameFrom || !isClosed) continue;
      if (endTags.length === 0) nextSibling ??= window.text(nameFrom, nameTo);
      if (window.at(at - 1) !== SLASH) open.push(hashOf(window, nameFrom, nameTo));
    } else if (!closeInner(open, hashOf(window, nameFrom, nameTo))) {
      const name = window.text(nameFrom, nameTo);
      if (open.length > 0) state.requireHistory();
      // With inner elements still open, a name that is unknown outside is a typo for the innermost.
      if (open.length > 0 && state.elements.depthOf(name) === 0) open.pop();
      else {
        open.length = 0;
        endTags.push({ name, start, nameFrom, nameTo, end: isClosed ? at + 1 : nameTo });
      }
    }
  }
  state.searchedBytes += Math.min(at, limit) - from;
  return { endTags, nextSibling, reachedEnd: endTags.length < count && at < limit };
}

function closeInner(open: number[], hash: number): boolean {
  for (
    let index = open.length - 1;
    index >= Math.max(0, open.length - MAX_SKIPPED_LEVELS);
    index--
  ) {
    if (open[index] !== hash) continue;
    while (open.length > index) open.pop();
    return true;
  }
  return false;
}
