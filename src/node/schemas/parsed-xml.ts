import { memorySource } from '../../core/text/byte-source';
import type { Diagnostic, Findings } from '../../core/diagnostics/diagnostic';
import { finish } from '../../core/job';
import { startsLikeDtd } from '../../core/scan/dtd/external';
import {
  DEFAULT_LIMITS,
  type ExternalLoader,
  type ExternalRequest,
  type ExternalResult,
  type ParseOptions,
} from '../../core/scan/options';
import { DocumentReader } from '../../core/content/document-reader';
import type { ByteRange } from '../../core/text/position';
import { buildIndex } from '../../core/index/index-builder';
import { NO_ROW, type NodeIndex } from '../../core/index/node-index';

export interface ExternalFile {
  readonly request: ExternalRequest;
  readonly result: ExternalResult;
}

/** A document or a schema as our own parser read it. */
export interface ParsedXml {
  /** Its UTF-8 form. */
  readonly bytes: Buffer;
  readonly reader: DocumentReader;
  readonly findings: Findings;
  /** The DTD files and entities that the parser asked for. */
  readonly externals: readonly ExternalFile[];
}

export function parseXml(
  bytes: Buffer,
  load?: ExternalLoader,
  { externalEntities, limits }: ParseOptions = {},
): ParsedXml {
  const externals: ExternalFile[] = [];
  const loadExternal: ExternalLoader | undefined =
    load &&
    ((request) => {
      const result = load(request);
      externals.push({ request, result });
      return result;
    });
  const source = memorySource(bytes);
  // What is listed here decides verdicts, so the user's limit on the list must not shorten it.
  const { maxDiagnostics } = DEFAULT_LIMITS;
  const options = { loadExternal, externalEntities, limits: { ...limits, maxDiagnostics } };
  const { index, findings } = finish(buildIndex(source, options));
  const reader = new DocumentReader(index, source);
  return {
    bytes,
    reader,
    findings,
    externals: externalEntities ? externals : withoutPrivateText(externals, bytes),
  };
}

/**
 * What libxml2 may see of a file. One that is no DTD, such as a PHP script, can still pass for one
 * that holds only comments and instructions, and libxml2 would copy those into an entity's value.
 * Only its references to other modules are kept.
 */
function withoutPrivateText(files: readonly ExternalFile[], document: Buffer): ExternalFile[] {
  const dtds = files.flatMap(({ result }) =>
    'text' in result && startsLikeDtd(result.text) ? [result.text] : [],
  );
  const isMentioned = (name: string): boolean =>
    [...dtds, document].some((text) => text.includes(name));
  return files.map(({ request, result }) => {
    if ('refused' in result || dtds.includes(result.text)) return { request, result };
    const bare = result.text.replace(/<\?.*?(?:\?>|$)|<!--.*?(?:-->|$)/gs, '');
    const names = new Set(Array.from(bare.matchAll(/%([^\s%;<]+);/g), ([, name]) => name));
    const text = [...names]
      .map((name) => `%${isMentioned(name) ? name : 'undeclared'};`)
      .join('\n');
    // libxml2 refuses an empty module within a conditional section.
    return { request, result: { ...result, text: `<!---->${text}` } };
  });
}

export function firstError({ findings }: ParsedXml): Diagnostic | undefined {
  return findings.diagnostics.find(({ severity }) => severity === 'error');
}

export function* childRows(index: NodeIndex, parent: number): Generator<number> {
  const end = index.subtreeEnd(parent);
  for (let row = parent + 1; row < end; row = index.subtreeEnd(row)) yield row;
}

export function topRow(index: NodeIndex, kind: 'element' | 'doctype' | 'declaration'): number {
  for (const row of childRows(index, 0)) if (index.kind(row) === kind) return row;
  return NO_ROW;
}

export function rangeOf(index: NodeIndex, row: number): ByteRange {
  return { from: index.start(row), to: index.end(row) };
}

/** `<name`, of an element's start tag. */
export function tagNameRange(index: NodeIndex, row: number): ByteRange {
  const from = index.start(row);
  return { from, to: from + 1 + Buffer.byteLength(index.name(row)) };
}
