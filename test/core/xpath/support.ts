import { finish } from '../../../src/core/job';
import { evaluateXPath, type XPathOptions } from '../../../src/core/xpath/evaluate';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { readerOf, type Xml } from '../../support/parse';

type Document = Xml | DocumentReader;

export const run = (document: Document, expression: string, options?: XPathOptions) =>
  finish(
    evaluateXPath(
      document instanceof DocumentReader ? document : readerOf(document),
      expression,
      options,
    ),
  );

export function nodesOf(document: Document, expression: string, options?: XPathOptions) {
  const result = run(document, expression, options);
  if (result.type !== 'nodes') throw new Error(`${expression} gives a ${result.type}`);
  return result.nodes;
}

/** A single value as its string; nodes and lists as their strings, joined with "|". */
export function textOf(document: Document, expression: string, options?: XPathOptions) {
  const result = run(document, expression, options);
  if (result.type === 'items') return result.items.texts().join('|');
  if (result.type !== 'nodes') return result.text;
  return Array.from({ length: result.nodes.length }, (_, at) => result.nodes.value(at)).join('|');
}
