import { CHUNK_BYTES } from '../../text/byte-source';
import { piecesOfGap } from '../../content/gap';
import type { Job } from '../../job';
import { LESS_THAN } from '../../text/ascii';
import { Scanner } from '../../scan/scanner';
import { CDATA, KIND_MASK } from '../../scan/token-kinds';
import type { DocumentReader } from '../../content/document-reader';
import { NO_ROW } from '../../index/node-index';
import { type ContentVisitor, DOCUMENT } from './content';
import { ContentFeed } from './content-feed';
import { feedPlainText } from './plain-text';
import { SharedNames } from './shared-name';
import { SourceWindow } from './source-window';
import { NOT_PLAIN } from './tag-splitter';
import { TapeWalker } from './tape-walker';

const MAX_REMEMBERED_ANCESTORS = 200_000;

/** Visits elements of an indexed document. The index gives the structure, so faults read alike. */
export class RowWalker {
  /** True if the latest walk ran out of its budget. */
  wasCut = false;
  private readonly feed: ContentFeed;
  private readonly window: SourceWindow;
  private readonly hasMarkupEntities: boolean;
  private readonly preserving = new Map<number, boolean>();
  private readonly names: SharedNames;
  private bytesSincePause = 0;
  /** The row after the latest element that was walked, and that element's parent. */
  private following = NO_ROW;
  private lastParent = 0;

  constructor(
    private readonly reader: DocumentReader,
    visitor: ContentVisitor,
  ) {
    const { dtd } = reader.index;
    this.feed = new ContentFeed(visitor);
    this.feed.value.dtd = dtd;
    this.names = new SharedNames(reader.index.names);
    this.window = new SourceWindow(reader.source);
    this.hasMarkupEntities = [...dtd.entities.values()].some(({ text }) => text?.includes('<'));
  }

  *walkEach(rows: ArrayLike<number>): Job<void> {
    for (let done = 0; done < rows.length; done++) {
      const walk = this.walk(rows[done]);
      for (let step = walk.next(); !step.done; step = walk.next())
        yield { done: done + step.value.done / step.value.total, total: rows.length };
    }
  }

  /** Visits one element as if it were the root of a document. */
  *walkAsDocument(row: number): Job<void> {
    this.feed.start(DOCUMENT, 0);
    yield* this.walk(row);
    this.feed.inherit(false);
    this.feed.end(0);
  }

  /** Visits one element, reading about `budget` bytes of it at most, and `textBudget` of any one text. */
  *walk(top: number, budget = Infinity, textBudget = Infinity): Job<void> {
    const { feed } = this;
    const { index } = this.reader;
    const first = index.start(top);
    const total = Math.max(1, index.end(top) - first);
    let stop = first + budget;
    const open: number[] = [];
    feed.inherit(this.preserves(this.parentOf(top)));
    let at = first;
    let row = top;
    do {
      const parent = open.length > 0 ? open[open.length - 1] : top;
      const isAtEnd = row >= index.subtreeEnd(parent);
      const gapEnd = isAtEnd ? this.contentEnd(parent, at) : index.start(row);
      const wanted = Math.min(gapEnd, at + textBudget);
      const to = Math.min(wanted, stop);
      if (to > at && !this.readPlainGap(at, to)) yield* this.readGap(at, to, first, total);
      this.wasCut = wanted > stop;
      if (this.wasCut) break;
      stop += gapEnd - wanted;
      const before = at;
      if (isAtEnd) {
        open.pop();
        feed.end((at = index.end(parent)));
      } else if (index.kind(row) === 'element') {
        open.push(row);
        at = this.readStartTag(row++);
      } else {
        feed.comment();
        at = index.end(row++);
      }
      if ((this.bytesSincePause += at - before) >= CHUNK_BYTES) {
        this.bytesSincePause = 0;
        yield { done: at - first, total };
      }
    } while (open.length > 0);
    for (let left = open.length; left > 0; left--) feed.end(at);
  }

  /** Records mostly follow one another, and then the parent need not be searched for. */
  private parentOf(row: number): number {
    const { index } = this.reader;
    const isSibling = row === this.following && row < index.subtreeEnd(this.lastParent);
    if (!isSibling) this.lastParent = index.parent(row);
    this.following = index.subtreeEnd(row);
    return this.lastParent;
  }

  private readStartTag(row: number): number {
    const { feed, window, reader } = this;
    const { index } = reader;
    const from = index.start(row);
    const bound = index.subtreeEnd(row) > row + 1 ? index.start(row + 1) : index.end(row);
    const length = Math.min(bound - from, CHUNK_BYTES);
    const at = window.load(from, from + length);
    const name = this.names.at(index.nameId(row));
    feed.start(name, from);
    const end = feed.tag.split(name, window.bytes, at, at + length);
    if (end !== NOT_PLAIN) {
      feed.splitAttributes(name, window.bytes);
      return from + end - at;
    }
    const tag = reader.startTag(row);
    feed.decodedAttributes(tag.attributes);
    return tag.end;
  }

  /** `from` is where the element's last gap starts. */
  private contentEnd(row: number, from: number): number {
    const { reader, window } = this;
    const end = reader.index.end(row);
    if (!reader.index.hasEndTag(row)) return end;
    if (end - from <= CHUNK_BYTES) {
      const first = window.load(from, end);
      for (let at = first + end - from - 1; at >= first; at--)
        if (window.bytes[at] === LESS_THAN) return from + at - first;
    }
    return reader.contentEnd(row);
  }

  /** False, with nothing read, where the gap needs a scanner. */
  private readPlainGap(offset: number, endOffset: number): boolean {
    if (endOffset - offset > CHUNK_BYTES) return false;
    const from = this.window.load(offset, endOffset);
    const to = from + endOffset - offset;
    return feedPlainText(this.feed, this.window.bytes, from, to, this.hasMarkupEntities);
  }

  private *readGap(from: number, to: number, first: number, total: number): Job<void> {
    const { feed } = this;
    const { index, source } = this.reader;
    for (const { type, offset, bytes } of piecesOfGap(index, source, from, to)) {
      if ((type & KIND_MASK) !== CDATA) this.readText(bytes, offset);
      else feed.text(bytes, 0, bytes.length, 'brokenCdata', 0);
      if (bytes.length > CHUNK_BYTES / 2) yield { done: offset - first, total };
    }
  }

  /** Only a reference to an entity with markup needs a scanner, which must not see a bare "<". */
  private readText(bytes: Uint8Array, offset: number): void {
    const { feed } = this;
    for (let from = 0; from < bytes.length;) {
      const lessThan = bytes.indexOf(LESS_THAN, from);
      const to = lessThan < 0 ? bytes.length : lessThan;
      if (!feedPlainText(feed, bytes, from, to, this.hasMarkupEntities)) {
        const limits = { maxDiagnostics: 0 };
        const scanner = new Scanner({ fragmentOf: this.reader.index.dtd, limits });
        const { walkBatch } = new TapeWalker(scanner, feed, { kind: 'gap', offset });
        scanner.feed(bytes.subarray(from, to), walkBatch);
        scanner.finish(walkBatch);
      }
      from = Math.min(bytes.length, to + 1);
      feed.text(bytes, to, from, 'text', 0);
    }
  }

  /** Whether `xml:space="preserve"` is in force inside an element. */
  private preserves(row: number): boolean {
    const { preserving, reader } = this;
    const known = row > 0 && preserving.get(row);
    if (known !== undefined) return known;
    if (preserving.size > MAX_REMEMBERED_ANCESTORS) preserving.clear();
    const unknown: number[] = [];
    let at = row;
    for (; at > 0 && !preserving.has(at); at = reader.index.parent(at)) unknown.push(at);
    let preserves = preserving.get(at) ?? false;
    for (const element of unknown.reverse()) {
      const mode = reader.startTag(element).attributes.find(({ name }) => name === 'xml:space');
      preserves = mode?.value === 'preserve' || (preserves && mode?.value !== 'default');
      preserving.set(element, preserves);
    }
    return preserves;
  }
}
