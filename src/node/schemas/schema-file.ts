import type { SchemaLanguage } from '../../core/diagnostics/validation';
import type { ExternalResult } from '../../core/scan/options';
import { NO_ROW } from '../../core/index/node-index';
import { fileBeside } from './catalog-loader';
import { Element } from './element-tree';
import { languageOfNamespace, languageOfText } from './language';
import type { CompiledLanguage } from './libxml/libxml';
import type { Pointer } from './libxml/memory';
import { broken, fileNameOf, notRead } from './obstacle';
import { firstError, parseXml, topRow, type ParsedXml } from './parsed-xml';
import { labelledUtf8, type VirtualFiles } from './virtual-files';
import { requireEntities, type Subject } from './subject';
import { plain } from './wording';

type ReadFile = Exclude<ExternalResult, { refused: string }>;

/** A schema that is itself an XML document. */
export interface XmlSchemaFile {
  readonly path: string;
  readonly language: SchemaLanguage;
  readonly parsed: ParsedXml;
  readonly root: Element;
}

interface TextSchemaFile extends Pick<XmlSchemaFile, 'path' | 'language'> {
  readonly root?: undefined;
}

export type SchemaFile = XmlSchemaFile | TextSchemaFile;

export function openSchema({ load, options }: Subject, read: ReadFile): SchemaFile {
  const { text, location: path, encodingFault } = read;
  const language = languageOfText(text, path);
  if (language) return { path, language };
  const parsed = parseXml(
    Buffer.from(labelledUtf8(text)),
    (request) => load({ ...request, base: request.base ?? path }),
    options,
  );
  // A document can name any file as its schema, and an error would quote from that file.
  if (!isMeantAsSchema(parsed)) return { path, language: 'unknown' };
  if (encodingFault) throw broken(path, undefined, encodingFault);
  const error = firstError(parsed);
  if (error) throw broken(path, error.line, error.message);
  requireEntities(parsed, 'external-entity-skipped');
  const root = Element.rootOf(parsed.reader);
  return { path, language: languageOfNamespace(root.namespace), parsed, root };
}

/** By its root alone, which a schema with errors may have left without a namespace. */
function isMeantAsSchema({ reader }: ParsedXml): boolean {
  if (topRow(reader.index, 'element') === NO_ROW) return false;
  const { namespace, local } = Element.rootOf(reader);
  return languageOfNamespace(namespace) !== 'unknown' || local === 'schema' || local === 'grammar';
}

/** A file that another schema file includes or imports. */
export function openPart(
  subject: Subject,
  read: ReadFile,
  language: SchemaLanguage,
): XmlSchemaFile {
  const file = openSchema(subject, read);
  if (file.root && file.language === language) return file;
  throw broken(file.path, undefined, `it is not in the ${language} language`);
}

export function partNotRead(subject: Subject, address: string, base: string, why: string): Error {
  const beside = fileBeside({ systemId: address, base }, subject.path);
  return notRead(address, why, { namedIn: base, beside });
}

/** `path` is blamed for an error that libxml2 gives no file for. */
export function compile(
  { libxml }: Subject,
  language: CompiledLanguage,
  { virtualFiles, key, path }: { virtualFiles: VirtualFiles; key: string; path: string },
): Pointer {
  const { result, errors } = libxml.compile(language, virtualFiles, key);
  if (result !== 0) return result;
  const error = errors.at(0);
  const flaw = plain(error?.message ?? 'libxml2 cannot compile it').replace(/\/~\d+/g, (part) =>
    fileNameOf(virtualFiles.locationOf(part) ?? part),
  );
  const location = error && virtualFiles.locationOf(error.file);
  throw location && !location.startsWith('\0')
    ? broken(location, error.line, flaw)
    : broken(path, undefined, flaw);
}
