import type { Datum } from '../content/patterns';
import type { Element } from '../element-tree';
import { RELAX_NG_NAMESPACE } from '../language';
import { PARSE, type Libxml } from '../libxml/libxml';
import type { Pointer } from '../libxml/memory';
import { VirtualFiles } from '../virtual-files';
import { describeFacet, describeType } from '../wording';

/** These depend on the document around the value, so a type with the same spelling stands in. */
const STAND_INS = new Map([
  ['ID', 'NCName'],
  ['IDREF', 'NCName'],
  ['ENTITY', 'NCName'],
  ['IDREFS', 'NMTOKENS'],
  ['ENTITIES', 'NMTOKENS'],
  ['QName', 'Name'],
  ['NOTATION', 'Name'],
]);

const MAX_REMEMBERED = 1000;
const MAX_REMEMBERED_LENGTH = 100;

const escaped = (text: string): string =>
  text.replace(/[&<>"\r]/g, (one) => `&#${one.charCodeAt(0)};`);
export const wordsOf = (text: string): string[] => text.match(/[^ \t\r\n]+/g) ?? [];

/** A `value` pattern. */
export function valueDatum(libxml: Libxml, element: Element, library: string): Datum {
  const type = element.get('type') ?? 'token';
  const { text } = element;
  const datum = { values: [type === 'string' ? text : text.trim()], kinds: [] };
  if (type === 'string') return { ...datum, allows: (value) => value === text };
  if (type === 'token') {
    const folded = wordsOf(text).join(' ');
    return { ...datum, allows: (value) => wordsOf(value).join(' ') === folded };
  }
  const pattern = `<value type="${STAND_INS.get(type) ?? type}">${escaped(text)}</value>`;
  return { ...datum, allows: judge(libxml, library, pattern) };
}

/** A `data` pattern, without its exceptions. */
export function dataDatum(libxml: Libxml, element: Element, library: string): Datum {
  const type = element.get('type') ?? 'token';
  const facets = element.parts
    .filter(({ local }) => local === 'param')
    .map((param) => [param.get('name') ?? '', param.text] as const);
  const isText = type === 'string' || type === 'token';
  const words = [
    isText ? 'text' : describeType(type),
    ...facets.map((one) => describeFacet(...one)),
  ];
  const params = facets.map(([name, limit]) => `<param name="${name}">${escaped(limit)}</param>`);
  const pattern = `<data type="${STAND_INS.get(type) ?? type}">${params.join('')}</data>`;
  const allows = isText && facets.length === 0 ? () => true : judge(libxml, library, pattern);
  return { type, values: [], kinds: [words.join(', ')], allows };
}

/** Asks libxml2, with a schema and a document of one element each. */
function judge(libxml: Libxml, library: string, pattern: string): (text: string) => boolean {
  const virtualFiles = new VirtualFiles();
  const tag = `<element name="v" xmlns="${RELAX_NG_NAMESPACE}" datatypeLibrary="${escaped(library)}">`;
  const schemaKey = virtualFiles.addText('schema', `${tag}${pattern}</element>`);
  const documentKey = virtualFiles.addText('value', '<v/>');
  const verdicts = new Map<string, boolean>();
  let schema: Pointer | undefined;
  let document: Pointer | undefined;
  const ask = (text: string): boolean => {
    schema ??= libxml.compile('RELAX NG', virtualFiles, schemaKey).result;
    if (schema === 0) return true;
    document ??= libxml.parse(virtualFiles, documentKey, PARSE.schema).result;
    libxml.tree.setText(libxml.tree.root(document), text);
    return libxml.validate('RELAX NG', schema, document).result === 0;
  };
  return (text) => {
    const verdict = verdicts.get(text) ?? ask(text);
    if (verdicts.size < MAX_REMEMBERED && text.length < MAX_REMEMBERED_LENGTH)
      verdicts.set(text, verdict);
    return verdict;
  };
}
