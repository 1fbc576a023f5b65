import { grouped } from '../../diagnostics/wording';
import { LESS_THAN } from '../../text/ascii';
import { isNameStart } from '../../text/characters';
import { type ScanInput, NOT_FOUND } from '../input';
import { beyondReach, overLimit } from '../limit';
import { declaredPrefix } from '../namespace-scope';
import { judgeBrokenTag } from '../recovery/broken-tag';
import { readCutTag } from '../recovery/truncation';
import type { ScanState } from '../scan-state';
import type { WrittenName } from '../syntax/names';
import { readStartTag, type StartTag } from '../syntax/start-tag';
import { BROKEN, DECLARES_NAMESPACE, EMPTY, HAS_XML_SPACE, START_TAG } from '../token-kinds';
import { bindNamespaces, checkDuplicates, checkPrefixes, defaultedPrefixes } from './namespaces';
import { acceptReference, inspectReference } from './reference';

/** The node index keeps a name's number in 22 bits, and entities and instructions need some. */
const MAX_DISTINCT_NAMES = 4_000_000;

export function readElementStart(state: ScanState, from: number): number | undefined {
  if (isPlainlyText(state.window, from)) return undefined;
  const written = readStartTag(state.window, from);
  if (written.ending === 'closed' && written.isValid && written.faults.length === 0) {
    return startElement(state, from, written, hidesCharacters(state.window, written));
  }
  if (written.ending === 'cut') return readCutTag(state, from, written);
  const judged = judgeBrokenTag(state, from, written);
  return judged && startElement(state, from, judged, true);
}

/** As in `a < b`: no name follows the "<", and no ">" before the next "<". */
function isPlainlyText(input: ScanInput, lessThan: number): boolean {
  if (isNameStart(input.codePoint(lessThan + 1))) return false;
  return input.at(input.findAngleBracket(lessThan + 1)) === LESS_THAN;
}

/** Forbidden characters are reported on their own, and left out of the names that they stand in. */
function hidesCharacters(input: ScanInput, tag: StartTag): boolean {
  const isAltered = ({ name, from, to }: WrittenName): boolean =>
    name.length !== to - from && name !== input.text(from, to);
  return isAltered(tag) || tag.attributes.some(isAltered);
}

export function startElement(
  state: ScanState,
  from: number,
  tag: StartTag,
  isBroken: boolean,
): number {
  const { elements, cache } = state;
  checkLimits(state, from, tag);
  for (const fault of tag.faults) state.faults.push(fault);
  checkReferences(state, tag);
  state.outsideNow?.addRoot(from, tag);

  const hasNamespaces = !state.dtd.isMicroXml;
  const declares = hasNamespaces && bindNamespaces(state, tag);
  if (hasNamespaces) checkPrefixes(state, tag);
  checkDuplicates(state, tag);

  const nameId = state.names.intern(tag.name);
  let type =
    START_TAG |
    (tag.isEmpty ? EMPTY : 0) |
    (declares ? DECLARES_NAMESPACE : 0) |
    (isBroken ? BROKEN : 0);
  for (const { name, from, to } of tag.attributes) {
    if (name === 'xml:space') type |= HAS_XML_SPACE;
    if (!isBroken && !isReservedDeclaration(name)) cache.teachAttribute(name, from, to);
  }
  const isPlain =
    !isBroken && !tag.name.startsWith('xmlns:') && !hasDefaultsToCheck(state, tag.name);
  const entry = isPlain ? cache.teachElement(tag.name, tag.from, tag.to, nameId) : 0;
  // The end of the root, and of a namespace's scope, are the careful path's business.
  elements.open(declares || elements.depth === 0 ? 0 : entry, nameId, from, tag.end, tag.isEmpty);
  if (tag.isEmpty) state.scope.leave(elements.depth + 1);
  return state.emit(type, from, tag.end, nameId);
}

function checkLimits(state: ScanState, from: number, tag: StartTag): void {
  const { limits } = state;
  if (state.elements.depth >= limits.maxDepth) throw overLimit('maxDepth', limits, from, tag.to);
  for (const name of [tag, ...tag.attributes]) {
    if (name.to - name.from > limits.maxNameLength)
      throw overLimit('maxNameLength', limits, name.from, name.to);
  }
  if (state.names.names.length > MAX_DISTINCT_NAMES) {
    throw beyondReach(
      `there are more than ${grouped(MAX_DISTINCT_NAMES)} different names, which is the limit`,
      from,
      tag.to,
    );
  }
}

function checkReferences(state: ScanState, tag: StartTag): void {
  const { window } = state;
  for (const { value } of tag.attributes) {
    let at = value.hasQuotes ? window.find('&', value.from, value.to) : NOT_FOUND;
    while (at !== NOT_FOUND) {
      const reference = inspectReference(state, at, 'attribute');
      acceptReference(state, reference);
      at = window.find('&', reference.end, value.to);
    }
  }
}

function isReservedDeclaration(attribute: string): boolean {
  return attribute === 'xmlns:xml' || attribute === 'xmlns:xmlns';
}

function hasDefaultsToCheck(state: ScanState, element: string): boolean {
  const definitions = state.dtd.attributes.get(element);
  if (!definitions) return false;
  const bindsPrefix = [...definitions].some(
    ([name, { defaultValue }]) => defaultValue !== undefined && declaredPrefix(name) !== undefined,
  );
  return bindsPrefix || defaultedPrefixes(state, element).length > 0;
}
