// Functions that read files, through the environment's Resources: Functions and Operators, section 14.6.

import { DatatypeError } from '../../datatypes/error';
import { isUriReference, resolveUri, splitUri } from '../../datatypes/uri';
import { quoted } from '../../diagnostics/wording';
import { portableCodecs } from '../../encoding/codecs';
import { createDecoder } from '../../encoding/create-decoder';
import { detect, detectForced } from '../../encoding/detect';
import { type Encoding, findEncoding, UTF_8 } from '../../encoding/encodings';
import { HEAD_BYTES } from '../../encoding/sniff';
import { FORBIDDEN_CHARACTER } from '../../format/escape';
import { chunksOf, memorySource } from '../../text/byte-source';
import { describeCharacter } from '../../text/unicode/describe';
import type { Resources } from '../context';
import { fail, QueryCancelled } from '../error';
import type { Frame } from '../run/frame';
import { EMPTY, type NodeItem } from '../values/items';
import { TextBuilder } from '../values/text-builder';
import { define } from './define';
import { documentNode, finishIn } from './documents';
import { anyUri } from './nodes';

/** The errors for an address that is not valid, and for one that cannot be read. */
interface Codes {
  readonly invalid: string;
  readonly unread: string;
}

const DOCUMENT: Codes = { invalid: 'FODC0005', unread: 'FODC0002' };
const COLLECTION: Codes = { invalid: 'FODC0004', unread: 'FODC0002' };
const TEXT: Codes = { invalid: 'FOUT1170', unread: 'FOUT1170' };

/** It is kept, since a join may name the same file at every node. */
function absolute(frame: Frame, href: string, codes: Codes): string {
  const known = frame.run.keep(
    `addresses from ${frame.context.baseUri ?? ''}`,
    () => new Map<string, string>(),
  );
  const uri = known.get(href) ?? resolved(frame, href, codes);
  known.set(href, uri);
  return uri;
}

function resolved({ context, run }: Frame, href: string, codes: Codes): string {
  if (!isUriReference(href) || href.includes('#'))
    fail(
      codes.invalid,
      `${quoted(href)} is not the address of a file`,
      'in a name, write "%" as %25, "#" as %23 and ":" as %3A',
    );
  // A path of Windows that starts with a backslash is not relative, though as a URI it would be.
  const isWhole = href.startsWith('\\') || splitUri(href).scheme !== undefined;
  const base = isWhole ? undefined : context.baseUri;
  const uri = base === undefined ? href : resolveUri(href, base);
  return run.environment.resources?.canonical?.(uri) ?? uri;
}

/** Whatever an address gives, a value or an error, it gives for the whole run. */
function stable<Value>(
  { run }: Frame,
  { unread }: Codes,
  key: string,
  name: string,
  read: (resources: Resources) => Value,
): Value {
  const { resources } = run.environment;
  if (!resources) {
    const help = 'in the library, allow it with the option files: localFiles, from "xylem/node"';
    return fail(unread, `cannot read ${name}: this query may not read files`, help);
  }
  const outcome = run.keep(key, (): { value: Value } | DatatypeError => {
    try {
      return { value: read(resources) };
    } catch (error) {
      if (error instanceof DatatypeError) return error;
      const isFatal = error instanceof QueryCancelled || error instanceof RangeError;
      if (isFatal || !(error instanceof Error)) throw error;
      return new DatatypeError(unread, `cannot read ${name}: ${error.message}`);
    }
  });
  if (outcome instanceof DatatypeError) throw outcome;
  return outcome.value;
}

function documentAt(frame: Frame, href: string): NodeItem {
  const uri = absolute(frame, href, DOCUMENT);
  const { documents } = frame.run;
  const node =
    documents.get(uri) ??
    stable(frame, DOCUMENT, `document ${uri}`, `"${href}"`, (resources) => {
      const reader = resources.document(uri, (job) => finishIn(frame, job));
      return documentNode(frame, reader, uri);
    });
  documents.set(uri, node);
  return node;
}

function collectionAt(frame: Frame, href: string | undefined): readonly string[] {
  const uri = href === undefined ? href : absolute(frame, href, COLLECTION);
  const name = href === undefined ? 'the default collection' : `"${href}"`;
  return stable(frame, COLLECTION, `collection ${uri ?? ''}`, name, (resources) => {
    if (resources.collection) return resources.collection(uri);
    throw new Error('there are no collections');
  });
}

function requireEncoding(label: string): Encoding {
  const help = 'name one such as UTF-8, UTF-16, windows-1252 or Shift_JIS';
  return findEncoding(label) ?? fail('FOUT1190', `${quoted(label)} is not a known encoding`, help);
}

/** A byte order mark wins over the encoding that is named, and that over an XML declaration. Nothing is guessed. */
function encodingOf(bytes: Uint8Array, named: Encoding | undefined): Encoding {
  const head = bytes.subarray(0, HEAD_BYTES);
  const { encoding, bom, fault } = detect(head, () => new Uint8Array(0), portableCodecs);
  if (bom) return encoding;
  return named ? detectForced(head, named).encoding : fault ? UTF_8 : encoding;
}

/** Undefined where some bytes do not fit the encoding. */
function decode({ run }: Frame, bytes: Uint8Array, encoding: Encoding): string | undefined {
  const decoder = createDecoder(encoding);
  const utf8 = new TextDecoder('utf-8', { fatal: true });
  const text = new TextBuilder();
  const undecodable = new TypeError('undecodable');
  if (decoder)
    decoder.onUndecodable = () => {
      throw undecodable;
    };
  try {
    for (const chunk of chunksOf(memorySource(bytes))) {
      run.spend(chunk.length >>> 6);
      text.add(utf8.decode(decoder?.write(chunk) ?? chunk, { stream: true }));
    }
    text.add(utf8.decode(decoder?.end()));
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
  return text.finish();
}

/** A file's text, which may hold any characters. */
export function textAt(frame: Frame, href: string, label?: string): string {
  const uri = absolute(frame, href, TEXT);
  const named = label === undefined ? label : requireEncoding(label);
  return stable(frame, TEXT, `text ${label ?? ''} ${uri}`, `"${href}"`, (resources) => {
    const { bytes, encoding: known } = resources.bytes(uri);
    const encoding = encodingOf(bytes, known === undefined ? named : requireEncoding(known));
    return (
      decode(frame, bytes, encoding) ??
      fail(
        'FOUT1190',
        `"${href}" has bytes that are not ${encoding.name}`,
        'name its encoding, as in unparsed-text("a.txt", "windows-1252")',
      )
    );
  });
}

function unparsedText(frame: Frame, href: string, label: string | undefined): string {
  const text = textAt(frame, href, label);
  // The search is kept, since a predicate may ask for the same long text at every node.
  const at = frame.run.keep(`forbidden ${label ?? ''} ${absolute(frame, href, TEXT)}`, () =>
    text.search(FORBIDDEN_CHARACTER),
  );
  if (at < 0) return text;
  const character = describeCharacter(text.codePointAt(at) ?? 0);
  return fail('FOUT1190', `"${href}" has ${character}, which an XPath string cannot hold`);
}

function linesOf(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

function succeeds(read: () => unknown): boolean {
  try {
    read();
    return true;
  } catch (error) {
    if (error instanceof DatatypeError && error.code !== 'XPDY0130') return false;
    throw error;
  }
}

const TEXT_PARAMETERS = 'xs:string?; [xs:string]';

export const RESOURCE_FUNCTIONS = [
  define('doc', 'xs:string?', 'document-node()?', (frame, href?: string) =>
    href === undefined ? href : documentAt(frame, href),
  ),
  define(
    'doc-available',
    'xs:string?',
    'xs:boolean',
    (frame, href?: string) => href !== undefined && succeeds(() => documentAt(frame, href)),
  ),
  define('collection', '[xs:string?]', 'item()*', (frame, href?: string) =>
    collectionAt(frame, href).map((uri) => documentAt(frame, uri)),
  ),
  define('uri-collection', '[xs:string?]', 'xs:anyURI*', (frame, href?: string) =>
    collectionAt(frame, href).flatMap((uri) => anyUri(uri) ?? []),
  ),
  define('unparsed-text', TEXT_PARAMETERS, 'xs:string?', (frame, href?: string, label?: string) =>
    href === undefined ? href : unparsedText(frame, href, label),
  ),
  define(
    'unparsed-text-lines',
    TEXT_PARAMETERS,
    'xs:string*',
    (frame, href?: string, label?: string) =>
      href === undefined ? EMPTY : linesOf(unparsedText(frame, href, label)),
  ),
  define(
    'unparsed-text-available',
    TEXT_PARAMETERS,
    'xs:boolean',
    (frame, href?: string, label?: string) =>
      href !== undefined && succeeds(() => unparsedText(frame, href, label)),
  ),
];
