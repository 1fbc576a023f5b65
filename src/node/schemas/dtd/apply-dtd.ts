import type { Fault } from '../../../core/diagnostics/fault';
import type { ByteRange } from '../../../core/text/position';
import { fileBeside } from '../catalog-loader';
import type { LibxmlError } from '../libxml/libxml';
import { fileNameOf, notRead, Obstacle } from '../obstacle';
import { firstError, rangeOf, topRow, type ParsedXml } from '../parsed-xml';
import type { VirtualFiles } from '../virtual-files';
import { requireEntities, THE_DOCUMENT, withDocument, type Subject } from '../subject';
import { plain } from '../wording';
import { withChosenDtd } from './chosen-dtd';
import { Declarations } from './declarations';
import { ElementFaults } from './element-faults';

const UNDECLARED_ENTITY_CODES = [26, 27];

export interface DtdToApply {
  readonly name: string;
  /** Undefined for the one that the DOCTYPE gives. */
  readonly chosenPath: string | undefined;
  /** Where to put faults that are in the DTD's own files. */
  readonly range: ByteRange;
}

/** Validates while parsing, the only way in which libxml2 checks all of a DTD's rules. */
export function applyDtd(subject: Subject, dtd: DtdToApply): Fault[] {
  const { document, libxml } = subject;
  const variant = dtd.chosenPath === undefined ? document : withChosenDtd(subject, dtd.chosenPath);
  requireWholeDtd(subject, variant, dtd.name);

  return withDocument(subject, dtd.name, { variant, validateDtd: true }, (loaded) => {
    const { pointer, errors, virtualFiles, report } = loaded;
    if (errors.length === 0) return;
    const undeclared = undeclaredEntities(variant, variant.bytes.length - document.bytes.length);
    for (const fault of undeclared) report.add(fault);
    const inElements: LibxmlError[] = [];
    for (const error of errors) {
      if (UNDECLARED_ENTITY_CODES.includes(error.code) && undeclared.length > 0) continue;
      if (libxml.tree.isElement(error.node)) inElements.push(error);
      else report.add(declarationFault(error, virtualFiles, document, dtd));
    }
    const declarations = new Declarations(libxml.memory, pointer);
    new ElementFaults(report, declarations, libxml.tree.root(pointer)).explain(inElements);
    if (report.count === 0) report.other(dtd.range, plain(errors[0].message));
  }).faults;
}

function requireWholeDtd({ path }: Subject, parsed: ParsedXml, name: string): void {
  const error = firstError(parsed);
  if (error) {
    const message = `the DTD has an error: ${error.message}`;
    throw new Obstacle('schema-broken', `${name} has errors`, message, error.help);
  }
  requireEntities(parsed, 'external-entity-skipped');
  for (const { request, result } of parsed.externals) {
    if (!('refused' in result)) continue;
    const beside = fileBeside(request, path);
    throw notRead(request.systemId, result.refused, { namedIn: request.base, beside });
  }
}

/** Beside an external DTD these leave a document well-formed, but not valid. */
function undeclaredEntities({ findings, reader }: ParsedXml, shift: number): Fault[] {
  const bodyStart = reader.index.start(topRow(reader.index, 'element'));
  return findings.diagnostics
    .filter(({ code, offset }) => code === 'unresolved-entity' && offset >= bodyStart)
    .map(({ offset, endOffset, message, help }) => ({
      code: 'not-valid',
      from: offset - shift,
      to: endOffset - shift,
      message,
      help,
    }));
}

function declarationFault(
  { file, line, column, message }: LibxmlError,
  virtualFiles: VirtualFiles,
  { bytes, reader }: ParsedXml,
  dtd: DtdToApply,
): Fault {
  const fault = { code: 'invalid-dtd', help: 'mend the declaration' } as const;
  const location = virtualFiles.locationOf(file) ?? THE_DOCUMENT;
  if (location !== THE_DOCUMENT) {
    const where = `in ${fileNameOf(location)}, line ${line}`;
    return { ...fault, ...dtd.range, message: `${where}: ${plain(message)}` };
  }
  let { range } = dtd;
  if (dtd.chosenPath === undefined) {
    // libxml2 stands somewhere within the declaration, or just after it.
    const doctype = rangeOf(reader.index, topRow(reader.index, 'doctype'));
    const reached = reader.lines.offsetOf(line, column);
    const from = bytes.lastIndexOf('<!', reached - 2);
    if (from > doctype.from && reached < doctype.to)
      range = { from, to: bytes.indexOf('>', from) + 1 };
  }
  return { ...fault, ...range, message: `in the DTD: ${plain(message)}` };
}
