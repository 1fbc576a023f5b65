// A stretch from the middle of a document can be scanned without knowing what came before it. Its
// summary says what that scan took for granted, and what it would have done to the scanner's state.
// The scanner of the whole document checks the first, applies the second, and passes over the bytes.

import { sharedBuffer } from '../../text/bytes';
import type { Position } from '../../diagnostics/diagnostic';
import type { LogPart } from '../../diagnostics/log';
import { decodeUtf8, encodeUtf8 } from '../../text/unicode/utf8';
import type { Binding } from '../namespace-scope';
import type { ElementFrame } from '../open-elements';

/** What stands directly inside one of the elements that were open at the start of the segment. */
export interface OuterLevel {
  /** Prefixes that are used, at any depth, without being declared in the segment. */
  readonly freePrefixes: readonly string[];
  /** Whether two attributes of a tag differ in nothing but two of those prefixes. */
  readonly hasTwins: boolean;
  /** Where the white space before the first child starts; 0 for none. */
  readonly firstChild: number;
  /** Every level but the last ends with its element's end tag. */
  readonly endTag?: { readonly name: string; readonly indent: number; readonly isRepeat: boolean };
}

/** Offsets are those of the text that was scanned. Lines and columns are relative to `from`. */
export interface SegmentSummary {
  readonly from: number;
  readonly end: Position;
  /** A place far enough before the end for recovery to look back to. */
  readonly lookbehind: Position;
  /** How far the scan read, which may be past the end. */
  readonly readTo: number;
  /** Innermost first. */
  readonly levels: readonly OuterLevel[];
  /** The least indentation of a child at the last level, or NO_INDENT. */
  readonly leastIndent: number;
  /** The elements that are left open, outermost first, and the prefixes that they bind. */
  readonly opened: readonly ElementFrame[];
  readonly bindings: readonly Binding[];
  readonly lastToken: {
    readonly isTag: boolean;
    readonly indent: number;
    readonly spaceAfter: number;
  };
  /** End tags that are out of line with their start tags; undefined where that was not watched. */
  readonly misalignedEndTags: number | undefined;
  readonly expandedBytes: number;
  readonly searchedBytes: number;
  /** Whether it has an error in the grammar, and not only in characters. */
  readonly hasErrors: boolean;
  readonly log: LogPart;
  /** By name number: the USED_ bits. */
  readonly usage: Uint8Array;
}

/** The ends of the three parts of a packed summary. */
const HEADER_BYTES = 12;

/** Shared memory, so that the thousands of summaries of a large index cost nothing to post. */
export function packSummary({
  usage,
  log: { kept, ...log },
  ...rest
}: SegmentSummary): ArrayBufferLike {
  const parts = [usage, encodeUtf8(JSON.stringify({ ...rest, log })), encodeUtf8(kept)];
  const buffer = sharedBuffer(parts.reduce((sum, { length }) => sum + length, HEADER_BYTES));
  const partEnds = new Uint32Array(buffer, 0, parts.length);
  let at = HEADER_BYTES;
  parts.forEach((part, number) => {
    new Uint8Array(buffer).set(part, at);
    partEnds[number] = at += part.length;
  });
  return buffer;
}

export function unpackSummary(buffer: ArrayBufferLike): SegmentSummary {
  const bytes = new Uint8Array(buffer);
  const [usageEnd, restEnd] = new Uint32Array(buffer, 0, 2);
  const rest = JSON.parse(decodeUtf8(bytes.slice(usageEnd, restEnd))) as SegmentSummary;
  const log = {
    ...rest.log,
    // Once the document's list is full, no later segment is asked for its diagnostics.
    get kept() {
      return decodeUtf8(bytes.slice(restEnd));
    },
  };
  return { ...rest, log, usage: bytes.subarray(HEADER_BYTES, usageEnd) };
}
