import type { Job } from '../job';
import type { DocumentReader } from '../content/document-reader';
import { XPathError } from './error';
import { expandEntities } from '../content/expanded-document';
import { Model } from './model/model';
import { nodeOf } from './model/nodes';
import { NodeResults } from './results';
import { ClosureCompiler } from './run/compiler';
import type { NameRules } from './run/matcher';
import { numberText } from './numbers';
import { Selection } from './run/selection';
import { parseXPath, type Variables } from './syntax/parser';
import { EmptyExplainer, type EmptyReason } from './why-empty';

export type { EmptyReason };

export interface XPathOptions extends NameRules {
  readonly variables?: Variables;
  /** The context node. By default it is the document. */
  readonly contextRow?: number;
  /** Asked every few milliseconds, also where the job cannot yield. True throws QueryCancelled. */
  readonly isCancelled?: () => boolean;
}

/** `text` is what XPath's `string()` gives. */
export type XPathResult =
  | {
      readonly type: 'nodes';
      readonly nodes: NodeResults;
      readonly whyEmpty: EmptyReason | undefined;
    }
  | { readonly type: 'string'; readonly value: string; readonly text: string }
  | { readonly type: 'number'; readonly value: number; readonly text: string }
  | { readonly type: 'boolean'; readonly value: boolean; readonly text: string }
  | { readonly type: 'strings'; readonly values: readonly string[] };

/** Evaluates XPath 1.0, with a few additions from later versions. Throws an XPathError. */
export function* evaluateXPath(
  reader: DocumentReader,
  expression: string,
  options: XPathOptions = {},
): Job<XPathResult> {
  try {
    return yield* evaluate(reader, expression, options);
  } catch (error) {
    throw explainOverflow(error, expression);
  }
}

/** The platform limits the size of a string, a set and the stack. */
export function explainOverflow(error: unknown, expression: string): unknown {
  const isTooLong =
    error instanceof Error && 'code' in error && error.code === 'ERR_STRING_TOO_LONG';
  if (!(error instanceof RangeError) && !isTooLong) return error;
  const place = { from: 0, to: expression.length };
  if (error.message.includes('call stack'))
    return new XPathError('the expression is too long to evaluate', place, 'split it up');
  const help = 'test smaller nodes: text() in place of ".", or a name in place of *';
  return new XPathError(
    'the expression needs more text or values than can be held at once',
    place,
    help,
  );
}

function* evaluate(reader: DocumentReader, text: string, options: XPathOptions): Job<XPathResult> {
  const expression = parseXPath(text, options.variables);
  const document = yield* expandEntities(reader);
  const model = new Model(document.reader, options.isCancelled);
  const compiler = new ClosureCompiler(model, options);
  const context = nodeOf(document.expandedRow(options.contextRow ?? 0));
  const selection = new Selection(compiler, context);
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
      return { type, nodes: new NodeResults(document, model, nodes), whyEmpty };
    }
    case 'strings': {
      const list = compiler.strings(expression)(context, 1, 1);
      return { type, values: Array.from({ length: list.length }, (_, at) => list.at(at)) };
    }
    case 'number': {
      const value = compiler.number(expression)(context, 1, 1);
      return { type, value, text: numberText(value) };
    }
    case 'boolean': {
      const value = compiler.boolean(expression)(context, 1, 1);
      return { type, value, text: String(value) };
    }
    case 'string': {
      const value = compiler.string(expression)(context, 1, 1);
      return { type, value, text: value };
    }
  }
}
