import { AMPERSAND, CR, LESS_THAN, LF, SPACE, TAB } from '../../text/ascii';
import { BLANK, HAS_BREAK } from '../../scan/token-kinds';
import type { ContentFeed } from './content-feed';
import { CDATA_CLOSE, CDATA_OPEN } from './tape-walker';

const NOT_TEXT = -1;

function standsAt(bytes: Uint8Array, at: number, to: number, mark: string): boolean {
  if (at + mark.length > to) return false;
  for (let index = 0; index < mark.length; index++)
    if (bytes[at + index] !== mark.charCodeAt(index)) return false;
  return true;
}

/** The flags that the scanner would give these bytes as a text token, or NOT_TEXT. */
function textFlags(bytes: Uint8Array, from: number, to: number, mayHoldMarkup: boolean): number {
  let flags = BLANK;
  for (let at = from; at < to; at++) {
    const byte = bytes[at];
    if (byte === LESS_THAN || (byte === AMPERSAND && mayHoldMarkup)) return NOT_TEXT;
    if (byte === LF || byte === CR) flags |= HAS_BREAK;
    else if (byte !== SPACE && byte !== TAB) flags &= ~BLANK;
  }
  return flags;
}

/** Where the content of each CDATA section starts and ends. Undefined if there is other markup. */
function sectionsIn(
  bytes: Uint8Array,
  from: number,
  to: number,
  mayHoldMarkup: boolean,
): [number, number][] | undefined {
  const sections: [number, number][] = [];
  for (let at = from; at < to; at++) {
    if (bytes[at] === AMPERSAND && mayHoldMarkup) return undefined;
    if (bytes[at] !== LESS_THAN) continue;
    if (!standsAt(bytes, at, to, CDATA_OPEN)) return undefined;
    const start = (at += CDATA_OPEN.length);
    while (at < to && !standsAt(bytes, at, to, CDATA_CLOSE)) at++;
    if (at === to) return undefined;
    sections.push([start, at]);
    at += CDATA_CLOSE.length - 1;
  }
  return sections;
}

/**
 * Feeds a range of text and whole CDATA sections, of which a document may have too many to start a
 * scanner for each. For any other range it feeds nothing, and returns false. `mayHoldMarkup` says
 * that a reference may stand for elements.
 */
export function feedPlainText(
  feed: ContentFeed,
  bytes: Uint8Array,
  from: number,
  to: number,
  mayHoldMarkup: boolean,
): boolean {
  const flags = textFlags(bytes, from, to, mayHoldMarkup);
  if (flags !== NOT_TEXT) {
    feed.text(bytes, from, to, 'text', flags);
    return true;
  }
  const sections = sectionsIn(bytes, from, to, mayHoldMarkup);
  if (!sections) return false;
  let at = from;
  for (const [start, end] of sections) {
    feedPlainText(feed, bytes, at, start - CDATA_OPEN.length, false);
    feed.text(bytes, start, end, 'cdata', 0);
    at = end + CDATA_CLOSE.length;
  }
  return feedPlainText(feed, bytes, at, to, false);
}
