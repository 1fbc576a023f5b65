import { type ByteSource, readBytes } from '../text/byte-source';
import { piecesOfGap } from './gap';
import { LESS_THAN } from '../text/ascii';
import { Input, NEED_MORE } from '../scan/input';
import { declaredPrefix } from '../scan/namespace-scope';
import { cdataText, commentText, instructionData } from '../scan/sections';
import { defaultAttributes, rereadStartTag } from '../scan/tag-attributes';
import { CDATA, KIND_MASK } from '../scan/token-kinds';
import { attributeValue, expandText, normalizeLineEnds } from '../scan/values';
import { textStart } from '../text/unicode/shorten';
import { characterStart, decodeUtf8 } from '../text/unicode/utf8';
import type { TreeNode } from '../index/child-list';
import { LineIndex } from '../index/line-index';
import type { NodeIndex } from '../index/node-index';

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** Its range is `name="value"`; for a default from the DTD, the start of the tag. */
export interface ReadAttribute extends Range {
  readonly name: string;
  readonly value: string;
  readonly defaulted: boolean;
}

export interface ReadStartTag {
  readonly end: number;
  readonly attributes: readonly ReadAttribute[];
}

/** Source bytes looked at for each character of text that is asked for. */
const BYTES_PER_CHARACTER = 16;
const LONG_TAG_BYTES = 64 * 1024;
const MAX_LONG_TAGS = 64;
const REGULAR_BEHIND_BYTES = 2048;
const REGULAR_AHEAD_BYTES = 1 << 20;
const MIN_TEXT_BYTES = 16 * 1024;

/** Reads from the file what the index does not hold: attributes, text and namespaces. */
export class DocumentReader {
  readonly lines: LineIndex;
  /** A tag can be megabytes long, and is asked for whenever it, or a node in it, is shown. */
  private readonly longTags = new Map<number, ReadStartTag>();
  private lastTag: { row: number; tag: ReadStartTag } | undefined;
  /** The latest range that was found to hold no irregular token. */
  private regularFrom = 0;
  private regularTo = 0;

  constructor(
    readonly index: NodeIndex,
    readonly source: ByteSource,
  ) {
    this.lines = new LineIndex(index, source);
  }

  startTag(row: number): ReadStartTag {
    const { index } = this;
    if (index.kind(row) !== 'element') return { end: index.start(row), attributes: [] };
    if (this.lastTag?.row === row) return this.lastTag.tag;
    const tag = this.longTags.get(row) ?? this.readStartTag(row);
    if (tag.end - index.start(row) > LONG_TAG_BYTES && !this.longTags.has(row)) {
      if (this.longTags.size === MAX_LONG_TAGS) this.longTags.clear();
      this.longTags.set(row, tag);
    }
    this.lastTag = { row, tag };
    return tag;
  }

  /** Whether a range is free of tokens that its bytes alone would not show. See gap.ts. */
  isRegular(from: number, to: number): boolean {
    if (from >= this.regularFrom && to <= this.regularTo) return true;
    const { index } = this;
    const first = from < this.regularFrom ? Math.max(0, from - REGULAR_BEHIND_BYTES) : from;
    this.regularFrom = first;
    this.regularTo = Math.min(index.bytesIndexed, to + REGULAR_AHEAD_BYTES);
    for (const token of index.irregularTokens(first, this.regularTo)) {
      if (token.from < from) this.regularFrom = token.from + 1;
      else {
        this.regularTo = token.from;
        break;
      }
    }
    return to <= this.regularTo;
  }

  /** Where the end tag starts, or the element ends if it has none. */
  contentEnd(row: number): number {
    const { index } = this;
    const end = index.end(row);
    if (!index.hasEndTag(row)) return end;
    for (let size = 128; ; size *= 8) {
      const from = Math.max(index.start(row), end - size);
      const lessThan = readBytes(this.source, from, end).lastIndexOf(LESS_THAN);
      if (lessThan >= 0 || from === index.start(row)) return from + Math.max(0, lessThan);
    }
  }

  spanOf({ row, part }: TreeNode): Range {
    const { index } = this;
    if (part === 'node') return { from: index.start(row), to: index.end(row) };
    const parent = part === 'textBefore' ? index.parent(row) : row;
    const to = part === 'textBefore' ? index.start(row) : this.contentEnd(row);
    let previous = (part === 'textBefore' ? row : index.subtreeEnd(row)) - 1;
    if (previous === parent) return { from: Math.min(to, this.startTag(parent).end), to };
    while (index.parent(previous) !== parent) previous = index.parent(previous);
    return { from: index.end(previous), to };
  }

  /** The node that a tree shows for this offset. */
  nodeAt(offset: number): TreeNode {
    const { index } = this;
    const row = index.rowAt(offset);
    const end = index.subtreeEnd(row);
    const next = index.rowBefore(offset) + 1;
    const hasText =
      next < end
        ? index.hasTextBefore(next)
        : index.hasTextAtEnd(row) && (end > row + 1 || row === 0);
    if (!hasText) return { row, part: 'node' };
    const text: TreeNode =
      next < end ? { row: next, part: 'textBefore' } : { row, part: 'textAtEnd' };
    const { from, to } = this.spanOf(text);
    return offset >= from && offset < to ? text : { row, part: 'node' };
  }

  /** The decoded text of a node. For an element, that is all the text within it. */
  text(node: TreeNode, maxLength: number): { text: string; clipped: boolean } {
    const { index } = this;
    const kind = node.part === 'node' ? index.kind(node.row) : 'text';
    const { from, to } =
      kind === 'element'
        ? { from: this.startTag(node.row).end, to: this.contentEnd(node.row) }
        : this.spanOf(node);
    const stop = this.characterBoundary(
      Math.min(to, from + MIN_TEXT_BYTES + BYTES_PER_CHARACTER * maxLength),
      to,
    );
    let text: string;
    if (kind === 'element' || kind === 'text' || kind === 'document')
      text = this.characterData(
        kind === 'text' ? [{ from, to }] : this.gapsWithin(node.row),
        stop,
        maxLength,
      );
    else {
      text = normalizeLineEnds(
        decodeUtf8(readBytes(this.source, from, stop)),
        index.dtd.isVersion11,
      );
      if (kind === 'comment') text = commentText(text);
      if (kind === 'processingInstruction') text = instructionData(text, index.name(node.row));
    }
    if (text.length <= maxLength) return { text, clipped: stop < to };
    return { text: textStart(text, maxLength), clipped: true };
  }

  /** The prefixes in force, with '' for the default namespace; those declared nearest come first. */
  namespaces(row: number): Map<string, string> {
    const uris = new Map<string, string>();
    const { index } = this;
    for (let at = row; at > 0; at = index.parent(at)) {
      // A tag too short to hold a declaration is not read, which counts at a depth of thousands.
      const room =
        at < row ? index.start(at + 1) - index.start(at) - index.name(at).length : Infinity;
      if (room < '< xmlns="">'.length && !index.dtd.attributes.has(index.name(at))) continue;
      for (const { name, value } of this.startTag(at).attributes) {
        const prefix = declaredPrefix(name);
        if (prefix !== undefined && !uris.has(prefix)) uris.set(prefix, value);
      }
    }
    return new Map([...uris].filter(([, uri]) => uri !== ''));
  }

  private characterBoundary(offset: number, end: number): number {
    if (offset >= end) return end;
    return offset - 3 + characterStart(readBytes(this.source, offset - 3, offset + 1), 3);
  }

  private characterData(gaps: Iterable<Range>, stop: number, maxLength: number): string {
    const { index, source } = this;
    const { dtd } = index;
    let text = '';
    for (const { from, to } of gaps) {
      if (from >= stop) break;
      for (const { type, bytes } of piecesOfGap(index, source, from, Math.min(to, stop))) {
        const written = normalizeLineEnds(decodeUtf8(bytes), dtd.isVersion11);
        const isCdata = (type & KIND_MASK) === CDATA;
        text += isCdata
          ? cdataText(written)
          : expandText(written, dtd, Math.min(maxLength, 1 << 28));
        if (text.length > maxLength) return text;
      }
    }
    return text;
  }

  /** The stretches between all the markup inside an element, or inside the document. */
  private *gapsWithin(top: number): Generator<Range> {
    const { index } = this;
    const open = [top];
    let from = this.startTag(top).end;
    for (let row = top + 1; open.length > 0;) {
      const parent = open[open.length - 1];
      if (row >= index.subtreeEnd(parent)) {
        yield { from, to: this.contentEnd(parent) };
        from = index.end(parent);
        open.pop();
        continue;
      }
      yield { from, to: index.start(row) };
      if (index.kind(row) === 'element') open.push(row);
      from = index.kind(row) === 'element' ? this.startTag(row).end : index.end(row);
      row++;
    }
  }

  private readStartTag(row: number): ReadStartTag {
    const { index, source } = this;
    const { dtd } = index;
    const start = index.start(row);
    const element = index.name(row);
    for (let size = 1024; ; size *= 8) {
      const input = new Input(readBytes(source, start, start + size), start);
      input.ended = input.end < start + size;
      try {
        const tag = rereadStartTag(input, start, element);
        const attributes = tag.attributes.map(({ name, from, value }) => {
          const decoded = attributeValue(input.text(value.from, value.to), dtd, element, name);
          return { name, value: decoded, from, to: value.next, defaulted: false };
        });
        const defaults = defaultAttributes(dtd, element, attributes).map((one) => ({
          ...one,
          from: start,
          to: start,
          defaulted: true,
        }));
        // Where a broken tag ends depends on what follows it, so the index has that.
        const [broken] = index.isBroken(row) ? index.irregularTokens(start, start + 1) : [];
        return { end: broken?.to ?? tag.end, attributes: [...attributes, ...defaults] };
      } catch (error) {
        if (error !== NEED_MORE) throw error;
      }
    }
  }
}
