import { nearestName } from '../../core/diagnostics/nearest-name';
import { grouped } from '../../core/diagnostics/wording';
import type { ExpandedName } from './libxml/tree';

const MAX_LISTED = 8;
const MAX_MESSAGE_LENGTH = 300;

/** Stands for a wildcard among the names that a schema expects. */
export const ANY = '*';

/** `a, b or c`. `isCut` says that there are more than were given. */
export function either(items: readonly string[], isCut = false): string {
  const all = [...new Set(items)];
  const rest = all.length - MAX_LISTED;
  if (isCut || rest > 1) {
    return `${all.slice(0, MAX_LISTED).join(', ')} or ${isCut ? 'others' : `${grouped(rest)} others`}`;
  }
  return all.length < 2 ? all.join('') : `${all.slice(0, -1).join(', ')} or ${all[all.length - 1]}`;
}

/** A name as it would be written at a place; undefined if no prefix there gives its namespace. */
export function prefixed(
  { namespace, local }: ExpandedName,
  scope: ReadonlyMap<string, string>,
  isAttribute = false,
): string | undefined {
  const unprefixed = isAttribute ? '' : (scope.get('') ?? '');
  if (namespace === undefined || namespace === unprefixed) return local;
  for (const [prefix, uri] of scope) if (prefix && uri === namespace) return `${prefix}:${local}`;
  return undefined;
}

export function namespaceLabel(namespace: string | undefined): string {
  return namespace ? `the namespace "${namespace.slice(0, 120)}"` : 'no namespace';
}

/** The name that was probably meant: the same in another namespace, or one a slip away. */
export function likelyName(
  found: ExpandedName,
  candidates: readonly ExpandedName[],
): ExpandedName | undefined {
  const misplaced = candidates.find(
    ({ local, namespace }) => local === found.local && namespace !== found.namespace,
  );
  if (misplaced) return misplaced;
  const locals = candidates.map(({ local }) => local);
  const near = nearestName(
    found.local,
    locals.filter((local) => Math.abs(local.length - found.local.length) <= 2),
  );
  return near === undefined ? undefined : candidates[locals.indexOf(near)];
}

/** One of libxml2's messages, in the style of ours and without its namespace addresses. */
export function plain(message: string): string {
  const text = message
    .replace(/\{http:\/\/www\.w3\.org\/2001\/XMLSchema\}/g, 'xs:')
    .replace(/\{http:\/\/www\.w3\.org\/2001\/XMLSchema-instance\}/g, 'xsi:')
    .replace(/\{[^{}\s']*\}(?=[\p{L}_*])/gu, '')
    .replace(/\s+/g, ' ')
    .replace(/\.$/, '')
    .replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase());
  return text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
}

const TYPES = new Map([
  ['boolean', 'true, false, 1 or 0'],
  ['date', 'a date such as 2024-12-31'],
  ['dateTime', 'a date and time such as 2024-12-31T23:59:00'],
  ['time', 'a time such as 23:59:00'],
  ['gYear', 'a year such as 2024'],
  ['gYearMonth', 'a month such as 2024-12'],
  ['duration', 'a duration such as P1DT12H'],
  ['decimal', 'a number such as 12.5'],
  ['float', 'a number such as 12.5 or 1e6'],
  ['double', 'a number such as 12.5 or 1e6'],
  ['integer', 'a whole number'],
  ['long', 'a whole number that fits 64 bits'],
  ['int', 'a whole number that fits 32 bits'],
  ['short', 'a whole number from -32768 to 32767'],
  ['byte', 'a whole number from -128 to 127'],
  ['positiveInteger', 'a whole number, 1 or more'],
  ['nonNegativeInteger', 'a whole number, 0 or more'],
  ['language', 'a language tag such as en-GB'],
  ['anyURI', 'a URI'],
  ['base64Binary', 'Base64 data'],
  ['hexBinary', 'pairs of hexadecimal digits'],
  ['NMTOKEN', 'one word of letters, digits, ".", "-", "_" or ":"'],
  ['NMTOKENS', 'words of letters, digits, ".", "-", "_" or ":"'],
  ['IDREFS', 'names that start with a letter or "_"'],
  ['ENTITY', 'the name of an unparsed entity'],
  ['ENTITIES', 'names of unparsed entities'],
  ...['ID', 'IDREF', 'NCName', 'Name'].map(
    (type) => [type, 'one name that starts with a letter or "_"'] as const,
  ),
]);

/** What a built-in type takes, to follow "expected". */
export function describeType(type: string): string {
  return TYPES.get(type) ?? `a value of the type ${type}`;
}

const FACETS = new Map([
  ['minInclusive', 'at least #'],
  ['maxInclusive', 'at most #'],
  ['minExclusive', 'more than #'],
  ['maxExclusive', 'less than #'],
  ['length', 'a length of #'],
  ['minLength', 'a length of at least #'],
  ['maxLength', 'a length of at most #'],
  ['totalDigits', 'at most # digits'],
  ['fractionDigits', 'at most # digits after the point'],
  ['pattern', 'a match for the pattern #'],
]);

export function describeFacet(facet: string, limit: string): string {
  const shown = limit.length > 120 ? `${limit.slice(0, 120)}…` : limit;
  return FACETS.get(facet)?.replace('#', () => shown) ?? `${facet} ${shown}`;
}
