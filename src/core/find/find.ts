import type { Range } from '../change/mapping';
import { CHUNK_BYTES, readBytes } from '../text/byte-source';
import type { Job } from '../job';
import type { DocumentReader } from '../content/document-reader';
import {
  type EmptyReason,
  evaluateXPath,
  explainOverflow,
  type XPathOptions,
} from '../xpath/evaluate';
import { type ExpandedDocument, expandEntities } from '../xpath/expanded-document';
import { Model } from '../xpath/model/model';
import { PULSE_WORK, type Tree } from '../xpath/model/tree';
import { PREVIEW_LENGTH, type ResultNode, shownNode } from '../xpath/results';
import type { Leniency } from './folding';
import { Pattern } from './pattern';
import { type Hit, RowSearch, type Scope } from './row-search';
import { Sieve } from './sieve';

export interface FindQuery extends Leniency, XPathOptions {
  readonly pattern: string;
  /** By default, `text`. */
  readonly mode?: 'text' | 'regex' | 'xpath';
  /** By default, all. `attributes` is their values; `text` includes comments and instructions. */
  readonly within?: readonly Scope[];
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
  /** Later matches are only counted. */
  readonly maxListed?: number;
  /** Called each time the job yields. */
  readonly onCount?: (soFar: number) => void;
}

export interface FindSummary {
  readonly count: number;
  /** The result of an XPath that gives no nodes. */
  readonly value?: string;
  readonly whyEmpty?: EmptyReason;
  /** Given by a partial search that can be resumed. */
  readonly checkpoint?: FindCheckpoint;
}

const PREVIEW_LEAD = 30;
const MATCHES_PER_PULSE = 512;
/** The sieve sees this much on either side of a chunk, so that its edges rarely stop it. */
const MARGIN_BYTES = 64;
/** Rows that are tried one by one before the row at an offset is found by halving. */
const NEARBY_ROWS = 16;

/** Gives each match to `onMatch`, in document order. Throws an XPathError for a bad pattern. */
export function* find(
  reader: DocumentReader,
  query: FindQuery,
  onMatch: (match: FindMatch) => void,
  { maxListed = Infinity, onCount, onStart, isPartial, resume }: FindOptions = {},
): Job<FindSummary> {
  if (query.pattern === '') return { count: 0 };
  if (query.mode === 'xpath')
    return yield* findByXPath(reader, query, onMatch, { maxListed, onCount });

  const pattern = new Pattern(query.pattern, query.mode === 'regex', query);
  const document = yield* expandEntities(reader);
  const { tree } = new Model(document.reader, query.isCancelled);
  // Describing a match reads the file too, and must not disturb the value being searched.
  const describer = new Model(document.reader);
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
  try {
    const search = sieve ? searchSifted(tree, rows, range, sieve) : searchAll(tree, rows, range);
    for (const done of search) {
      onCount?.(count);
      yield { done, total: tree.index.end(0) };
    }
  } catch (error) {
    throw explainOverflow(error, query.pattern);
  }
  return isPartial && isResumable
    ? { count, checkpoint: { row: range.to, count, revision } }
    : { count };
}

function* findByXPath(
  reader: DocumentReader,
  query: FindQuery,
  onMatch: (match: FindMatch) => void,
  { maxListed = Infinity, onCount }: FindOptions,
): Job<FindSummary> {
  const result = yield* evaluateXPath(reader, query.pattern, query);
  if (result.type === 'strings') return { count: 0, value: result.values.join('\n') };
  if (result.type !== 'nodes') return { count: 0, value: result.text };
  const { nodes, whyEmpty } = result;
  const total = Math.min(nodes.length, maxListed);
  for (let done = 0; done < total; done++) {
    onMatch({ ...nodes.at(done), previewFrom: 0, previewTo: 0 });
    if (done % MATCHES_PER_PULSE !== 0) continue;
    onCount?.(nodes.length);
    yield { done, total };
  }
  return { count: nodes.length, whyEmpty };
}

/** Searches a range of rows, and yields the offset reached. */
function* searchAll(tree: Tree, rows: RowSearch, { from, to }: Range): Generator<number> {
  const { index } = tree;
  for (let row = from, pulse = 0; row < to; row++) {
    rows.search(row);
    if (tree.work < pulse) continue;
    yield index.start(row);
    pulse = tree.work + PULSE_WORK;
  }
}

function* searchSifted(tree: Tree, rows: RowSearch, range: Range, sieve: Sieve): Generator<number> {
  const { index, reader } = tree;
  const startOf = (row: number): number => (row < index.rowCount ? index.start(row) : index.end(0));
  const stop = startOf(range.to);
  const buffer = new Uint8Array(CHUNK_BYTES + 2 * MARGIN_BYTES);
  let row = range.from;
  for (let offset = startOf(row); offset < stop;) {
    const base = Math.max(0, offset - MARGIN_BYTES);
    const bytes = buffer.subarray(0, reader.source.read(buffer, base));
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

function describe(hit: Hit, model: Model, document: ExpandedDocument): FindMatch {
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
    kind: model.tree.kind(node),
    name: model.names.name(node),
    ...shownNode(model, document, node),
    ...document.originalSpan(hit),
    preview: before + matched + after,
    previewFrom: before.length,
    previewTo: before.length + matched.length,
  };
}
