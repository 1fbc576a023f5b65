import { ChangeSet, ChangeSetBuilder } from '../change/change-set';
import { Mapping, type Offset } from '../change/mapping';
import { type ByteSource } from '../text/byte-source';
import type { Job } from '../job';
import { DEFAULT_LIMITS, type Limits } from '../scan/options';
import type { MeantEnd } from '../scan/scan-state';
import { KIND_MASK, REFERENCE } from '../scan/token-kinds';
import type { TreeNode } from '../index/child-list';
import { DocumentReader } from './document-reader';
import type { ByteRange } from '../text/position';
import { buildIndex } from '../index/index-builder';
import type { NodeIndex } from '../index/node-index';
import { decodeUtf8 } from '../text/unicode/utf8';
import { BlockCache } from './block-cache';
import { EntityReader } from './entities';
import type { ContentKind } from './node-reader';

/** A node that a search found, as plain data. Its row and part are what a tree shows for it. */
export interface ResultNode extends TreeNode, ByteRange {
  readonly kind: ContentKind;
  readonly name: string;
  /** One line: the start of an element's source, or of any other node's value. */
  readonly preview: string;
}

export const PREVIEW_LENGTH = 120;

/** The document has met its limits already, so these only leave room for what entities add. */
function limitsFor(index: NodeIndex): Partial<Limits> {
  const ends: number[] = [];
  let depth = 0;
  for (let row = 0; row < index.rowCount; row++) {
    while (ends.length > 0 && ends[ends.length - 1] <= row) ends.pop();
    depth = Math.max(depth, ends.push(index.subtreeEnd(row)));
  }
  const maxDepth = depth + DEFAULT_LIMITS.maxDepth;
  return { maxDiagnostics: 0, maxEntityExpansion: Infinity, maxDepth };
}

/**
 * Elements that come from an entity's text have no rows in a document's index. This is the same
 * document with such references written out, and the way back to the original.
 */
export class ExpandedDocument {
  constructor(
    readonly original: DocumentReader,
    /** The original itself, if it has nothing to expand. */
    readonly reader: DocumentReader = original,
    private readonly mapping = Mapping.identity,
  ) {}

  /** Whatever came from an entity maps to the reference. */
  originalSpan({ from, to }: ByteRange<Offset<'expanded'>>): ByteRange<Offset<'checked'>> {
    const start = this.originalOffset(from, 'from');
    return { from: start, to: to > from ? this.originalOffset(to - 1, 'to') : start };
  }

  originalNode(node: TreeNode): TreeNode {
    if (this.reader === this.original || (node.row === 0 && node.part === 'node')) return node;
    const { from } = this.originalSpan(this.reader.spanOf(node));
    return this.original.nodeAt(from);
  }

  expandedRow(originalRow: number): number {
    if (this.reader === this.original || originalRow === 0) return originalRow;
    return this.reader.index.rowBefore(this.expandedOffset(this.original.index.start(originalRow)));
  }

  /** For text that a reference turns into several nodes, the first of them. */
  expandedNode({ row, part }: TreeNode): TreeNode {
    const same = { row: this.expandedRow(row), part };
    if (this.reader === this.original || part === 'node') return same;
    const from = this.expandedOffset(this.original.spanOf({ row, part }).from);
    const { index } = this.reader;
    if (this.reader.spanOf(same).from === from) return same;
    const before = index.rowBefore(from);
    const isRow = before > 0 && index.start(before) === from;
    return isRow ? { row: before, part: 'node' } : { row: before + 1, part: 'textBefore' };
  }

  /** The start or end, in the original, of the byte at `offset`. */
  private originalOffset(offset: Offset<'expanded'>, side: 'from' | 'to'): Offset<'checked'> {
    const { inverse } = this.mapping;
    const at = inverse.lastAt(offset);
    if (at >= 0 && offset < inverse.oldTo(at))
      return side === 'from' ? inverse.newFrom(at) : inverse.newTo(at);
    return inverse.map(offset) + (side === 'to' ? 1 : 0);
  }

  private expandedOffset(offset: Offset<'checked'>): Offset<'expanded'> {
    return this.mapping.map(offset, 'before');
  }
}

const expansions = new WeakMap<DocumentReader, { rowCount: number; document: ExpandedDocument }>();

export function* expandEntities(reader: DocumentReader): Job<ExpandedDocument> {
  const { rowCount } = reader.index;
  const known = expansions.get(reader);
  if (known?.rowCount === rowCount) return known.document;
  const document = yield* expand(reader);
  const expanded = document.reader;
  expansions.set(expanded, {
    rowCount: expanded.index.rowCount,
    document: new ExpandedDocument(expanded),
  });
  expansions.set(reader, { rowCount, document });
  return document;
}

function* expand(reader: DocumentReader): Job<ExpandedDocument> {
  const changes = yield* findReferences(reader);
  if (changes.isEmpty) return new ExpandedDocument(reader);
  const size = reader.index.end(0);
  const indexed: ByteSource = {
    size,
    read: (target, offset) =>
      reader.source.read(target.subarray(0, Math.max(0, size - offset)), offset),
  };
  const source = changes.applyTo(indexed);
  // Recovery might judge the longer text otherwise, so unclosed elements end where they did.
  const meantEndOf = (start: number): MeantEnd => {
    const row = reader.index.rowBefore(changes.mapping.inverse.map(start));
    const end = reader.index.end(row);
    return {
      offset: changes.mapping.map(end, 'before'),
      holdsText: end > reader.startTag(row).end,
    };
  };
  const { index } = yield* buildIndex(source, { limits: limitsFor(reader.index) }, { meantEndOf });
  // The original's has what was read from other files.
  index.dtd = reader.index.dtd;
  return new ExpandedDocument(reader, new DocumentReader(index, source), changes.mapping);
}

function* findReferences({ index, source }: DocumentReader): Job<ChangeSet> {
  const entities = new EntityReader(index.dtd);
  if (!entities.mayHoldMarkup) return ChangeSet.empty;
  const changes = new ChangeSetBuilder();
  const cache = new BlockCache(source);
  let count = 0;
  for (const { type, from, to } of index.irregularTokens(0, Infinity)) {
    if ((type & KIND_MASK) !== REFERENCE) continue;
    const at = cache.load(from, to);
    const insert = entities.sourceOf(decodeUtf8(cache.bytes, at + 1, at + (to - from) - 1));
    if (insert !== undefined) changes.add(from, to, insert);
    if (++count % 4096 === 0) yield { done: from, total: source.size };
  }
  return changes.finish();
}
