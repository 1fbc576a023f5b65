// Where to cut a document so that each part is a run of whole sibling elements. All of this is
// guesswork: a bad cut costs time, since the part is then read in order, but changes no result.

import { APOSTROPHE, BANG, GREATER_THAN, LESS_THAN, QUESTION, QUOTE, SLASH } from '../text/ascii';
import { type ByteSource, readBytes } from '../text/byte-source';
import { decodeUtf8 } from '../text/unicode/utf8';
import type { ContentVisitor, TextRole } from './events';
import type { Name } from './names';
import type { AttributeSpan } from './start-tag';
import type { Value } from './text';

/** The names past this many are too rare to cut at. */
const MAX_NAMES = 10_000;
const FIRST_SEARCH_BYTES = 4096;
const NAME = /[^\s/>]*/;

interface NameFacts {
  /** The depth of the deepest element of this name. */
  depth: number;
  /** The size of the latest one. */
  bytes: number;
}

/** Passes events on to a visitor, and learns from them where the document can be cut. */
export class BoundaryFinder implements ContentVisitor {
  /** The open elements, starting with the document itself. */
  readonly path: string[] = [];
  private readonly starts: number[] = [];
  private readonly facts = new Map<string, NameFacts>();

  constructor(
    private readonly visitor: ContentVisitor,
    private readonly source: ByteSource,
    private readonly partBytes: number,
  ) {}

  start(name: Name, ordinal: number, offset: number): void {
    this.path.push(name.text);
    this.starts.push(offset);
    this.visitor.start(name, ordinal, offset);
  }

  attribute(name: Name, value: Value, span: AttributeSpan): void {
    this.visitor.attribute(name, value, span);
  }

  text(value: Value, isBlank: boolean): void {
    this.visitor.text(value, isBlank);
  }

  end(role: TextRole, offset: number): void {
    const depth = this.path.length - 1;
    const name = this.path.pop() ?? '';
    const bytes = offset - (this.starts.pop() ?? 0);
    const facts = this.facts.get(name);
    if (facts) {
      facts.depth = Math.max(facts.depth, depth);
      facts.bytes = bytes;
    } else if (this.facts.size < MAX_NAMES) this.facts.set(name, { depth, bytes });
    this.visitor.end(role, offset);
  }

  /** Whether the reading, now at `offset`, stands between the children of the element to be cut. */
  isBetweenChildren(offset: number): boolean {
    return this.childDepth(offset) === this.path.length;
  }

  /** What looks like the end of one of those children, from `from` on. The reading is at `offset`. */
  boundaryAfter(from: number, offset: number): number | undefined {
    const depth = this.childDepth(offset);
    // An end tag is a sure sign if its name has never been seen deeper.
    const isChild = (name: string): boolean => this.facts.get(name)?.depth === depth;
    for (let size = FIRST_SEARCH_BYTES; ; size *= 8) {
      const bytes = readBytes(this.source, from, from + Math.min(size, this.partBytes));
      const { end, isSure } = outermostEnd(bytes, isChild);
      if (isSure || bytes.length < size) return end === undefined ? undefined : from + end;
    }
  }

  /** The depth of the children of the innermost open element that is larger than a part. */
  private childDepth(offset: number): number {
    const { path, starts, facts, partBytes } = this;
    let depth = path.length - 1;
    const sizeAt = (at: number): number =>
      Math.max(offset - starts[at], facts.get(path[at])?.bytes ?? 0);
    while (depth > 1 && sizeAt(depth) < 2 * partBytes) depth--;
    return depth + 1;
  }
}

/**
 * Skims tags for the end of the first element that `isWanted`. Failing that, it gives the first end
 * at the outermost level that the bytes reach.
 */
function outermostEnd(
  bytes: Uint8Array,
  isWanted: (name: string) => boolean,
): { end: number | undefined; isSure: boolean } {
  let end: number | undefined;
  let depth = 0;
  let leastDepth = Infinity;
  for (let at = bytes.indexOf(LESS_THAN); at >= 0; at = bytes.indexOf(LESS_THAN, at + 1)) {
    const second = bytes[at + 1];
    if (second === BANG || second === QUESTION) continue;
    const last = tagClose(bytes, at);
    if (last < 0) continue;
    if (second === SLASH) depth--;
    else if (bytes[last - 1] !== SLASH) {
      depth++;
      continue;
    }
    if (depth >= leastDepth) continue;
    leastDepth = depth;
    end = last + 1;
    const name = NAME.exec(decodeUtf8(bytes, at + (second === SLASH ? 2 : 1), last))?.[0] ?? '';
    if (isWanted(name)) return { end, isSure: true };
  }
  return { end, isSure: false };
}

/** The index of the ">" of the tag that starts at `from`, or -1. */
function tagClose(bytes: Uint8Array, from: number): number {
  let quote = 0;
  for (let at = from + 1; at < bytes.length && bytes[at] !== LESS_THAN; at++) {
    const byte = bytes[at];
    if (quote !== 0) quote = byte === quote ? 0 : quote;
    else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
    else if (byte === GREATER_THAN) return at;
  }
  return -1;
}
