import type { ByteRange } from '../text/position';
import type { TreeNode } from '../index/child-list';
import { LineIndex } from '../index/line-index';
import type { NodeIndex } from '../index/node-index';
import { type ByteSource, readBytes } from '../text/byte-source';
import { textStart } from '../text/unicode/shorten';
import { characterStart } from '../text/unicode/utf8';
import { nodeNumberOf } from './node-numbers';
import { NodeReader } from './node-reader';
import { NodeText } from './node-text';

/** Its range is `name="value"`; for a default from the DTD, the start of the tag. */
export interface ReadAttribute extends ByteRange {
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
const MIN_TEXT_BYTES = 16 * 1024;
/** A view looks at a few places at a time. */
const CACHE_BLOCKS = 8;

/** Reads an indexed document into plain objects, for views and edits. Its index may still grow. */
export class DocumentReader {
  readonly lines: LineIndex;
  /** A tag can be megabytes long, and is asked for whenever it, or a node in it, is shown. */
  private readonly longTags = new Map<number, ReadStartTag>();
  private lastTag: { row: number; tag: ReadStartTag } | undefined;
  private readers: { extent: number; nodes: NodeReader; texts: NodeText } | undefined;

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

  /** Where the end tag starts, or the element ends if it has none. */
  contentEnd(row: number): number {
    return this.current.nodes.contentEnd(row);
  }

  spanOf(node: TreeNode): ByteRange {
    const { index } = this;
    if (node.part === 'node') return { from: index.start(node.row), to: index.end(node.row) };
    const { from, to } = this.current.nodes.span(nodeNumberOf(node));
    return { from: Math.min(from, to), to };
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
    const text = this.current.texts.valueBefore(
      nodeNumberOf(node),
      stop < to ? stop : Infinity,
      maxLength,
    );
    if (text.length <= maxLength) return { text, clipped: stop < to };
    return { text: textStart(text, maxLength), clipped: true };
  }

  /** The prefixes in force, with '' for the default namespace; those declared nearest come first. */
  namespaces(row: number): Map<string, string> {
    const bindings = this.current.nodes.scopeAt(row).bindings();
    const uris = new Map<string, string>();
    for (const { prefix, uri } of bindings.sort((one, other) => other.depth - one.depth))
      if (!uris.has(prefix)) uris.set(prefix, uri);
    return new Map([...uris].filter(([, uri]) => uri !== ''));
  }

  /**
   * The readers of nodes and text. They cache what they read, so they are replaced when the index
   * grows.
   */
  private get current(): { nodes: NodeReader; texts: NodeText } {
    const { index, source } = this;
    const extent = index.complete ? Infinity : index.bytesIndexed;
    if (this.readers?.extent !== extent) {
      const nodes = new NodeReader(index, source, { cacheBlocks: CACHE_BLOCKS });
      this.readers = { extent, nodes, texts: new NodeText(nodes) };
    }
    return this.readers;
  }

  private characterBoundary(offset: number, end: number): number {
    if (offset >= end) return end;
    return offset - 3 + characterStart(readBytes(this.source, offset - 3, offset + 1), 3);
  }

  private readStartTag(row: number): ReadStartTag {
    const tag = this.current.nodes.tags.read(row);
    const attributes = tag.attributes.slice(0, tag.count).map((span, slot) => ({
      name: span.name.text,
      value: tag.value(slot),
      from: span.from,
      to: span.to,
      defaulted: span.default !== undefined,
    }));
    return { end: tag.end, attributes };
  }
}
