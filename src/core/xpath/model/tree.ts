import { lastAtMost } from '../../collections/search';
import { LESS_THAN } from '../../text/ascii';
import type { DocumentReader, Range } from '../../content/document-reader';
import type { NodeIndex } from '../../index/node-index';
import { QueryCancelled } from '../error';
import { BlockCache } from './block-cache';
import { ATTRIBUTE, isRow, isText, partOf, rowOf, slotOf, TEXT_BEFORE } from './nodes';
import { Order } from './order';
import { TagReader } from './tag-reader';

export type ResultKind =
  'document' | 'element' | 'attribute' | 'namespace' | 'text' | 'comment' | 'processingInstruction';

/** About a few milliseconds of work, in nodes visited. */
export const PULSE_WORK = 1 << 15;
const END_TAG_BYTES = 256;
const SHORT_CLIMB = 16;

/** XPath's view of an indexed document: its structure, and where each node lies. */
export class Tree {
  readonly index: NodeIndex;
  readonly cache: BlockCache;
  readonly tags: TagReader;
  readonly order: Order;
  /** Nodes visited so far. It paces jobs, and tells which results are worth keeping. */
  work = 0;
  private nextPoll = 0;
  private readonly longEndings = new Map<number, readonly number[]>();

  constructor(
    readonly reader: DocumentReader,
    private readonly isCancelled?: () => boolean,
  ) {
    this.index = reader.index;
    this.cache = new BlockCache(reader.source);
    this.tags = new TagReader(reader, this.cache);
    this.order = new Order(reader.index);
  }

  spend(work: number): void {
    this.work += work;
    if (this.work < this.nextPoll) return;
    // Polls come often at first: compiled code that has never seen one is thrown away at the next.
    this.nextPoll = this.work + Math.min(this.work, PULSE_WORK);
    if (this.isCancelled?.()) throw new QueryCancelled();
  }

  isElement(row: number): boolean {
    return this.index.isElement(row);
  }

  kind(node: number): ResultKind {
    if (isText(node)) return 'text';
    if (!isRow(node)) return partOf(node) === ATTRIBUTE ? 'attribute' : 'namespace';
    const kind = this.index.kind(rowOf(node));
    return kind === 'doctype' || kind === 'declaration' ? 'document' : kind;
  }

  parentOfRow(row: number): number {
    return this.index.parent(row);
  }

  /** A row, or NO_ROW for the document. */
  parent(node: number): number {
    const row = rowOf(node);
    return partOf(node) === TEXT_BEFORE || isRow(node) ? this.parentOfRow(row) : row;
  }

  /** The white space around the root element is no text. */
  hasTextBefore(row: number): boolean {
    if (this.index.hasTextBefore(row)) return true;
    const parent = this.parentOfRow(row);
    return parent > 0 && this.endOfMarkupBefore(row, parent) < this.index.start(row);
  }

  hasTextAtEnd(row: number): boolean {
    const { index } = this;
    if (index.hasTextAtEnd(row)) return true;
    if (!this.isElement(row)) return false;
    return this.endOfMarkupBefore(index.subtreeEnd(row), row) < this.contentEnd(row);
  }

  textStart(text: number): number {
    const row = rowOf(text);
    return partOf(text) === TEXT_BEFORE
      ? this.endOfMarkupBefore(row, this.parentOfRow(row))
      : this.endOfMarkupBefore(this.index.subtreeEnd(row), row);
  }

  textEnd(text: number): number {
    const row = rowOf(text);
    return partOf(text) === TEXT_BEFORE ? this.index.start(row) : this.contentEnd(row);
  }

  /** A namespace node has no bytes of its own, and neither has a default from the DTD. */
  span(node: number): Range {
    const row = rowOf(node);
    if (isText(node)) return { from: this.textStart(node), to: this.textEnd(node) };
    if (partOf(node) === ATTRIBUTE) {
      const { from, to } = this.tags.read(row).attributes[slotOf(node)];
      return { from, to };
    }
    const from = this.index.start(row);
    return { from, to: isRow(node) ? this.index.end(row) : from };
  }

  /** The end of the last child of `parent` that stands before the row `next`, or of its tag. */
  private endOfMarkupBefore(next: number, parent: number): number {
    let previous = next - 1;
    if (previous === parent) return parent === 0 ? 0 : this.tags.read(parent).end;
    for (let steps = 0; steps < SHORT_CLIMB; steps++) {
      const above = this.parentOfRow(previous);
      if (above === parent) return this.index.end(previous);
      previous = above;
    }
    const ending = this.rowsEndingAt(next);
    return this.index.end(ending[lastAtMost(ending.length, (at) => ending[at], parent) + 1]);
  }

  /** Outermost first. They are kept, or each of many end tags running would climb past the rest. */
  private rowsEndingAt(next: number): readonly number[] {
    const known = this.longEndings.get(next);
    if (known) return known;
    const rows: number[] = [];
    for (let at = next - 1; at > 0 && this.index.subtreeEnd(at) === next; at = this.parentOfRow(at))
      rows.push(at);
    this.longEndings.set(next, rows.reverse());
    return rows;
  }

  contentEnd(row: number): number {
    const { index, cache } = this;
    const end = index.end(row);
    if (!index.hasEndTag(row)) return end;
    const from = Math.max(index.start(row), end - END_TAG_BYTES);
    const first = cache.load(from, end);
    const { bytes } = cache;
    for (let at = (first + (end - from) - 1) | 0; at >= first; at--)
      if (bytes[at] === LESS_THAN) return from + (at - first);
    return this.reader.contentEnd(row);
  }
}
