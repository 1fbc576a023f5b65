// The items of any result, read one at a time, as people and programs want to see them.

import { PREVIEW_LENGTH, type ResultNode } from '../content/expanded-document';
import type { ContentKind } from '../content/node-reader';
import { harmlessJson } from '../diagnostics/terminal-text';
import { StandaloneWriter } from '../format/standalone';
import { finish, type Job } from '../job';
import type { ByteSink } from '../text/byte-source';
import { collect } from '../text/bytes';
import { decodeUtf8 } from '../text/unicode/utf8';
import type { QueryDocument } from './model/document';
import { isRow, rowOf } from './model/nodes';
import { numberText } from './numbers';
import { NodeResults, previewOf } from './results';
import {
  type Atomic,
  ComputedSequence,
  FunctionItem,
  isNumeric,
  type Item,
  itemAt,
  NodeItem,
  NodeSequence,
  type Sequence,
  stringOf,
  typeOf,
} from './values/items';
import { ArrayItem, MapItem } from './values/maps';

export type ItemKind = ContentKind | 'atomic' | 'map' | 'array' | 'function';

/** One item of a result, as plain data. */
export interface ResultItem {
  readonly kind: ItemKind;
  /** As XPath writes it: `xs:decimal`, `element()`, `map(*)`. */
  readonly type: string;
  /** Of a node or a function, if it has one. */
  readonly name: string;
  /** One line. */
  readonly preview: string;
  /** Only for a node of the document that was queried. */
  readonly node?: ResultNode;
}

/** What a result's items come from. */
export interface ResultOrigin {
  /** The document that was queried. */
  readonly model: QueryDocument;
  /** XPath 1.0 writes numbers without an exponent. */
  readonly version: '1.0' | '3.1';
  /** The document is known to have no errors, so its source can be copied as XML. */
  readonly isWellFormed?: boolean;
}

export function kindOf(item: Item): ItemKind {
  if (item instanceof NodeItem) return item.kind;
  if (item instanceof MapItem) return 'map';
  if (item instanceof ArrayItem) return 'array';
  return item instanceof FunctionItem ? 'function' : 'atomic';
}

export function typeNameOf(item: Item): string {
  if (item instanceof FunctionItem) return `${kindOf(item)}(*)`;
  if (!(item instanceof NodeItem)) return typeOf(item).toString();
  const { kind } = item;
  if (kind === 'processingInstruction') return 'processing-instruction()';
  return kind === 'document' || kind === 'namespace' ? `${kind}-node()` : `${kind}()`;
}

const functionText = ({ name, arity }: FunctionItem): string =>
  `${name?.toString() ?? '(anonymous function)'}#${arity}`;

export const isMapOrArray = (item: Item): item is MapItem | ArrayItem =>
  item instanceof MapItem || item instanceof ArrayItem;

const PIECES_PER_BLOCK = 4096;

export class ItemResults {
  readonly length: number;
  /** What reads the nodes of the document that was last asked about. */
  private lastNodes: { readonly model: QueryDocument; readonly nodes: NodeResults } | undefined;
  private lastWriter: StandaloneWriter | undefined;

  constructor(
    private readonly items: Sequence,
    readonly origin: ResultOrigin,
  ) {
    this.length = items.length;
  }

  item(index: number): Item {
    return itemAt(this.items, index);
  }

  at(index: number): ResultItem {
    const item = this.item(index);
    const [kind, type] = [kindOf(item), typeNameOf(item)];
    if (item instanceof NodeItem) {
      const node = this.nodesAround(item).at(index);
      const isOwn = item.model === this.origin.model;
      return { kind, type, name: node.name, preview: node.preview, ...(isOwn && { node }) };
    }
    const name = item instanceof FunctionItem ? (item.name?.toString() ?? '') : '';
    return { kind, type, name, preview: previewOf(this.startOf(item)) };
  }

  slice(first: number, count: number): ResultItem[] {
    const length = Math.min(count, this.length - first);
    return Array.from({ length }, (_, at) => this.at(first + at));
  }

  subset(indexes: ArrayLike<number>): ItemResults {
    const chosen = new ComputedSequence(indexes.length, (at) => this.item(indexes[at]));
    return new ItemResults(chosen, this.origin);
  }

  /** All of an item: the source of an element, the JSON of a map or an array, the value of the rest. */
  text(index: number, { standalone = false, indent = false } = {}): string {
    const item = this.item(index);
    if (isMapOrArray(item)) return this.json(item, indent);
    if (!hasMarkup(item)) return this.value(item);
    return standalone ? this.markup(item) : this.nodesAround(item).source(index);
  }

  /** What `string()` gives, or for a map or an array its JSON. */
  value(item: Item): string {
    if (isMapOrArray(item)) return this.json(item);
    if (item instanceof FunctionItem) return functionText(item);
    const isPlainNumber = typeof item === 'number' && this.origin.version === '1.0';
    return isPlainNumber ? numberText(item) : stringOf(item);
  }

  /** The value of each item. */
  texts(): string[] {
    return Array.from({ length: this.length }, (_, index) => this.value(this.item(index)));
  }

  /** The results as nodes, by the same indexes. It can read only those in this node's document. */
  nodesAround({ model }: NodeItem): NodeResults {
    if (this.lastNodes?.model !== model) {
      const { items, length } = this;
      const ids =
        items instanceof NodeSequence && items.from === 0
          ? items.list
          : { length, at: (index: number) => (this.item(index) as NodeItem).id };
      this.lastNodes = { model, nodes: new NodeResults(model.expanded, model, ids) };
    }
    return this.lastNodes.nodes;
  }

  /** Writes a node that has markup as XML that can stand alone. Throws an UnwritableError. */
  writeMarkup({ model, id }: NodeItem, sink: ByteSink): Job<void> {
    const { origin } = this;
    const { reader } = model.expanded;
    if (this.lastWriter?.reader !== reader) {
      const isWellFormed = model === origin.model && origin.isWellFormed === true;
      this.lastWriter = new StandaloneWriter(reader, isWellFormed);
    }
    return this.lastWriter.write(rowOf(id), sink);
  }

  json(item: Item, indents = false): string {
    let json = '';
    for (const block of this.jsonBlocks([item], indents)) json += block;
    return json;
  }

  /** A sequence as JSON, some thousands of values at a time, since an array may hold billions. */
  *jsonBlocks(sequence: Sequence, indents = false): Generator<string> {
    const pieces: string[] = [];
    for (const piece of this.jsonPieces(sequence, indents ? '\n' : ''))
      if (pieces.push(piece) === PIECES_PER_BLOCK) yield pieces.splice(0).join('');
    yield pieces.join('');
  }

  /**
   * A sequence as JSON: null, its one item, or an array. Unlike `serialize()`, this refuses nothing,
   * so that any result can be seen. `newline` has the indentation too, and is '' for a single line.
   */
  private *jsonPieces(sequence: Sequence, newline: string): Generator<string> {
    const item = sequence.length === 1 ? itemAt(sequence, 0) : undefined;
    const inner = newline && `${newline}  `;
    if (sequence.length === 0) yield 'null';
    else if (item instanceof MapItem) {
      let opener = '{';
      for (const { key, value } of item.entries()) {
        yield `${opener}${inner}${harmlessJson(stringOf(key))}:${newline && ' '}`;
        yield* this.jsonPieces(value, inner);
        opener = ',';
      }
      yield item.size === 0 ? '{}' : `${newline}}`;
    } else if (item === undefined || item instanceof ArrayItem) {
      const count = item?.size ?? sequence.length;
      for (let at = 0; at < count; at++) {
        yield `${at === 0 ? '[' : ','}${inner}`;
        yield* this.jsonPieces(item?.members[at] ?? [itemAt(sequence, at)], inner);
      }
      yield count === 0 ? '[]' : `${newline}]`;
    } else if (item instanceof NodeItem || item instanceof FunctionItem) {
      yield harmlessJson(hasMarkup(item) ? this.markup(item) : this.value(item));
    } else yield this.atomicJson(item);
  }

  /** A number keeps all its digits. JSON has no NaN and no infinities, so those are strings. */
  atomicJson(atomic: Atomic): string {
    if (typeof atomic === 'boolean' || Number.isFinite(atomic)) return JSON.stringify(atomic);
    const text = this.value(atomic);
    return isNumeric(atomic) && /\d$/.test(text) ? text : harmlessJson(text);
  }

  private markup(node: NodeItem): string {
    return decodeUtf8(collect((sink) => finish(this.writeMarkup(node, sink))));
  }

  /** Enough of an item's value for a preview. */
  private startOf(item: Item): string {
    if (!isMapOrArray(item)) return this.value(item);
    let start = '';
    for (const piece of this.jsonPieces([item], '')) {
      start += piece;
      if (start.length > 4 * PREVIEW_LENGTH) break;
    }
    return start;
  }
}

/** A document, an element, a comment or an instruction. Other nodes are shown by their values. */
export function hasMarkup(item: Item): item is NodeItem & { readonly kind: MarkupKind } {
  return item instanceof NodeItem && isRow(item.id);
}

type MarkupKind = Exclude<ContentKind, 'attribute' | 'namespace' | 'text'>;
