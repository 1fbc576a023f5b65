// Functions on URIs: Functions and Operators, sections 2.5, 2.6 and 6.

import { isUriReference, resolveUri, splitUri } from '../../datatypes/uri';
import { clip } from '../../diagnostics/wording';
import { fail } from '../error';
import type { Frame } from '../run/frame';
import { attributesOf, parentOf } from '../values/children';
import type { NodeItem } from '../values/items';
import { define, type FunctionDefinition } from './define';
import { anyUri } from './nodes';

const percentEncoded = (text: string): string =>
  Array.from(
    new TextEncoder().encode(text),
    (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
  ).join('');

const escaping = (name: string, escaped: RegExp): FunctionDefinition =>
  define(name, 'xs:string?', 'xs:string', (_, text: string = '') =>
    text.replace(escaped, percentEncoded),
  );

function requireUri(text: string): void {
  if (!isUriReference(text))
    fail('FORG0002', `"${clip(text)}" is not a URI`, 'escape its parts with encode-for-uri()');
}

function resolve({ context }: Frame, reference: string, given: string | undefined): string {
  requireUri(reference);
  if (splitUri(reference).scheme !== undefined) return reference;
  const base =
    given ??
    context.baseUri ??
    fail('FONS0005', 'the query has no base URI', 'give one as the second argument');
  requireUri(base);
  const { scheme, authority, path, fragment } = splitUri(base);
  if (scheme === undefined || (authority === undefined && !path.startsWith('/'))) {
    const help = 'give a whole address, such as "https://example.org/a/" or "file:///a/"';
    fail('FORG0002', `nothing can be resolved against "${clip(base)}"`, help);
  }
  if (fragment !== undefined)
    fail('FORG0002', 'a base URI cannot have a fragment', `leave out "${clip(fragment)}"`);
  return resolveUri(reference, base);
}

/** The document's address, as each `xml:base` on the way down to the node changes it. */
function baseUriOf(node: NodeItem): string | undefined {
  if (node.kind === 'namespace') return undefined;
  const { names, baseUri } = node.model;
  const written: string[] = [];
  for (let at: NodeItem | undefined = node; at; at = parentOf(at)) {
    const attribute = attributesOf(at).find(({ id }) => names.name(id) === 'xml:base');
    if (attribute) written.push(attribute.text);
  }
  return written.reduceRight<string | undefined>(
    (base, reference) => (base === undefined ? reference : resolveUri(reference, base)),
    baseUri,
  );
}

export const URI_FUNCTIONS = [
  escaping('encode-for-uri', /[^\w.~-]+/g),
  escaping('iri-to-uri', /(?:[^!-~]|[<>"{}|\\^`])+/g),
  escaping('escape-html-uri', /[^ -~]+/g),
  define(
    'resolve-uri',
    'xs:string?; [xs:string]',
    'xs:anyURI?',
    (frame, reference?: string, base?: string) =>
      reference === undefined ? undefined : anyUri(resolve(frame, reference, base)),
  ),
  define('base-uri', 'node()? = .', 'xs:anyURI?', (_, node?: NodeItem) =>
    anyUri(node && baseUriOf(node)),
  ),
  define('document-uri', 'node()? = .', 'xs:anyURI?', (_, node?: NodeItem) =>
    node?.kind === 'document' ? anyUri(node.model.uri) : undefined,
  ),
];
