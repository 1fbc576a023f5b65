import type { ByteRange } from '../text/position';
import { lastAtMost } from '../collections/search';
import type { TreeNode } from '../index/child-list';
import { NO_ROW, type NodeIndex } from '../index/node-index';
import { LESS_THAN } from '../text/ascii';
import type { ByteSource } from '../text/byte-source';
import { BlockCache } from './block-cache';
import { RegularGaps } from './gap';
import { NamespaceScope } from './names';
import {
  ATTRIBUTE,
  isRow,
  isText,
  partOf,
  rowOf,
  slotOf,
  TEXT_BEFORE,
  treeNodeOf,
} from './node-numbers';
import { TagReader } from './tag-reader';

export type ContentKind =
  'document' | 'element' | 'attribute' | 'namespace' | 'text' | 'comment' | 'processingInstruction';

/** About a few milliseconds of work, in nodes visited. */
export const PULSE_WORK = 1 << 15;
const END_TAG_BYTES = 256;
const SHORT_CLIMB = 16;

export interface NodeReaderOptions {
  /** Called every few milliseconds of work. It may throw, to stop the work. */
  readonly poll?: () => void;
  readonly cacheBlocks?: number;
}

/**
 * The nodes of an indexed document, by their numbers: what kind they are, where they lie, and their
 * names. It makes no objects. The index must not grow while it is in use.
 */
export class NodeReader {
  readonly cache: BlockCache;
  readonly tags: TagReader;
  readonly regular: RegularGaps;
  /** Nodes visited so far. It paces jobs, and tells which results are worth keeping. */
  work = 0;
  private nextPoll = 0;
  private readonly poll: (() => void) | undefined;
  private readonly longEndings = new Map<number, readonly number[]>();
  private readonly scope = new NamespaceScope();
  private readonly scopeLineage: Lineage;

  constructor(
    readonly index: NodeIndex,
    readonly source: ByteSource,
    { poll, cacheBlocks }: NodeReaderOptions = {},
  ) {
    this.poll = poll;
    this.cache = new BlockCache(source, cacheBlocks);
    this.tags = new TagReader(index, source, this.cache);
    this.regular = new RegularGaps(index);
    // A row's number serves as its depth, since both rise along a lineage.
    this.scopeLineage = new Lineage(
      this,
      (row) => this.eachDeclaration(row, (prefix, uri) => this.scope.bind(prefix, uri, row)),
      (row) => this.scope.leave(row),
    );
  }

  spend(work: number): void {
    this.work += work;
    if (this.work < this.nextPoll) return;
    // Polls come often at first: compiled code that has never seen one is thrown away at the next.
    this.nextPoll = this.work + Math.min(this.work, PULSE_WORK);
    this.poll?.();
  }

  isElement(row: number): boolean {
    return this.index.isElement(row);
  }

  kind(node: number): ContentKind {
    if (isText(node)) return 'text';
    if (!isRow(node)) return partOf(node) === ATTRIBUTE ? 'attribute' : 'namespace';
    const kind = this.index.kind(rowOf(node));
    return kind === 'doctype' || kind === 'declaration' ? 'document' : kind;
  }

  /** As it is written; '' for a node that has none, and for a namespace node. */
  name(node: number): string {
    const kind = this.kind(node);
    const row = rowOf(node);
    if (kind === 'attribute') return this.tags.read(row).attributes[slotOf(node)].name.text;
    return kind === 'element' || kind === 'processingInstruction' ? this.index.name(row) : '';
  }

  /** The prefixes in force at a row, until the next call. A binding's depth is its row. */
  scopeAt(row: number): NamespaceScope {
    this.scopeLineage.moveTo(row);
    return this.scope;
  }

  eachDeclaration(row: number, visit: (prefix: string, uri: string) => void): void {
    if (!this.isElement(row)) return;
    const tag = this.tags.read(row);
    for (let slot = 0; slot < tag.count; slot++) {
      const prefix = tag.attributes[slot].name.declares;
      if (prefix !== undefined) visit(prefix, tag.value(slot));
    }
  }

  /** What a tree shows for a node. It has no line for blank text, or for text that is all an element holds. */
  shownNode(node: number): TreeNode {
    const { index } = this;
    const row = rowOf(node);
    const isShown =
      !isText(node) ||
      (partOf(node) === TEXT_BEFORE
        ? index.hasTextBefore(row)
        : index.hasTextAtEnd(row) && (row === 0 || index.subtreeEnd(row) > row + 1));
    return isShown ? treeNodeOf(node) : { row: this.parent(node), part: 'node' };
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
  span(node: number): ByteRange {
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

  /** Where the end tag starts, or the element ends if it has none. */
  contentEnd(row: number): number {
    const { index, cache } = this;
    const end = index.end(row);
    if (!index.hasEndTag(row)) return end;
    const start = index.start(row);
    for (let size = END_TAG_BYTES; ; size *= 8) {
      const from = Math.max(start, end - size);
      const first = cache.load(from, end);
      const { bytes } = cache;
      for (let at = (first + (end - from) - 1) | 0; at >= first; at--)
        if (bytes[at] === LESS_THAN) return from + (at - first);
      if (from === start) return start;
    }
  }
}

/**
 * A row and its ancestors. Moving it through a document in order enters each row once, however
 * deep the document is, so whatever is inherited can be kept on a stack beside it.
 */
export class Lineage {
  private readonly rows: number[] = [];
  private readonly entering: number[] = [];

  constructor(
    private readonly tree: NodeReader,
    private readonly enter: (row: number) => void,
    private readonly leave: (row: number) => void,
  ) {}

  moveTo(row: number): void {
    const { rows, entering, tree } = this;
    let top = NO_ROW;
    while (rows.length > 0) {
      const last = rows[rows.length - 1];
      if (last <= row && row < tree.index.subtreeEnd(last)) {
        top = last;
        break;
      }
      rows.pop();
      this.leave(last);
    }
    for (let at = row; at !== top; at = tree.parentOfRow(at)) entering.push(at);
    tree.spend(entering.length);
    for (let at; (at = entering.pop()) !== undefined;) {
      rows.push(at);
      this.enter(at);
    }
  }
}
