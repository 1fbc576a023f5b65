import type { ByteRange } from '../text/position';
import { CHUNK_BYTES, readBytes } from '../text/byte-source';
import type { Job } from '../job';
import type { DocumentReader } from '../content/document-reader';
import {
  type ExpandedDocument,
  expandEntities,
  PREVIEW_LENGTH,
  type ResultNode,
} from '../content/expanded-document';
import { NodeReader, PULSE_WORK } from '../content/node-reader';
import type { Leniency } from './folding';
import { SearchPattern } from './pattern';
import { type Hit, RowSearch, type SearchScope } from './row-search';
import { Sieve } from './sieve';

export interface TextQuery extends Leniency {
  readonly pattern: string;
  readonly isRegex?: boolean;
  /** By default, all. `attributes` is their values; `text` includes comments and instructions. */
  readonly within?: readonly SearchScope[];
}

/** `from` and `to` are the match's own bytes. */
export interface FindMatch extends ResultNode {
  /** The match within the preview. It is empty for XPath. */
  readonly previewFrom: number;
  readonly previewTo: number;
}

/** How far a search of a growing index has come. */
export interface FindCheckpoint {
  /** The first row that has not been searched. */
  readonly row: number;
  readonly count: number;
  /** The index's revision. In another, rows that were searched may have new parents. */
  readonly revision: number;
}

export interface FindOptions {
  /** The index will grow, so its last row, whose text may not be whole, is left for later. */
  readonly isPartial?: boolean;
  /** From a partial search of the same index. The search starts again if that no longer holds. */
  readonly resume?: FindCheckpoint;
  /** Called first, with the number of matches of the earlier search that still stand. */
  readonly onStart?: (kept: number) => void;
  /** Called every few milliseconds, also where the job cannot yield. It may throw, to stop the search. */
  readonly poll?: () => void;
  /** Later matches are only counted. */
  readonly maxListed?: number;
  /** Called each time the job yields. */
  readonly onCount?: (soFar: number) => void;
}

export interface TextSummary {
  readonly count: number;
  /** Given by a partial search that can be resumed. */
  readonly checkpoint?: FindCheckpoint;
}

const PREVIEW_LEAD = 30;
/** The sieve sees this much on either side of a chunk, so that its edges rarely stop it. */
const MARGIN_BYTES = 64;
/** Rows that are tried one by one before the row at an offset is found by halving. */
const NEARBY_ROWS = 16;

/** Gives each match to `onMatch`, in document order. Throws a RegexError for a bad pattern. */
export function* findText(
  reader: DocumentReader,
  query: TextQuery,
  onMatch: (match: FindMatch) => void,
  { maxListed = Infinity, onCount, onStart, isPartial, resume, poll }: FindOptions = {},
): Job<TextSummary> {
  const pattern = new SearchPattern(query.pattern, query.isRegex ?? false, query);
  const document = yield* expandEntities(reader);
  const { index, source } = document.reader;
  const tree = new NodeReader(index, source, { poll });
  // Describing a match reads the file too, and must not disturb the value being searched.
  const describer = new NodeReader(index, source);
  const { rowCount, revision } = tree.index;
  // Expanding entities builds another index each time, whose rows no checkpoint can name.
  const isResumable = document.reader === reader;
  const start = isResumable && resume?.revision === revision ? resume : { row: 0, count: 0 };
  const range = { from: start.row, to: isPartial ? Math.max(0, rowCount - 1) : rowCount };
  let { count } = start;
  onStart?.(count);
  const rows = new RowSearch(
    tree,
    pattern,
    query.within ?? ['names', 'attributes', 'text'],
    (hit) => {
      if (count++ < maxListed) onMatch(describe(hit, describer, document));
    },
  );
  const sieve = Sieve.for(pattern.required, query, readBytes(reader.source, 0, CHUNK_BYTES));
  const search = sieve ? searchSifted(tree, rows, range, sieve) : searchAll(tree, rows, range);
  for (const done of search) {
    onCount?.(count);
    yield { done, total: tree.index.end(0) };
  }
  return isPartial && isResumable
    ? { count, checkpoint: { row: range.to, count, revision } }
    : { count };
}

/** Searches a range of rows, and yields the offset reached. */
function* searchAll(tree: NodeReader, rows: RowSearch, { from, to }: ByteRange): Generator<number> {
  const { index } = tree;
  for (let row = from, pulse = 0; row < to; row++) {
    rows.search(row);
    if (tree.work < pulse) continue;
    yield index.start(row);
    pulse = tree.work + PULSE_WORK;
  }
}

function* searchSifted(
  tree: NodeReader,
  rows: RowSearch,
  range: ByteRange,
  sieve: Sieve,
): Generator<number> {
  const { index, source } = tree;
  const startOf = (row: number): number => (row < index.rowCount ? index.start(row) : index.end(0));
  const stop = startOf(range.to);
  const buffer = new Uint8Array(CHUNK_BYTES + 2 * MARGIN_BYTES);
  let row = range.from;
  for (let offset = startOf(row); offset < stop;) {
    const base = Math.max(0, offset - MARGIN_BYTES);
    const bytes = buffer.subarray(0, source.read(buffer, base));
    const end = Math.min(stop, offset + CHUNK_BYTES);
    while (offset < end) {
      offset = base + sieve.next(bytes, (offset - base) | 0, (end - base) | 0);
      if (offset >= end) break;
      if (startOf(row + NEARBY_ROWS) <= offset) row = index.rowBefore(offset);
      while (startOf(row + 1) <= offset) row++;
      rows.search(row);
      offset = startOf(row + 1);
    }
    tree.spend(PULSE_WORK);
    yield offset;
  }
}

function describe(hit: Hit, nodes: NodeReader, document: ExpandedDocument): FindMatch {
  const { node, text, textFrom, textTo } = hit;
  const part = (from: number, to: number): string =>
    text
      .slice(from, to)
      .replace(/[ \t\r\n]+/g, ' ')
      .replace(/\p{Surrogate}/gu, '');
  const start = Math.max(0, textFrom - PREVIEW_LEAD);
  const end = Math.min(text.length, start + PREVIEW_LENGTH);
  const before = (start > 0 ? '…' : '') + part(start, textFrom).trimStart();
  const matched = part(textFrom, Math.min(textTo, end));
  const after = part(textTo, end).trimEnd() + (end < text.length ? '…' : '');
  return {
    kind: nodes.kind(node),
    name: nodes.name(node),
    ...document.originalNode(nodes.shownNode(node)),
    ...document.originalSpan(hit),
    preview: before + matched + after,
    previewFrom: before.length,
    previewTo: before.length + matched.length,
  };
}
