import { memorySource } from '../text/byte-source';
import type { Findings, Span } from '../diagnostics/diagnostic';
import { finish } from '../job';
import type { FileAccess, NamedSource, Source } from './source/source';
import { readWhole } from './source/whole';
import type { ParseOptions } from '../scan/options';
import { Decimal } from '../datatypes/decimal';
import { explainOverflow } from '../xpath/compile';
import { fail, placed, XPathError } from '../xpath/error';
import { evaluateXPath, type XPathResult } from '../xpath/evaluate';
import { ItemResults } from '../xpath/item-results';
import { numberText } from '../xpath/numbers';
import {
  type Atomic,
  FunctionItem,
  isAtomic,
  type Item,
  NodeItem,
  requireRoom,
  type Sequence,
  stringOf,
  valueOf,
} from '../xpath/values/items';
import { ArrayItem, MapItem } from '../xpath/values/maps';
import type { NodeResults } from '../xpath/results';
import { DocumentReader } from '../content/document-reader';
import { buildIndex } from '../index/index-builder';
import { type StrictOptions, throwFirstError } from './check';

export interface QueryOptions {
  /** Prefixes for the expression, which override the document's. '' is for unprefixed elements. */
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly variables?: Readonly<Record<string, string | number | boolean>>;
  /** An unprefixed name then matches only what is in no namespace, as the specification says. */
  readonly strict?: boolean;
  /** By default an expression is 1.0 if it can be, and otherwise 3.1. */
  readonly xpath?: '1.0' | '3.1';
  /** Lets `doc()` and its like read files: give `localFiles`, from `xylem/node`. Without it they read none. */
  readonly files?: FileAccess;
}

/**
 * One boolean, string or number is that value, and nodes or any sequence give each item's text. A map
 * or an array is JSON text, and a number with more digits than JavaScript holds is a string of them.
 */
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

/** What `evaluate` gives for an item. Inside a map or an array, no item is null and several are an array. */
export type XPathValue =
  | string
  | number
  | bigint
  | boolean
  | Match
  | (XPathValue | null)[]
  | Map<string | number | bigint | boolean, XPathValue | null>;

class LazyMatch implements Match {
  readonly type: Match['type'];
  readonly name: string;
  readonly #nodes: NodeResults;
  readonly #index: number;

  constructor(nodes: NodeResults, index: number) {
    this.type = nodes.kind(index);
    this.name = nodes.name(index);
    this.#nodes = nodes;
    this.#index = index;
  }

  get text(): string {
    return this.#nodes.value(this.#index);
  }

  get source(): string {
    return this.#nodes.source(this.#index);
  }

  get path(): string {
    return this.#nodes.path(this.#index);
  }

  get span(): Span {
    return this.#nodes.span(this.#index);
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
  readonly #origin: Pick<NamedSource, 'path' | 'isShortOfMemory'>;
  readonly #reading: ParseOptions;

  constructor(source: Source, options: StrictOptions = {}) {
    const { bytes, name, parseOptions } = readWhole(source, options);
    const { index, findings } = finish(buildIndex(memorySource(bytes), parseOptions));
    throwFirstError(findings, name, options);
    this.findings = findings;
    this.reader = new DocumentReader(index, memorySource(bytes));
    const { path, isShortOfMemory } = Object(source) as Partial<NamedSource>;
    this.#origin = { path, isShortOfMemory };
    this.#reading = { limits: options.limits, externalEntities: options.externalEntities };
  }

  query(expression: string, options?: QueryOptions): QueryValue {
    const result = this.run(expression, options);
    const { items } = result;
    if (result.type === 'number') return isExact(items.item(0)) ? result.value : result.text;
    if (result.type === 'string' || result.type === 'boolean') return result.value;
    return explaining(expression, () => {
      requireRoom(items.length);
      const isOneValue = items.length === 1 && items.item(0) instanceof FunctionItem;
      return isOneValue ? items.text(0) : items.texts();
    });
  }

  /** The nodes themselves. A path gives them in document order. */
  select(expression: string, options?: QueryOptions): Match[] {
    const result = this.run(expression, options);
    const { items } = result;
    const refusal = (): XPathError => {
      const place = { from: 0, to: expression.length };
      return new XPathError(
        'this gives a value, not nodes',
        place,
        'use query() for it',
        'XPTY0004',
      );
    };
    if (result.type !== 'nodes' && result.version === '1.0') throw refusal();
    const matches: Match[] = [];
    for (let index = 0; index < items.length; index++) {
      const item = items.item(index);
      if (!(item instanceof NodeItem)) throw refusal();
      matches.push(new LazyMatch(items.nodesAround(item), index));
    }
    return matches;
  }

  /** Every item of the result, as the JavaScript value that is nearest to it. */
  evaluate(expression: string, options?: QueryOptions): XPathValue[] {
    const { items } = this.run(expression, options);
    return explaining(expression, () => valuesOf(items));
  }

  private run(expression: string, options?: QueryOptions): XPathResult {
    const isWellFormed = this.findings.errorCount === 0;
    const { path, isShortOfMemory } = this.#origin;
    const environment = options?.files?.open(path, this.#reading) ?? { isShortOfMemory };
    return finish(
      evaluateXPath(this.reader, expression, { ...options, ...environment, isWellFormed }),
    );
  }
}

/** Turns what goes wrong in reading a result into an XPathError. */
function explaining<Value>(expression: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw explainOverflow(placed(error, { from: 0, to: expression.length }), expression);
  }
}

/** Whether a JavaScript number would have all the digits of this one. */
function isExact(number: Item): boolean {
  const value = isAtomic(number) ? valueOf(number) : undefined;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value));
  return !(value instanceof Decimal) || numberText(value.toNumber()) === value.toString();
}

function scalarOf(atomic: Atomic): string | number | bigint | boolean {
  const value = valueOf(atomic);
  if (typeof value === 'bigint') return isExact(value) ? Number(value) : value;
  if (value instanceof Decimal && isExact(value)) return value.toNumber();
  return typeof value === 'object' ? stringOf(atomic) : value;
}

function valuesOf(items: ItemResults): XPathValue[] {
  const nested = (sequence: Sequence): XPathValue | null => {
    const values = valuesOf(new ItemResults(sequence, items.origin));
    return values.length > 1 ? values : (values.at(0) ?? null);
  };
  requireRoom(items.length);
  return Array.from({ length: items.length }, (_, index) => {
    const item = items.item(index);
    if (item instanceof NodeItem) return new LazyMatch(items.nodesAround(item), index);
    if (item instanceof ArrayItem) return item.members.map(nested);
    if (item instanceof MapItem)
      return new Map(item.entries().map(({ key, value }) => [scalarOf(key), nested(value)]));
    if (isAtomic(item)) return scalarOf(item);
    return fail('XPTY0004', 'a function has no JavaScript value', 'call it in the expression');
  });
}

/** Evaluates one XPath expression. Throws an XPathError for a bad one. */
export function query(
  source: Source,
  expression: string,
  options: QueryOptions & StrictOptions = {},
): QueryValue {
  return new IndexedDocument(source, options).query(expression, options);
}
