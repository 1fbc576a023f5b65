import { readBytes } from '../../core/text/byte-source';
import type { NamedSchema, SchemaLanguage } from '../../core/diagnostics/validation';
import type { ExternalLoader } from '../../core/scan/options';
import { expandText } from '../../core/scan/values';
import type { DocumentReader } from '../../core/content/document-reader';
import type { ByteRange } from '../../core/text/position';
import { prefixOf } from '../../core/scan/namespace-scope';
import { catalogLoader, fileBeside } from './catalog-loader';
import { languageOfName, languageOfNamespace, XSI_NAMESPACE } from './language';
import type { ValidateOptions } from './options';
import { childRows, parseXml, rangeOf, topRow } from './parsed-xml';

/** A name for a schema, before it is resolved. */
export interface Mention extends Pick<
  NamedSchema,
  'namedBy' | 'language' | 'address' | 'namespace'
> {
  readonly range: ByteRange;
  readonly publicId?: string;
}

const MAX_MODEL_LENGTH = 1 << 16;

const BY_MEDIA_TYPE = new Map<string, SchemaLanguage>([
  ['application/xml-dtd', 'DTD'],
  ['application/relax-ng-compact-syntax', 'RELAX NG compact syntax'],
]);

/** The schemas that the prolog and the root element name, and whether each resolves. */
export function namedSchemas(
  reader: DocumentReader,
  documentPath: string | undefined,
  options?: ValidateOptions,
): NamedSchema[] {
  const load = catalogLoader(documentPath, options);
  return mentionsIn(reader, load).map((mention) =>
    resolveMention(mention, reader, documentPath, load),
  );
}

export function resolveMention(
  { range, publicId, ...mention }: Mention,
  reader: DocumentReader,
  documentPath: string | undefined,
  load: ExternalLoader,
): NamedSchema {
  const named = { ...mention, span: { ...reader.lines.locate(range.from), endOffset: range.to } };
  if (mention.address === undefined) return named;
  const request = { systemId: mention.address, publicId, base: undefined };
  const read = load(request);
  if (!('refused' in read)) return { ...named, path: read.location };
  const beside = fileBeside(request, documentPath);
  return { ...named, refused: read.refused, ...(beside === undefined ? {} : { beside }) };
}

export function mentionsIn(reader: DocumentReader, load: ExternalLoader): Mention[] {
  const { index } = reader;
  const mentions: Mention[] = [];
  for (const row of childRows(index, 0)) {
    const kind = index.kind(row);
    if (kind === 'element') return [...mentions, ...locationHints(reader, row)];
    if (kind === 'doctype') mentions.push(...doctypeMention(reader, row, load));
    if (kind === 'processingInstruction' && index.name(row) === 'xml-model') {
      mentions.push(...modelMention(reader, row));
    }
  }
  return mentions;
}

/** A DOCTYPE that declares no elements, such as one that only holds entities, is no schema. */
function doctypeMention(reader: DocumentReader, row: number, load: ExternalLoader): Mention[] {
  const { from, to } = rangeOf(reader.index, row);
  const { systemId, publicId } = reader.index.dtd.doctype ?? {};
  const bytes = Buffer.from(readBytes(reader.source, from, to));
  if (!mayDeclareElements(bytes, load)) return [];
  const literal = systemId ? bytes.indexOf(systemId) : -1;
  const range =
    literal < 0
      ? { from, to: from + '<!DOCTYPE'.length }
      : { from: from + literal, to: from + literal + Buffer.byteLength(systemId ?? '') };
  return [{ namedBy: 'DOCTYPE', language: 'DTD', address: systemId, publicId, range }];
}

function mayDeclareElements(doctype: Buffer, load: ExternalLoader): boolean {
  let found = doctype.includes('<!ELEMENT');
  if (found) return true;
  // The parser leads the way from file to file, and is given no more once the answer is known.
  parseXml(doctype, (request) => {
    const read = found ? undefined : load(request);
    found = !read || 'refused' in read || read.text.includes('<!ELEMENT');
    return read && !found ? read : { refused: 'it is not needed' };
  });
  return found;
}

function modelMention(reader: DocumentReader, row: number): Mention[] {
  const data = reader.text({ row, part: 'node' }, MAX_MODEL_LENGTH).text;
  const values = new Map(
    Array.from(data.matchAll(/(?:^|\s)([\w-]+)\s*=\s*(["'])(.*?)\2/gs), ([, name, , value]) => [
      name,
      expandText(value, reader.index.dtd),
    ]),
  );
  const address = values.get('href');
  // A schema in a group applies only when that group is asked for.
  if (!address || values.get('group')) return [];
  const byNamespace = languageOfNamespace(values.get('schematypens') ?? '');
  const language =
    BY_MEDIA_TYPE.get(values.get('type') ?? '') ??
    (byNamespace === 'unknown' ? languageOfName(address) : byNamespace);
  return [{ namedBy: 'xml-model', language, address, range: rangeOf(reader.index, row) }];
}

/** The schemas in an element's `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation`. */
function locationHints(reader: DocumentReader, row: number): Mention[] {
  return reader.startTag(row).attributes.flatMap(({ name, value, from, to }): Mention[] => {
    const isPaired = name.endsWith(':schemaLocation');
    if (!isPaired && !name.endsWith(':noNamespaceSchemaLocation')) return [];
    const words = value.match(/\S+/g);
    if (!words || reader.namespaces(row).get(prefixOf(name)) !== XSI_NAMESPACE) return [];
    const common = { language: 'XSD', range: { from, to } } as const;
    if (!isPaired) {
      return [{ ...common, namedBy: 'xsi:noNamespaceSchemaLocation', address: value.trim() }];
    }
    const pairs: Mention[] = [];
    for (let at = 0; at < words.length; at += 2) {
      // A lone word is a common slip, and can only mean the file.
      const pair =
        at + 1 < words.length
          ? { namespace: words[at], address: words[at + 1] }
          : { address: words[at] };
      pairs.push({ ...common, namedBy: 'xsi:schemaLocation', ...pair });
    }
    return pairs;
  });
}

/** Hints on elements below the root, for namespaces that have none yet. */
export function innerHints(reader: DocumentReader, bytes: Buffer, known: Mention[]): Mention[] {
  const { index } = reader;
  const root = topRow(index, 'element');
  const covered = new Set(known.map(({ namespace }) => namespace));
  const hints: Mention[] = [];
  // The end of both `schemaLocation` and `noNamespaceSchemaLocation`.
  const word = 'chemaLocation';
  let at = bytes.indexOf(word, reader.startTag(root).end);
  for (; at >= 0; at = bytes.indexOf(word, at + 1)) {
    for (const hint of locationHints(reader, index.rowBefore(at))) {
      if (!covered.has(hint.namespace)) hints.push(hint);
      covered.add(hint.namespace);
    }
  }
  return hints;
}
