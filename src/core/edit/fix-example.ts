import { type ByteSource, readBytes } from '../text/byte-source';
import type { Fix, Splice } from '../diagnostics/diagnostic';
import { isLineBreak } from '../text/characters';
import { shortened } from '../text/unicode/shorten';
import { decodeUtf8, isContinuation } from '../text/unicode/utf8';

/** Splices of one fix that stand close together, with a little of their line on either side. */
export interface ExampleChange {
  readonly parts: readonly {
    readonly lead: string;
    readonly removed: string;
    readonly inserted: string;
  }[];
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
const MAX_SPLICES = 4;

export function exampleOf(source: ByteSource, fix: Fix, line: number): FixExample {
  const groups: Splice[][] = [];
  for (const splice of fix.splices.slice(0, MAX_SPLICES)) {
    const group = groups.at(-1);
    if (group && splice.from - group[group.length - 1].to <= CONTEXT_BYTES) group.push(splice);
    else groups.push([splice]);
  }
  const between = (from: number, to: number): string =>
    shortened(
      decodeUtf8(readBytes(source, from, Math.min(to, from + 4 * MAX_SHOWN + 1))),
      MAX_SHOWN,
    );
  const changes = groups.map((group) => ({
    parts: group.map(({ from, to, insert }, at) => ({
      lead: at === 0 ? textBefore(source, from) : between(group[at - 1].to, from),
      removed: between(from, to),
      inserted: shortened(insert, MAX_SHOWN),
    })),
    trail: textAfter(source, group[group.length - 1].to),
  }));
  return { title: fix.title, line, guess: fix.guess, changes };
}

function textBefore(source: ByteSource, offset: number): string {
  const bytes = readBytes(source, Math.max(0, offset - CONTEXT_BYTES), offset);
  let start = bytes.findLastIndex(isLineBreak) + 1;
  const mark = start === 0 && offset > CONTEXT_BYTES ? '…' : '';
  while (start < bytes.length && isContinuation(bytes[start])) start++;
  return mark + decodeUtf8(bytes, start).trimStart();
}

function textAfter(source: ByteSource, offset: number): string {
  const bytes = readBytes(source, offset, offset + CONTEXT_BYTES + 1);
  let end = bytes.findIndex(isLineBreak);
  const mark = end < 0 && bytes.length > CONTEXT_BYTES ? '…' : '';
  if (end < 0) end = Math.min(bytes.length, CONTEXT_BYTES);
  while (end > 0 && isContinuation(bytes[end])) end--;
  return decodeUtf8(bytes, 0, end) + mark;
}
