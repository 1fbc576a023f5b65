// What the bytes of a broken start tag look like, for telling where a value was meant to end.
import { AMPERSAND, BACKSLASH, EQUALS, GREATER_THAN } from '../../text/ascii';
import { isQuote, isSpace } from '../../text/characters';
import { END, type ScanInput, NOT_FOUND } from '../input';
import { skipGap } from './names';

/** Quotes as word processors, JSON strings and double escaping leave them. */
const CURLY_QUOTES = /^[‘’‚“”„«»′″´`＂]/;
export const ESCAPED_QUOTES = ['\\"', "\\'", '&quot;'];
const BACKTICK = 0x60;

/** Whether `name=` starts at `at`. */
export function startsAttribute(input: ScanInput, at: number): boolean {
  const nameEnd = input.skipName(at);
  return nameEnd > at && input.at(input.skipSpace(nameEnd)) === EQUALS;
}

/** Whether `name="` starts at `at`. */
export function startsQuotedAttribute(input: ScanInput, at: number): boolean {
  if (!startsAttribute(input, at)) return false;
  return isQuote(input.at(input.skipSpace(input.skipSpace(input.skipName(at)) + 1)));
}

export function endsTag(input: ScanInput, at: number): boolean {
  return input.at(at) === GREATER_THAN || input.has(at, '/>');
}

/** Whether a tag goes on at `from` as it must after a value. */
export function goesOnWell(input: ScanInput, from: number): boolean {
  const at = skipGap(input, from, []);
  return endsTag(input, at) || input.at(at) === END || (at > from && startsAttribute(input, at));
}

/** The white space before the first `name="` in a range. */
export function findNextAttribute(input: ScanInput, from: number, to: number): number {
  for (let at = from; at < to; at++) {
    if (!isSpace(input.at(at))) continue;
    const name = input.skipSpace(at);
    if (name < to && startsQuotedAttribute(input, name)) return at;
    at = name - 1;
  }
  return NOT_FOUND;
}

/** The length of anything at `at` that a person might take for a quote, or 0. */
export function quoteLikeLength(input: ScanInput, at: number): number {
  const codePoint = input.codePoint(at);
  if (isQuote(codePoint)) return 1;
  if (codePoint === BACKTICK || codePoint > 0x7f) {
    return CURLY_QUOTES.test(String.fromCodePoint(codePoint)) ? input.after(at) - at : 0;
  }
  if (codePoint !== BACKSLASH && codePoint !== AMPERSAND) return 0;
  return ESCAPED_QUOTES.find((escaped) => input.has(at, escaped))?.length ?? 0;
}

export function startsValue(input: ScanInput, at: number): boolean {
  return quoteLikeLength(input, at) > 0;
}
