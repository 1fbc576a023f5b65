// Documents that are made from text: Functions and Operators, section 14.7.

import { DocumentReader } from '../../content/document-reader';
import type { Diagnostic, Findings } from '../../diagnostics/diagnostic';
import { buildIndex } from '../../index/index-builder';
import { finish, type Job } from '../../job';
import type { ParseOptions } from '../../scan/options';
import { memorySource } from '../../text/byte-source';
import { byteLength, encodeUtf8 } from '../../text/unicode/utf8';
import { fail } from '../error';
import { QueryDocument } from '../model/document';
import { ROOT } from '../model/nodes';
import { PULSE_WORK } from '../model/tree';
import type { Frame } from '../run/frame';
import { serialize } from '../serialize';
import { childrenOf } from '../values/children';
import { NodeItem } from '../values/items';
import { define } from './define';

/** [77] TextDecl ::= '<?xml' VersionInfo? EncodingDecl S? '?>' */
const TEXT_DECLARATION =
  /^<\?xml(?:\s+version\s*=\s*(["'])1\.\d+\1)?\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\2\s*\?>/;

/** Runs a job to its end, unless the query is cancelled or runs short of memory. */
export function finishIn<Result>({ run }: Frame, job: Job<Result>): Result {
  try {
    for (;;) {
      const step = job.next();
      if (step.done) return step.value;
      run.spend(PULSE_WORK);
    }
  } finally {
    job.return(undefined as Result);
  }
}

export function documentNode(frame: Frame, reader: DocumentReader, uri?: string): NodeItem {
  const { isCancelled } = frame.run.environment;
  const options = { uri, baseUri: uri ?? frame.context.baseUri, isCancelled };
  return new NodeItem(finish(QueryDocument.open(reader, options)), ROOT);
}

const firstError = ({ diagnostics }: Findings): Diagnostic | undefined =>
  diagnostics.find(({ severity }) => severity === 'error');

function indexText(
  frame: Frame,
  text: string,
  options?: ParseOptions,
): { reader: DocumentReader; error: Diagnostic | undefined } {
  const source = memorySource(encodeUtf8(text));
  const { index, findings } = finishIn(frame, buildIndex(source, options));
  return { reader: new DocumentReader(index, source), error: firstError(findings) };
}

function refuse({ code, message, help }: Diagnostic, place: string): never {
  if (code === 'limit-exceeded') fail('XPDY0130', message);
  return fail('FODC0006', `the text is not well-formed XML ${place}: ${message}`, help);
}

/** A new document node, with the expression's base URI. The text must be well-formed. */
export function documentOf(frame: Frame, text: string): NodeItem {
  const { reader, error } = indexText(frame, text, frame.run.environment.resources?.parseOptions);
  if (error) refuse(error, `at line ${error.line}, column ${error.column}`);
  return documentNode(frame, reader);
}

/**
 * A fragment is checked as the content of an element. It is then indexed without that element, as
 * the index allows several roots and text beside them. That text is masked with letters meanwhile,
 * so that it is taken neither for white space around the root nor for damaged markup.
 */
function fragmentOf(frame: Frame, text: string): NodeItem {
  const content = text.replace(TEXT_DECLARATION, '');
  const { reader, error } = indexText(frame, `<fragment>${content}</fragment>`);
  if (error) refuse(error, `on line ${error.line}`);
  const [wrapper] = childrenOf(documentNode(frame, reader));
  const nodes = childrenOf(wrapper);
  const parts = nodes.map((node) => serialize([node], {}, () => frame.run.spend()));
  const masked = parts.map((part, at) =>
    nodes[at].kind === 'text' ? 'x'.repeat(byteLength(part)) : part,
  );
  const { index } = indexText(frame, masked.join('')).reader;
  return documentNode(frame, new DocumentReader(index, memorySource(encodeUtf8(parts.join('')))));
}

export const DOCUMENT_FUNCTIONS = [
  define('parse-xml', 'xs:string?', 'document-node(element(*))?', (frame, text?: string) =>
    text === undefined ? text : documentOf(frame, text),
  ),
  define('parse-xml-fragment', 'xs:string?', 'document-node()?', (frame, text?: string) =>
    text === undefined ? text : fragmentOf(frame, text),
  ),
];
