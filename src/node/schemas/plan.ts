import type { NamedSchema, SchemaLanguage } from '../../core/diagnostics/validation';
import type { ByteRange } from '../../core/text/position';
import { NO_ROW } from '../../core/index/node-index';
import { innerHints, mentionsIn, resolveMention } from './named-schemas';
import { fileNameOf, notRead, Obstacle, unsupported } from './obstacle';
import { rangeOf, tagNameRange, topRow } from './parsed-xml';
import type { Subject } from './subject';

/** A schema that is to be applied. */
export interface Wanted extends Partial<Omit<NamedSchema, 'span'>> {
  /** Where to report what goes wrong with it. */
  readonly range: ByteRange;
}

export function schemasNamed({ document, path, load }: Omit<Subject, 'libxml'>): NamedSchema[] {
  const { reader, bytes } = document;
  const mentions = mentionsIn(reader, load);
  const hints = mentions.filter(({ namedBy }) => namedBy.startsWith('xsi:'));
  // Without a schema for the root, those for inner elements cannot be reached.
  if (hints.length > 0) mentions.push(...innerHints(reader, bytes, hints));
  return mentions.map((mention) => resolveMention(mention, reader, path, load));
}

export function schemasWanted(
  { document, options }: Omit<Subject, 'libxml'>,
  named: readonly NamedSchema[],
): Wanted[] {
  const { index } = document.reader;
  if (options.schemas?.length) {
    const range = tagNameRange(index, topRow(index, 'element'));
    return options.schemas.map((path) => ({ address: path, path, range }));
  }
  const doctype = topRow(index, 'doctype');
  if (named.length === 0 && doctype !== NO_ROW) {
    // Even a DOCTYPE that declares no element is a DTD, if it is all there is; a bare name is none.
    const { from, to } = rangeOf(index, doctype);
    const address = index.dtd.doctype?.systemId;
    if (address === undefined && !document.bytes.subarray(from, to).includes('[')) return [];
    return [{ namedBy: 'DOCTYPE', address, range: { from, to: from + '<!DOCTYPE'.length } }];
  }
  return named.map(({ span, ...schema }) => ({
    ...schema,
    range: { from: span.offset, to: span.endOffset },
  }));
}

export function noSchema(): Obstacle {
  return new Obstacle(
    'no-schema',
    'it names no schema',
    'the document names no schema to validate against',
    'choose one (--schema), or name one in a DOCTYPE, xsi:schemaLocation or <?xml-model?>',
  );
}

export function whyUnread({ address = '', language, beside }: Wanted, reason: string): Obstacle {
  const isUseless = language === 'Schematron' || language === 'RELAX NG compact syntax';
  return isUseless ? whyUnusable(address, language) : notRead(address, reason, { beside });
}

export function whyUnusable(path: string, language: SchemaLanguage): Obstacle {
  if (language === 'Schematron') {
    return unsupported(path, 'is Schematron', 'check its rules with a Schematron processor');
  }
  if (language === 'RELAX NG compact syntax') {
    const help = 'convert it to a .rng file, with trang for example';
    return unsupported(path, 'is in RELAX NG compact syntax', help);
  }
  const brief = `${fileNameOf(path)} is not a schema`;
  const help = 'choose a DTD, an XSD or a RELAX NG file';
  return new Obstacle('schema-broken', brief, `${brief} in any language that Xylem knows`, help);
}
