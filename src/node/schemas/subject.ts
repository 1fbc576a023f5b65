import type { ExternalLoader } from '../../core/scan/options';
import { PARSE, type Libxml, type LibxmlError } from './libxml/libxml';
import type { Pointer } from './libxml/memory';
import { fileNameOf, incomplete } from './obstacle';
import type { ValidateOptions } from './options';
import type { ParsedXml } from './parsed-xml';
import { Places } from './places';
import { Report } from './report';
import { VirtualFiles } from './virtual-files';
import { plain } from './wording';

/** The document being validated, and the means to do it. */
export interface Subject {
  readonly libxml: Libxml;
  readonly document: ParsedXml;
  readonly path: string | undefined;
  readonly load: ExternalLoader;
  readonly options: ValidateOptions;
}

export interface LoadedDocument {
  readonly pointer: Pointer;
  readonly errors: readonly LibxmlError[];
  readonly virtualFiles: VirtualFiles;
  readonly report: Report;
}

/** The document's own location among the virtual files, which no file can have. */
export const THE_DOCUMENT = '\0';

/** A verdict on a document with a piece left out would be no verdict on the document. */
export function requireEntities(
  { findings }: ParsedXml,
  code: 'external-entity-skipped' | 'unresolved-entity',
): void {
  if (!findings.countsByCode[code]) return;
  const first = findings.diagnostics.find((diagnostic) => diagnostic.code === code);
  throw incomplete(first?.message ?? 'an entity was not read', first?.help ?? '');
}

/** Gives libxml2 the document, or `variant` of it with another DOCTYPE, while `work` runs. */
export function withDocument(
  { libxml, document }: Subject,
  schemaName: string,
  { variant = document, validateDtd = false },
  work: (loaded: LoadedDocument) => void,
): Report {
  const virtualFiles = new VirtualFiles();
  const options = PARSE.schema | PARSE.withDtd | (validateDtd ? PARSE.validateDtd : 0);
  const key = virtualFiles.add(THE_DOCUMENT, variant);
  const { result: pointer, errors } = libxml.parse(virtualFiles, key, options);
  if (pointer === 0) {
    const cause = errors.find(({ isFatal }) => isFatal)?.message ?? 'it gave no reason';
    const reason = `libxml2 cannot read it: ${plain(cause.replace(/, use XML_PARSE_HUGE.*/, ''))}`;
    throw incomplete(reason, 'validation takes XML 1.0, nested at most 2,048 deep');
  }
  if (validateDtd && virtualFiles.missed.length > 0) {
    libxml.tree.free(pointer);
    throw incomplete(
      `${fileNameOf(virtualFiles.missed[0])} was not read`,
      'name it by a plain address',
    );
  }
  const places = new Places(libxml.tree, document, variant.reader.index.dtd);
  const report = new Report(libxml.tree, places, schemaName);
  work({ pointer, errors, virtualFiles, report });
  libxml.tree.free(pointer);
  return report;
}
