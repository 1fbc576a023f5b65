import { chunksOf, readBytes } from '../text/byte-source';
import type { ByteWriter } from '../text/byte-writer';
import type { Span } from '../diagnostics/diagnostic';
import type { ByteRange } from '../text/position';
import { nameTest, NodePaths } from './node-path';
import { characterStart, decodeUtf8 } from '../text/unicode/utf8';
import {
  type ExpandedDocument,
  PREVIEW_LENGTH,
  type ResultNode,
} from '../content/expanded-document';
import { Locator } from './locator';
import { OVERLAP_BYTES } from '../content/block-cache';
import type { Model } from './model/model';
import { attributeOf, isRow, isText, type Nodes, rowOf, treeNodeOf } from './model/nodes';
import type { ContentKind } from '../content/node-reader';
import { collapseSpace } from '../datatypes/atomic-types';

export type ResultKind = ContentKind;

/** More is read than is shown, since white space collapses. */
const PREVIEW_SOURCE = 4 * PREVIEW_LENGTH;

/** The start of a text, on one line. `isCut` says that the text itself is only a start. */
export function previewOf(text: string, isCut = text.length > PREVIEW_SOURCE): string {
  const line = collapseSpace(text.slice(0, PREVIEW_SOURCE));
  if (!isCut && line.length <= PREVIEW_LENGTH) return line;
  return `${line.slice(0, PREVIEW_LENGTH - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/**
 * Nodes of one document. Under XPath 3.1 they may be in any order, and one may come twice. It holds
 * one number a node; the rest is read when asked for.
 */
export class NodeResults {
  readonly length: number;
  private readonly paths: NodePaths;
  private locator: Locator | undefined;

  constructor(
    readonly document: ExpandedDocument,
    private readonly model: Model,
    private readonly nodes: Nodes,
  ) {
    this.length = nodes.length;
    this.paths = new NodePaths(document.reader);
  }

  at(index: number): ResultNode {
    const { model, document } = this;
    const node = this.nodes.at(index);
    return {
      kind: this.kind(index),
      name: this.name(index),
      ...document.originalNode(model.tree.shownNode(node)),
      ...document.originalSpan(model.tree.span(node)),
      preview: this.preview(index),
    };
  }

  slice(first: number, count: number): ResultNode[] {
    const length = Math.min(count, this.length - first);
    return Array.from({ length }, (_, at) => this.at(first + at));
  }

  kind(index: number): ResultKind {
    return this.model.tree.kind(this.nodes.at(index));
  }

  name(index: number): string {
    return this.model.names.name(this.nodes.at(index));
  }

  /** Where the node is written in the original. */
  span(index: number): Span {
    const { document } = this;
    const { from, to } = document.originalSpan(this.expandedSpan(index));
    const { offset, line, column } = (this.locator ??= new Locator(document.original)).locate(from);
    return { offset, line, column, endOffset: to };
  }

  /** Writes the source of an element, a comment or an instruction, and the value of anything else. */
  write(index: number, writer: ByteWriter): void {
    const { texts, tree } = this.model;
    const node = this.nodes.at(index);
    if (isRow(node)) {
      const from = tree.index.start(rowOf(node));
      const to = tree.index.end(rowOf(node));
      if (to - from <= OVERLAP_BYTES) {
        const at = tree.cache.load(from, to);
        writer.copy(tree.cache.bytes, at, at + (to - from));
      } else for (const chunk of chunksOf(tree.source, from, to)) writer.copy(chunk);
    } else if (texts.plain.load(node)) {
      writer.copy(texts.plain.bytes, texts.plain.from, texts.plain.to);
    } else writer.text(texts.value(node));
  }

  /** As it is written, with entities that hold markup expanded. */
  source(index: number): string {
    const { from, to } = this.expandedSpan(index);
    return decodeUtf8(readBytes(this.document.reader.source, from, to));
  }

  /** The whole string-value. */
  value(index: number): string {
    return this.model.texts.value(this.nodes.at(index));
  }

  /** Where the node is written in `document.reader`. */
  expandedSpan(index: number): ByteRange {
    return this.model.tree.span(this.nodes.at(index));
  }

  path(index: number): string {
    const node = this.nodes.at(index);
    const path = this.paths.of(treeNodeOf(node));
    if (isRow(node) || isText(node)) return path;
    if (this.kind(index) === 'attribute') return `${path}/@${this.attributeTest(node)}`;
    return `${path}/namespace::${nameTest(this.model.names.name(node))}`;
  }

  /** The elements among the nodes, as rows of `document.reader`. */
  elementRows(): Uint32Array {
    const rows = new Uint32Array(this.length);
    let count = 0;
    for (let index = 0; index < this.length; index++)
      if (this.kind(index) === 'element') rows[count++] = rowOf(this.nodes.at(index));
    return rows.subarray(0, count);
  }

  /** Two attributes can differ only in prefixes of one namespace, and then only position tells them apart. */
  private attributeTest(node: number): string {
    const { names, tree } = this.model;
    const row = rowOf(node);
    const { count, attributes } = tree.tags.read(row);
    if (count === 1) return nameTest(names.name(node));
    const all = Array.from({ length: count }, (_, slot) => attributeOf(row, slot)).filter(
      (_, slot) => attributes[slot].name.declares === undefined,
    );
    const name = names.name(node);
    const isTwin = (other: number): boolean =>
      other !== node &&
      names.localName(other) === names.localName(node) &&
      names.name(other).includes(':') === name.includes(':') &&
      (names.namespaceUri(node) === '' || names.namespaceUri(other) === names.namespaceUri(node));
    return all.some(isTwin) ? `*[${all.indexOf(node) + 1}]` : nameTest(name);
  }

  private preview(index: number): string {
    const { tree, texts } = this.model;
    const kind = this.kind(index);
    if (kind !== 'element' && kind !== 'document')
      return previewOf(texts.value(this.nodes.at(index), PREVIEW_SOURCE));
    const { from, to } = this.expandedSpan(index);
    const length = Math.min(to - from, PREVIEW_SOURCE);
    const at = tree.cache.load(from, from + length + 1);
    const { bytes } = tree.cache;
    const isCut = length < to - from;
    const end = isCut ? characterStart(bytes, at + length) : at + length;
    return previewOf(decodeUtf8(bytes, at, end), isCut);
  }
}
