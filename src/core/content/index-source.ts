// Events from the index, for any elements in any order.

import type { Job } from '../job';
import { NO_ROW } from '../index/node-index';
import { LESS_THAN } from '../text/ascii';
import { type ByteSource, CHUNK_BYTES, readBytes } from '../text/byte-source';
import { decodeUtf8 } from '../text/unicode/utf8';
import type { DocumentReader } from './document-reader';
import { EntityReader } from './entities';
import { ContentFeed, type ContentVisitor, textFlags } from './events';
import { piecesOfGap, RegularGaps, splitGap } from './gap';
import type { Name } from './names';
import { splitBrokenRow } from './tag-reader';
import { feedReference } from './tape-source';
import type { ValueForm } from './text';

const LEAST_BYTES = 2048;
const MAX_REMEMBERED_ANCESTORS = 200_000;

/** Reads ahead, by more the longer the reading goes on in order. */
class SourceWindow {
  readonly bytes = new Uint8Array(CHUNK_BYTES);
  private base = 0;
  private length = 0;

  constructor(private readonly source: ByteSource) {}

  /** Brings in a range of at most CHUNK_BYTES, and returns the index of its start in `bytes`. */
  load(from: number, to: number): number {
    const { base, length } = this;
    if (from >= base && to <= base + length) return from - base;
    const isInOrder = from >= base && from <= base + 2 * length;
    const size = Math.min(CHUNK_BYTES, Math.max(to - from, isInOrder ? 2 * length : LEAST_BYTES));
    this.length = this.source.read(this.bytes.subarray(0, size), from);
    this.base = from;
    return 0;
  }
}

/** Visits elements of an indexed document. The index gives the structure, so faults read alike. */
export class RowWalker {
  /** True if the latest walk ran out of its budget. */
  wasCut = false;
  private readonly feed: ContentFeed;
  private readonly window: SourceWindow;
  private readonly regular: RegularGaps;
  private readonly entities: EntityReader;
  private readonly wantsNamespaces: boolean;
  private readonly preserving = new Map<number, boolean>();
  private readonly nameOf: (nameId: number) => Name;
  private bytesSincePause = 0;
  /** The row after the latest element that was walked, and that element's parent. */
  private following = NO_ROW;
  private lastParent = NO_ROW;

  constructor(
    private readonly reader: DocumentReader,
    visitor: ContentVisitor,
  ) {
    const { dtd } = reader.index;
    this.feed = new ContentFeed(visitor);
    this.feed.dtd = dtd;
    this.nameOf = this.feed.names.translator(reader.index.names);
    this.window = new SourceWindow(reader.source);
    this.regular = new RegularGaps(reader.index);
    this.entities = new EntityReader(dtd);
    this.wantsNamespaces = visitor.begin !== undefined;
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
    this.feed.startDocument();
    yield* this.walk(row);
    this.feed.inherit(false);
    this.feed.end(0);
  }

  /** Visits one element or the document, reading about `budget` bytes of it at most, and `textBudget` of any one text. */
  *walk(top: number, budget = Infinity, textBudget = Infinity): Job<void> {
    const { feed } = this;
    const { index } = this.reader;
    const first = index.start(top);
    const total = Math.max(1, index.end(top) - first);
    let stop = first + budget;
    const open: number[] = [];
    this.inherit(top);
    let at = first;
    let row = top;
    do {
      const parent = open.length > 0 ? open[open.length - 1] : top;
      const isAtEnd = row >= index.subtreeEnd(parent);
      const gapEnd = isAtEnd ? this.contentEnd(parent, at) : index.start(row);
      const wanted = Math.min(gapEnd, at + textBudget);
      const to = Math.min(wanted, stop);
      const isLayout =
        parent === 0 && !(isAtEnd ? index.hasTextAtEnd(0) : index.hasTextBefore(row));
      if (to > at && !isLayout && (parent === 0 || !this.readShortGap(at, to)))
        yield* this.readGap(at, to, first, total);
      this.wasCut = wanted > stop;
      if (this.wasCut) break;
      stop += gapEnd - wanted;
      const before = at;
      if (isAtEnd) {
        open.pop();
        feed.end((at = index.end(parent)));
      } else if (index.isElement(row)) {
        open.push(row);
        at = this.readStartTag(row++);
      } else if (row === 0) {
        open.push(row++);
        feed.startDocument();
      } else {
        this.readSection(row);
        at = index.end(row++);
      }
      if ((this.bytesSincePause += at - before) >= CHUNK_BYTES) {
        this.bytesSincePause = 0;
        yield { done: at - first, total };
      }
    } while (open.length > 0);
    for (let left = open.length; left > 0; left--) feed.end(at);
  }

  /** Records mostly follow one another, and then their parent need not be searched for. */
  private inherit(row: number): void {
    const { reader, lastParent } = this;
    const { index } = reader;
    const isSibling = row === this.following && row < index.subtreeEnd(lastParent);
    const parent = (this.lastParent = isSibling ? lastParent : index.parent(row));
    this.following = index.subtreeEnd(row);
    const needsNamespaces = this.wantsNamespaces && parent !== lastParent;
    this.feed.inherit(
      this.preserves(parent),
      needsNamespaces ? reader.namespaces(parent) : undefined,
    );
  }

  /** Brings in the bytes of a range, and tells the feed where they lie. */
  private load(from: number, to: number): Uint8Array {
    const { feed, window } = this;
    const isLong = to - from > CHUNK_BYTES;
    feed.base = isLong ? from : from - window.load(from, to);
    return isLong ? readBytes(this.reader.source, from, to) : window.bytes;
  }

  private readStartTag(row: number): number {
    const { feed, reader } = this;
    const { index, source } = reader;
    const { tag } = feed;
    const name = this.nameOf(index.nameId(row));
    const start = index.start(row);
    const isBroken = index.isBroken(row);
    for (let size = LEAST_BYTES / 2, end = start; !isBroken && end < source.size; size *= 8) {
      end = Math.min(start + size, source.size);
      const bytes = this.load(start, end);
      const { base } = feed;
      if (!tag.split(name, bytes, start - base, end - base, base)) continue;
      feed.start(name, bytes, start - base);
      return tag.end;
    }
    feed.base = start;
    feed.start(name, splitBrokenRow(tag, name, index, source, start), 0);
    return tag.end;
  }

  private readSection(row: number): void {
    const { feed } = this;
    const { index } = this.reader;
    const kind = index.kind(row);
    if (kind !== 'comment' && kind !== 'processingInstruction') return;
    const from = index.start(row);
    const to = feed.wantsSections ? index.end(row) : from;
    const bytes = this.load(from, to);
    feed.section(
      bytes,
      from - feed.base,
      to - feed.base,
      kind === 'comment' ? undefined : index.name(row),
    );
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

  /** Reads a gap that holds only text and sound CDATA sections. False, with nothing read, for others. */
  private readShortGap(offset: number, endOffset: number): boolean {
    if (endOffset - offset > CHUNK_BYTES || !this.regular.has(offset, endOffset)) return false;
    const bytes = this.load(offset, endOffset);
    const { base } = this.feed;
    splitGap(bytes, offset - base, endOffset - base, this.feedText);
    return true;
  }

  private readonly feedText = (
    bytes: Uint8Array,
    from: number,
    to: number,
    form: ValueForm,
  ): void =>
    this.feed.text(bytes, from, to, form, form === 'text' ? textFlags(bytes, from, to) : 0);

  private *readGap(from: number, to: number, first: number, total: number): Job<void> {
    const { feed } = this;
    const { index, source } = this.reader;
    for (const { kind, isSound, offset, bytes } of piecesOfGap(index, source, from, to)) {
      const { length } = bytes;
      feed.base = offset;
      if (kind === 'reference')
        feedReference(feed, this.entities, decodeUtf8(bytes, 1, length - 1), bytes, 0, length);
      else if (isSound) splitGap(bytes, 0, length, this.feedText);
      else this.feedText(bytes, 0, length, kind);
      if (length > CHUNK_BYTES / 2) yield { done: offset - first, total };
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
