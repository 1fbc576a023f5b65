// A query as the window, the command line and the library ask it: one expression, on one document.

import type { DocumentReader } from '../content/document-reader';
import type { Job } from '../job';
import { CompiledXPath, explainOverflow } from './compile';
import type { Environment } from './context';
import { XPathError } from './error';
import {
  type EmptyReason,
  hintFor,
  offerOtherVersion,
  type QueryInput,
  whyEmpty,
  type XPathHint,
} from './explain/explain';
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
import type { Plan } from './plan/plan';
import { NodeResults } from './results';
import { Run } from './run/frame';
import { XPATH_VERSIONS, type XPathVersion } from './syntax/lexer';
import { parseXPath } from './syntax/parser';
import { withRemedy } from './syntax/slips';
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
  untyped,
} from './values/items';

export type { EmptyReason, XPathHint, XPathVersion };
export { XPATH_VERSIONS };

export interface XPathOptions extends NameRules, Environment {
  readonly variables?: Variables;
  /** By default an expression is 1.0 if it can be, so that it keeps its result; otherwise it is 3.1. */
  readonly xpath?: XPathVersion;
  /** The context node. By default it is the document. */
  readonly contextRow?: number;
  /** The document's address, which relative ones in `doc()` and its like start from. */
  readonly uri?: string;
  /** Under 3.1 a variable's text takes the type that its use needs, as a document's text does. */
  readonly hasUntypedVariables?: boolean;
  /** The document has no errors, so an element's source can be copied wherever XML is wanted. */
  readonly isWellFormed?: boolean;
}

/**
 * Any result can be read as `items`. `text` is what XPath's `string()` gives. For a number it has every
 * digit, which `value` may not.
 */
export type XPathResult = {
  readonly version: XPathVersion;
  readonly items: ItemResults;
  /** Why the result may not be what was meant. It is worked out when it is first read. */
  readonly hint?: XPathHint;
} & (
  | {
      readonly type: 'nodes';
      readonly nodes: NodeResults;
      readonly whyEmpty: EmptyReason | undefined;
    }
  | { readonly type: 'string'; readonly value: string; readonly text: string }
  | { readonly type: 'number'; readonly value: number; readonly text: string }
  | { readonly type: 'boolean'; readonly value: boolean; readonly text: string }
  | { readonly type: 'items' }
);

const MAX_KEPT_EXPRESSIONS = 64;
/** Those last prepared, each as its plan if it is 1.0. A 1.0 plan is lowered anew for each use. */
const keptExpressions = new Map<string, Plan | CompiledXPath>();

/**
 * Chooses the version and checks the expression, with no document. An expression that comes again is
 * not compiled again. Throws an XPathError.
 */
export function prepareXPath(text: string, options: XPathOptions = {}): Expression | CompiledXPath {
  const { xpath, namespaces, strict, variables = {} } = options;
  if (xpath !== undefined && !XPATH_VERSIONS.includes(xpath))
    throw new RangeError(`"xpath" is the string "1.0" or "3.1", not ${JSON.stringify(xpath)}`);
  const types = Object.entries(variables).map(([name, value]) => [name, typeof value]);
  const key = JSON.stringify([text, xpath, namespaces, strict, types]);
  const prepared = keptExpressions.get(key) ?? compileOrOffer(text, options);
  keptExpressions.delete(key);
  keptExpressions.set(key, prepared);
  if (keptExpressions.size > MAX_KEPT_EXPRESSIONS)
    keptExpressions.delete(keptExpressions.keys().next().value ?? key);
  return prepared instanceof CompiledXPath ? prepared : lower(prepared, variables);
}

function writtenOf(
  text: string,
  options: XPathOptions,
): Pick<QueryInput, 'text' | 'context' | 'variables'> {
  const { namespaces, strict, uri, variables = {} } = options;
  const variableNames = Object.keys(variables);
  const context = { namespaces, strict, variableNames, baseUri: uri, functions: STANDARD_LIBRARY };
  return { text, context, variables };
}

function withOffer(error: unknown, text: string, options: XPathOptions): unknown {
  if (options.xpath) offerOtherVersion(error, writtenOf(text, options), options.xpath);
  return error;
}

function compileOrOffer(text: string, options: XPathOptions): Plan | CompiledXPath {
  try {
    return compile(text, options);
  } catch (error) {
    throw withOffer(error, text, options);
  }
}

function compile(text: string, options: XPathOptions): Plan | CompiledXPath {
  const { xpath, namespaces, strict, variables = {} } = options;
  const context = { namespaces: { ...namespaces }, strict, variableNames: Object.keys(variables) };
  if (xpath !== '3.1') {
    try {
      const { plan } = parseXPath(text, { ...context, functions: STANDARD_LIBRARY }, '1.0');
      // Lowering checks its types.
      lower(plan, variables);
      return plan;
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
    const result =
      prepared instanceof CompiledXPath
        ? evaluateSequence(prepared, context, options)
        : yield* evaluateNodeSets(prepared, context, options);
    return yield* explained(result, text, context, options);
  } catch (error) {
    const remedied = error instanceof XPathError ? withRemedy(error, text) : error;
    throw withOffer(explainOverflow(remedied, text), text, options);
  }
}

function* explained(
  result: XPathResult,
  text: string,
  node: NodeItem,
  options: XPathOptions,
): Job<XPathResult> {
  const values = Object.values(options.variables ?? {}).map((value) => [itemOf(value, options)]);
  const input = {
    ...writtenOf(text, options),
    version: result.version,
    node,
    environment: options,
    values,
  };
  const isFloating = result.type === 'number' && result.items.at(0).type === 'xs:double';
  const isEmpty = result.type === 'nodes' && result.nodes.length === 0;
  let found: { hint: XPathHint | undefined } | undefined;
  return {
    ...result,
    ...(isEmpty && { whyEmpty: yield* whyEmpty(input) }),
    get hint() {
      found ??= { hint: hintFor(input, isFloating ? result.text : undefined) };
      return found.hint;
    },
  };
}

function* evaluateNodeSets(
  expression: Expression,
  { model, id }: NodeItem,
  options: XPathOptions,
): Job<XPathResult> {
  const version = '1.0';
  const resultOf = (items: Sequence): ItemResults =>
    new ItemResults(items, { model, version, isWellFormed: options.isWellFormed });
  const compiler = new ClosureCompiler(model, options);
  const selection = new Selection(compiler, id);
  // Compiling it whole reports an unknown prefix or a bad pattern even in a part that never runs.
  compiler.string(expression);
  yield* selection.prepare(expression);
  const { type } = expression;
  switch (type) {
    case 'nodes': {
      const nodes = yield* selection.nodes(expression);
      const items = resultOf(new NodeSequence(model, nodes));
      return {
        version,
        items,
        type,
        nodes: new NodeResults(model.expanded, model, nodes),
        whyEmpty: undefined,
      };
    }
    case 'strings': {
      const list = compiler.strings(expression)(id, 1, 1);
      return {
        version,
        type: 'items',
        items: resultOf(new ComputedSequence(list.length, (at) => list.at(at))),
      };
    }
    case 'number': {
      const value = compiler.number(expression)(id, 1, 1);
      return { version, items: resultOf([value]), type, value, text: numberText(value) };
    }
    case 'boolean': {
      const value = compiler.boolean(expression)(id, 1, 1);
      return { version, items: resultOf([value]), type, value, text: String(value) };
    }
    case 'string': {
      const value = compiler.string(expression)(id, 1, 1);
      return { version, items: resultOf([value]), type, value, text: value };
    }
  }
}

/** A whole number is an xs:integer, so that it can be a position or the end of a range. */
function itemOf(value: Scalar, { hasUntypedVariables }: XPathOptions): Item {
  if (typeof value === 'string') return hasUntypedVariables ? untyped(value) : value;
  return typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
}

function evaluateSequence(
  compiled: CompiledXPath,
  context: NodeItem,
  options: XPathOptions,
): XPathResult {
  const version = '3.1';
  const { model } = context;
  const values = Object.values(options.variables ?? {}).map((value) => [itemOf(value, options)]);
  const run = new Run(options);
  if (model.uri !== undefined) run.documents.set(model.uri, new NodeItem(model, nodeOf(0)));
  const sequence = compiled.evaluate(run, context, values, options.uri);
  const items = new ItemResults(sequence, { model, version, isWellFormed: options.isWellFormed });
  const nodes = nodesIn(model, sequence);
  if (nodes)
    return {
      version,
      items,
      type: 'nodes',
      nodes: new NodeResults(model.expanded, model, nodes),
      whyEmpty: undefined,
    };
  const value = itemAt(sequence, 0);
  if (items.length > 1 || !isAtomic(value)) return { version, items, type: 'items' };
  const text = stringOf(value);
  if (typeof value === 'boolean') return { version, items, type: 'boolean', value, text };
  if (isNumeric(value))
    return { version, items, type: 'number', value: Number(text.replace('INF', 'Infinity')), text };
  return { version, items, type: 'string', value: text, text };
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
