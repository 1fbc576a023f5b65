import type { SchemaLanguage } from '../../core/diagnostics/validation';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const RELAX_NG_NAMESPACE = 'http://relaxng.org/ns/structure/1.0';

const BY_NAMESPACE = new Map<string, SchemaLanguage>([
  [XSD_NAMESPACE, 'XSD'],
  [RELAX_NG_NAMESPACE, 'RELAX NG'],
  ['http://purl.oclc.org/dsdl/schematron', 'Schematron'],
  ['http://www.ascc.net/xml/schematron', 'Schematron'],
]);

const BY_EXTENSION = new Map<string, SchemaLanguage>([
  ['dtd', 'DTD'],
  ['xsd', 'XSD'],
  ['rng', 'RELAX NG'],
  ['rnc', 'RELAX NG compact syntax'],
  ['sch', 'Schematron'],
]);

const COMPACT_START =
  /^(?:(?:default\s+)?namespace\s[^=\n]*=|datatypes\s|(?:start|[\w.-]+)\s*[|&]?=\s|grammar\s*\{|element\s[^{\n]*\{|include\s+")/m;

export function languageOfNamespace(namespace: string): SchemaLanguage {
  return BY_NAMESPACE.get(namespace) ?? 'unknown';
}

export function languageOfName(address: string): SchemaLanguage {
  const extension = /\.(\w+)(?:\.gz)?$/.exec(address)?.[1] ?? '';
  return BY_EXTENSION.get(extension.toLowerCase()) ?? 'unknown';
}

/** For a schema that is not itself an XML document. Undefined for one that is. */
export function languageOfText(text: string, path: string): SchemaLanguage | undefined {
  const skipped = /\s+|<\?.*?\?>|<!--.*?-->/sy;
  let start = 0;
  while (skipped.test(text)) start = skipped.lastIndex;
  const head = text.slice(start, start + 4096);
  if (/^(?:<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION|\[)|%)/.test(head)) return 'DTD';
  const byName = languageOfName(path);
  if (byName === 'DTD' && !/^<(?:!DOCTYPE|[^!])/.test(head)) return 'DTD';
  if (head.startsWith('<')) return undefined;
  const isCompact = byName === 'RELAX NG compact syntax' || COMPACT_START.test(text);
  return isCompact ? 'RELAX NG compact syntax' : 'unknown';
}
