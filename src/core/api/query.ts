import { memorySource, readBytes } from '../text/byte-source';
import type { Findings, Span } from '../diagnostics/diagnostic';
import { finish } from '../job';
import type { Source } from './source/source';
import { readWhole } from './source/whole';
import { XPathError } from '../xpath/error';
import { evaluateXPath } from '../xpath/evaluate';
import type { NodeResults } from '../xpath/results';
import { DocumentReader } from '../content/document-reader';
import { buildIndex } from '../index/index-builder';
import { decodeUtf8 } from '../text/unicode/utf8';
import { type StrictOptions, throwFirstError } from './check';

export interface QueryOptions {
  /** Prefixes for the expression, which override the document's. '' is for unprefixed elements. */
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly variables?: Readonly<Record<string, string | number | boolean>>;
  /** An unprefixed name then matches only what is in no namespace, as the specification says. */
  readonly strict?: boolean;
  /** By default an expression is 1.0 if it can be, and otherwise 3.1. */
  readonly xpath?: '1.0' | '3.1';
}

/** Nodes give their string-values. */
export type QueryValue = string[] | string | number | boolean;

/** A node that an expression selected. Each part is worked out when it is read. */
export interface Match {
  readonly type:
    | 'document'
    | 'element'
    | 'attribute'
    | 'namespace'
    | 'text'
    | 'comment'
    | 'processingInstruction';
  readonly name: string;
  /** Its string-value. */
  readonly text: string;
  /** As it is written. */
  readonly source: string;
  /** An XPath that selects it alone. */
  readonly path: string;
  readonly span: Span;
}

class LazyMatch implements Match {
  readonly type: Match['type'];
  readonly name: string;
  readonly #reader: DocumentReader;
  readonly #nodes: NodeResults;
  readonly #index: number;

  constructor(reader: DocumentReader, nodes: NodeResults, index: number) {
    ({ kind: this.type, name: this.name } = nodes.at(index));
    this.#reader = reader;
    this.#nodes = nodes;
    this.#index = index;
  }

  get text(): string {
    return this.#nodes.value(this.#index);
  }

  get source(): string {
    const { from, to } = this.#nodes.expandedSpan(this.#index);
    return decodeUtf8(readBytes(this.#nodes.document.reader.source, from, to));
  }

  get path(): string {
    return this.#nodes.path(this.#index);
  }

  get span(): Span {
    const { from, to } = this.#nodes.at(this.#index);
    return { ...this.#reader.lines.locate(from), endOffset: to };
  }

  toJSON(): Omit<Match, 'source'> {
    const { type, name, text, path, span } = this;
    return { type, name, text, path, span };
  }
}

/** A document that is read once, for any number of XPath queries. */
export class IndexedDocument {
  readonly findings: Findings;
  private readonly reader: DocumentReader;

  constructor(source: Source, options: StrictOptions = {}) {
    const { bytes, name, parseOptions } = readWhole(source, options);
    const { index, findings } = finish(buildIndex(memorySource(bytes), parseOptions));
    throwFirstError(findings, name, options);
    this.findings = findings;
    this.reader = new DocumentReader(index, memorySource(bytes));
  }

  query(expression: string, options?: QueryOptions): QueryValue {
    const result = finish(evaluateXPath(this.reader, expression, options));
    if (result.type === 'items') return result.items.texts();
    if (result.type !== 'nodes') return result.value;
    return Array.from({ length: result.nodes.length }, (_, index) => result.nodes.value(index));
  }

  /** The nodes themselves, in document order. */
  select(expression: string, options?: QueryOptions): Match[] {
    const result = finish(evaluateXPath(this.reader, expression, options));
    if (result.type !== 'nodes') {
      const place = { from: 0, to: expression.length };
      throw new XPathError('this gives a value, not nodes', place, 'use query() for it');
    }
    const { nodes } = result;
    return Array.from({ length: nodes.length }, (_, at) => new LazyMatch(this.reader, nodes, at));
  }
}

/** Evaluates one XPath expression. Throws an XPathError for a bad one. */
export function query(
  source: Source,
  expression: string,
  options: QueryOptions & StrictOptions = {},
): QueryValue {
  return new IndexedDocument(source, options).query(expression, options);
}
