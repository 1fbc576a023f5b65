import { type ByteSource, readBytes } from '../collections/byte-source';
import type { Fix } from '../diagnostics/diagnostic';
import { isLineBreak } from '../parse/characters';
import { decodeUtf8, isContinuation } from '../unicode/utf8';

/** One splice of a fix, with a little of its line on either side. */
export interface ExampleChange {
  readonly lead: string;
  readonly removed: string;
  readonly inserted: string;
  readonly trail: string;
}

export interface FixExample {
  readonly title: string;
  readonly line: number;
  readonly guess: boolean;
  readonly changes: readonly ExampleChange[];
}

const CONTEXT_BYTES = 36;
const MAX_SHOWN = 80;
const MAX_CHANGES = 2;

export function exampleOf(source: ByteSource, fix: Fix, line: number): FixExample {
  const clipped = (text: string): string =>
    text.length > MAX_SHOWN
      ? `${Array.from(text.slice(0, MAX_SHOWN)).slice(0, -1).join('')}…`
      : text;
  const changes = fix.splices.slice(0, MAX_CHANGES).map(({ from, to, insert }) => {
    const lead = readBytes(source, Math.max(0, from - CONTEXT_BYTES), from);
    let start = lead.findLastIndex(isLineBreak) + 1;
    while (start < lead.length && isContinuation(lead[start])) start++;
    const trail = readBytes(source, to, to + CONTEXT_BYTES + 1);
    let end = trail.findIndex(isLineBreak);
    if (end < 0) end = Math.min(trail.length, CONTEXT_BYTES);
    while (end > 0 && isContinuation(trail[end])) end--;
    return {
      lead: decodeUtf8(lead, start).trimStart(),
      removed: clipped(decodeUtf8(readBytes(source, from, Math.min(to, from + 4 * MAX_SHOWN)))),
      inserted: clipped(insert),
      trail: decodeUtf8(trail, 0, end),
    };
  });
  return { title: fix.title, line, guess: fix.guess, changes };
}
