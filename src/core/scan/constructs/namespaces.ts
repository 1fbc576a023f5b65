import { type Fault, guess, insert, remove, replace, sure } from '../../diagnostics/fault';
import { nearestName } from '../../diagnostics/nearest-name';
import { clip, quoted } from '../../diagnostics/wording';
import { encodeUtf8 } from '../../text/unicode/utf8';
import {
  declaredPrefix,
  localNameOf,
  prefixOf,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from '../namespace-scope';
import type { ScanState } from '../scan-state';
import type { StartTag, WrittenAttribute } from '../syntax/start-tag';
import { attributeValue } from '../values';

/** Looking for a likely typo is slow, so only the first prefixes get it. */
const MAX_HINTS = 100;
const USUAL_NAMESPACES = new Map([
  ['xsi', 'http://www.w3.org/2001/XMLSchema-instance'],
  ['xs', 'http://www.w3.org/2001/XMLSchema'],
  ['xsd', 'http://www.w3.org/2001/XMLSchema'],
  ['xsl', 'http://www.w3.org/1999/XSL/Transform'],
  ['xi', 'http://www.w3.org/2001/XInclude'],
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['xhtml', 'http://www.w3.org/1999/xhtml'],
  ['svg', 'http://www.w3.org/2000/svg'],
  ['rdf', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'],
  ['atom', 'http://www.w3.org/2005/Atom'],
  ['dc', 'http://purl.org/dc/elements/1.1/'],
  ['content', 'http://purl.org/rss/1.0/modules/content/'],
  ['media', 'http://search.yahoo.com/mrss/'],
  ['itunes', 'http://www.itunes.com/dtds/podcast-1.0.dtd'],
  ['soap', 'http://schemas.xmlsoap.org/soap/envelope/'],
  ['soapenv', 'http://schemas.xmlsoap.org/soap/envelope/'],
  ['android', 'http://schemas.android.com/apk/res/android'],
]);

/** Reports a prefix that is not bound. `tag` is given while its start tag is being read. */
export function requirePrefix(
  state: ScanState,
  prefix: string,
  from: number,
  to: number,
  tag?: StartTag,
): void {
  const { scope, unboundPrefixes, elements } = state;
  if (prefix === '' || scope.uriOf(prefix) !== undefined || unboundPrefixes.has(prefix)) return;
  unboundPrefixes.add(prefix);
  state.cache.setBound(prefix, true);
  if (!state.outside) return;

  const root = elements.depth > 0 ? elements.at(1) : undefined;
  const rootNameEnd = root ? state.outside.rootNameEnd : (tag?.to ?? from);
  const uri = USUAL_NAMESPACES.get(prefix) ?? `urn:unknown:${encodeURIComponent(prefix)}`;
  const declaration = `xmlns:${prefix}="${uri}"`;
  const meant =
    unboundPrefixes.size < MAX_HINTS ? nearestName(prefix, scope.prefixes()) : undefined;
  const advice = `declare it on this element or one around it: xmlns:${clip(prefix)}="${USUAL_NAMESPACES.get(prefix) ?? '…'}"`;
  state.faults.push({
    code: 'undeclared-prefix',
    from,
    to,
    message: `the namespace prefix ${quoted(prefix)} is not declared`,
    help: meant ? `did you mean "${meant}"? If not, ${advice}` : advice,
    fix: guess(
      `Declare ${clip(prefix)} on the root element`,
      insert(rootNameEnd, ` ${declaration}`),
    ),
  });
}

/** Namespaces section 3: what is wrong with binding `prefix` to `uri`, if anything. */
function whyNotBind(prefix: string, uri: string, isVersion11: boolean): string | undefined {
  if (prefix === 'xmlns') return 'the prefix "xmlns" cannot be declared';
  if (prefix === 'xml')
    return uri === XML_NAMESPACE ? undefined : 'the prefix "xml" cannot be given another namespace';
  if (uri === XML_NAMESPACE || uri === XMLNS_NAMESPACE) return `the namespace ${uri} is reserved`;
  if (uri === '' && prefix !== '' && !isVersion11)
    return `the prefix ${quoted(prefix)} is given an empty namespace`;
  return undefined;
}

function invalidBinding(message: string, prefix: string, { from, value }: WrittenAttribute): Fault {
  const isReserved = prefix === '' || prefix === 'xml' || prefix === 'xmlns';
  return {
    code: 'invalid-namespace',
    from,
    to: value.next,
    message,
    help: isReserved
      ? 'delete this declaration, or make it a plain attribute'
      : 'give it an address of its own',
    fix: isReserved
      ? guess(
          'Make it a plain attribute',
          replace(from, from + (prefix ? 6 : 5), prefix ? 'xmlns-' : 'xmlns-old'),
        )
      : guess('Use a placeholder namespace', insert(value.from, 'urn:unknown:')),
  };
}

/** Binds what the tag declares, itself or through the DTD's defaults. Returns whether it does. */
export function bindNamespaces(state: ScanState, tag: StartTag): boolean {
  const { dtd, window, faults } = state;
  // The root's bindings outlast it, so that a root which ends too early is one fault and not many.
  const depth =
    state.outside?.isInFirstRoot && state.elements.depth === 0 ? 0 : state.elements.depth + 1;
  const bound = new Set<string>();
  const bind = (prefix: string, uri: string, fault: (message: string) => Fault): void => {
    const message = whyNotBind(prefix, uri, dtd.isVersion11);
    if (message) faults.push(fault(message));
    if (prefix !== 'xml') state.scope.bind(prefix, message ? `invalid:${prefix}` : uri, depth);
    bound.add(prefix);
  };
  for (const attribute of tag.attributes) {
    const prefix = attribute.isValid ? declaredPrefix(attribute.name) : undefined;
    if (prefix === undefined || bound.has(prefix)) continue;
    const { from, to, hasQuotes } = attribute.value;
    const uri = attributeValue(window.text(from, to), dtd, tag.name, attribute.name);
    bind(prefix, uri || (hasQuotes ? '' : 'missing'), (message) =>
      invalidBinding(message, prefix, attribute),
    );
  }
  for (const [name, { defaultValue }] of dtd.attributes.get(tag.name) ?? []) {
    const prefix = declaredPrefix(name);
    if (prefix === undefined || defaultValue === undefined || bound.has(prefix)) continue;
    const help = 'mend the default value in the DTD';
    bind(prefix, defaultValue, (message) => ({
      code: 'invalid-namespace',
      from: tag.from,
      to: tag.to,
      message,
      help,
    }));
  }
  return bound.size > 0;
}

/** The prefixes of attributes that the DTD adds to this element. */
export function defaultedPrefixes(state: ScanState, element: string): string[] {
  const prefixes: string[] = [];
  for (const [name, { defaultValue }] of state.dtd.attributes.get(element) ?? []) {
    const prefix = prefixOf(name);
    if (defaultValue !== undefined && !['', 'xml', 'xmlns'].includes(prefix)) prefixes.push(prefix);
  }
  return prefixes;
}

export function checkPrefixes(state: ScanState, tag: StartTag): void {
  for (const written of [tag, ...tag.attributes]) {
    const { name, from, isValid } = written;
    const prefix = isValid ? prefixOf(name) : '';
    if (prefix === '' || (prefix === 'xmlns' && written !== tag)) continue;
    const to = from + encodeUtf8(prefix).length;
    if (prefix !== 'xmlns') requirePrefix(state, prefix, from, to, tag);
    else {
      state.faults.push({
        code: 'invalid-namespace',
        from,
        to,
        message: 'an element cannot have the prefix "xmlns"',
        help: 'use another prefix, or make it part of the name',
        fix: guess('Make it part of the name', replace(to, to + 1, '-')),
      });
    }
  }
  for (const prefix of defaultedPrefixes(state, tag.name))
    requirePrefix(state, prefix, tag.from, tag.to, tag);
}

/** "Unique Att Spec", and Namespaces section 6.3: two prefixes may stand for one namespace. */
export function checkDuplicates(state: ScanState, tag: StartTag): void {
  if (tag.attributes.length < 2) return;
  state.outerLevels?.noteAttributes(tag);
  const { window } = state;
  const seen = new Map<string, WrittenAttribute>();
  const taken = new Set(tag.attributes.map(({ name }) => name));
  let serial = 2;
  let previousEnd = tag.to;
  for (const attribute of tag.attributes) {
    const { name, from, to, value } = attribute;
    const uri = name.includes(':') ? state.scope.uriOf(prefixOf(name)) : undefined;
    const key = uri === undefined ? name : `${localNameOf(name)} ${uri}`;
    const first = seen.get(key);
    if (!first) seen.set(key, attribute);
    else if (value.hasQuotes || value.to > value.from) {
      const isSame =
        window.text(value.from, value.to) === window.text(first.value.from, first.value.to);
      while (taken.has(`${name}-${serial}`)) serial++;
      const renamed = `${name}-${serial}`;
      if (!isSame) taken.add(renamed);
      state.faults.push({
        code: 'duplicate-attribute',
        from,
        to,
        message:
          first.name === name
            ? `<${clip(tag.name)}> has the attribute ${quoted(name)} twice`
            : `${quoted(name)} and ${quoted(first.name)} are the same attribute: both prefixes stand for one namespace`,
        help: isSame ? 'delete one; the values are the same' : 'delete or rename one of them',
        related: [{ from: first.from, to: first.to, label: 'first given here' }],
        fix: isSame
          ? sure('Delete the repeat', remove(previousEnd, value.next))
          : guess(`Rename it to ${quoted(renamed)}`, replace(from, to, renamed)),
      });
    }
    previousEnd = value.next;
  }
}
