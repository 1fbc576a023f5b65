// A query as the window, the command line and the library ask it: one expression, on one document.

import type { DocumentReader } from '../content/document-reader';
import type { Job } from '../job';
import { CompiledXPath, explainOverflow } from './compile';
import type { Environment } from './context';
import { XPathError } from './error';
import { STANDARD_LIBRARY } from './functions/library';
import { ItemResults } from './item-results';
import { QueryDocument } from './model/document';
import { NodeList, nodeOf } from './model/nodes';
import { ClosureCompiler } from './node-sets/compiler';
import type { Expression, Scalar } from './node-sets/expression';
import type { NameRules } from './node-sets/matcher';
import { Selection } from './node-sets/selection';
import { numberText } from './numbers';
import { lower, type Variables } from './plan/lower';
import { NodeResults } from './results';
import { Run } from './run/frame';
import { parseXPath } from './syntax/parser';
import {
  ComputedSequence,
  isAtomic,
  isNumeric,
  type Item,
  itemAt,
  NodeItem,
  NodeSequence,
  type Sequence,
  stringOf,
} from './values/items';
import { EmptyExplainer, type EmptyReason } from './why-empty';

export type { EmptyReason };
export type XPathVersion = '1.0' | '3.1';

export interface XPathOptions extends NameRules, Environment {
  readonly variables?: Variables;
  /** By default an expression is 1.0 if it can be, so that it keeps its result; otherwise it is 3.1. */
  readonly xpath?: XPathVersion;
  /** The context node. By default it is the document. */
  readonly contextRow?: number;
  /** The document's address, which relative ones in `doc()` and its like start from. */
  readonly uri?: string;
}

/** `text` is what XPath's `string()` gives. For a number it has every digit, which `value` may not. */
export type XPathResult = { readonly version: XPathVersion } & (
  | {
      readonly type: 'nodes';
      readonly nodes: NodeResults;
      readonly whyEmpty: EmptyReason | undefined;
    }
  | { readonly type: 'string'; readonly value: string; readonly text: string }
  | { readonly type: 'number'; readonly value: number; readonly text: string }
  | { readonly type: 'boolean'; readonly value: boolean; readonly text: string }
  | { readonly type: 'items'; readonly items: ItemResults }
);

/** Chooses the version and checks the expression, with no document. Throws an XPathError. */
export function prepareXPath(text: string, options: XPathOptions = {}): Expression | CompiledXPath {
  const { xpath, namespaces, strict, uri, variables = {} } = options;
  const context = { namespaces, strict, baseUri: uri, variableNames: Object.keys(variables) };
  if (xpath !== '3.1') {
    try {
      return lower(
        parseXPath(text, { ...context, functions: STANDARD_LIBRARY }, '1.0').plan,
        variables,
      );
    } catch (error) {
      if (xpath === '1.0' || !(error instanceof XPathError)) throw explainOverflow(error, text);
    }
  }
  return new CompiledXPath(text, context);
}

/** Throws an XPathError. */
export function* evaluateXPath(
  reader: DocumentReader,
  text: string,
  options: XPathOptions = {},
): Job<XPathResult> {
  const prepared = prepareXPath(text, options);
  try {
    const model = yield* QueryDocument.open(reader, options);
    const context = new NodeItem(
      model,
      nodeOf(model.expanded.expandedRow(options.contextRow ?? 0)),
    );
    return prepared instanceof CompiledXPath
      ? evaluateSequence(prepared, context, options)
      : yield* evaluateNodeSets(prepared, text, context, options);
  } catch (error) {
    throw explainOverflow(error, text);
  }
}

function* evaluateNodeSets(
  expression: Expression,
  text: string,
  { model, id }: NodeItem,
  rules: NameRules,
): Job<XPathResult> {
  const version = '1.0';
  const compiler = new ClosureCompiler(model, rules);
  const selection = new Selection(compiler, id);
  // Compiling it whole reports an unknown prefix or a bad pattern even in a part that never runs.
  compiler.string(expression);
  yield* selection.prepare(expression);
  const { type } = expression;
  switch (type) {
    case 'nodes': {
      const nodes = yield* selection.nodes(expression);
      const whyEmpty =
        nodes.length > 0
          ? undefined
          : yield* new EmptyExplainer(selection, text).explain(expression);
      return { version, type, nodes: new NodeResults(model.expanded, model, nodes), whyEmpty };
    }
    case 'strings': {
      const list = compiler.strings(expression)(id, 1, 1);
      return {
        version,
        type: 'items',
        items: new ItemResults(new ComputedSequence(list.length, (at) => list.at(at))),
      };
    }
    case 'number': {
      const value = compiler.number(expression)(id, 1, 1);
      return { version, type, value, text: numberText(value) };
    }
    case 'boolean': {
      const value = compiler.boolean(expression)(id, 1, 1);
      return { version, type, value, text: String(value) };
    }
    case 'string': {
      const value = compiler.string(expression)(id, 1, 1);
      return { version, type, value, text: value };
    }
  }
}

/** A whole number is an xs:integer, so that it can be a position or the end of a range. */
const itemOf = (value: Scalar): Item =>
  typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;

function evaluateSequence(
  compiled: CompiledXPath,
  context: NodeItem,
  options: XPathOptions,
): XPathResult {
  const version = '3.1';
  const { model } = context;
  const values = Object.values(options.variables ?? {}).map((value) => [itemOf(value)]);
  const run = new Run(options);
  if (model.uri !== undefined) run.documents.set(model.uri, new NodeItem(model, nodeOf(0)));
  const items = compiled.evaluate(run, context, values);
  const nodes = nodesIn(model, items);
  if (nodes)
    return {
      version,
      type: 'nodes',
      nodes: new NodeResults(model.expanded, model, nodes),
      whyEmpty: undefined,
    };
  const value = itemAt(items, 0);
  if (items.length > 1 || !isAtomic(value))
    return { version, type: 'items', items: new ItemResults(items) };
  const text = stringOf(value);
  if (typeof value === 'boolean') return { version, type: 'boolean', value, text };
  if (isNumeric(value))
    return { version, type: 'number', value: Number(text.replace('INF', 'Infinity')), text };
  return { version, type: 'string', value: text, text };
}

/** Undefined unless every item is a node of this document. */
function nodesIn(model: QueryDocument, items: Sequence): NodeList | undefined {
  if (items instanceof NodeSequence && items.model === model && items.length === items.list.length)
    return items.list;
  const nodes = new NodeList();
  for (let index = 0; index < items.length; index++) {
    const item = items.at(index);
    if (!(item instanceof NodeItem) || item.model !== model) return undefined;
    nodes.push(item.id);
  }
  return nodes;
}
