import { type Fault, replace, sure } from '../../diagnostics/fault';
import { isContinuation } from '../../text/unicode/utf8';
import { AMPERSAND, CR, LESS_THAN, LF, RIGHT_BRACKET } from '../../text/ascii';
import { isControl, isLineBreak, isSpace } from '../../text/characters';
import { END, type ScanInput } from '../input';
import { TEXT_PIECE_BYTES } from '../kernel/layout';
import type { ScanState } from '../scan-state';
import { BLANK, HAS_BREAK, REFERENCE, TEXT } from '../token-kinds';
import { requirePrefix } from './namespaces';
import { acceptReference, type CheckedReference, inspectReference } from './reference';

/** A piece ends between characters, but not inside CR LF or a run of forbidden ones. */
function canCutAt(input: ScanInput, at: number): boolean {
  const byte = input.at(at);
  const previous = input.at(at - 1);
  if (isContinuation(byte)) return [1, 2, 3].every((back) => input.at(at - back) < 0xc0);
  return !(previous === CR && byte === LF) && !(isControl(previous) && isControl(byte));
}

/**
 * [14] CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*), and the references among it.
 * A "<" at `from` is one that starts no markup.
 */
export function readText(state: ScanState, from: number): number {
  const { window, faults, outsideNow: outside } = state;
  const startsBare = window.at(from) === LESS_THAN;
  let at = startsBare ? endOfLessThans(window, from) : from;
  if (startsBare && !outside) faults.push(bareLessThan(from, at));
  let flags = startsBare ? 0 : BLANK;

  for (let byte = window.at(at); byte !== LESS_THAN && byte !== END; byte = window.at(at)) {
    if (at - from >= TEXT_PIECE_BYTES && canCutAt(window, at)) break;
    if (byte === AMPERSAND && !outside) {
      const reference = inspectReference(state, at, 'content');
      if (standsAlone(reference)) {
        if (at > from) break;
        return readEntityReference(state, reference);
      }
      if (reference.isCut && state.elements.depth > 0) {
        state.cut = { from: at, inside: 'a reference', mend: [replace(at, at + 1, '&amp;')] };
      } else acceptReference(state, reference);
      at = reference.end;
      flags = 0;
      continue;
    }
    if (byte === RIGHT_BRACKET && !outside && window.has(at, ']]>')) faults.push(strayCdataEnd(at));
    if (!isSpace(byte)) flags = 0;
    else if (flags && isLineBreak(byte)) flags |= HAS_BREAK;
    at++;
  }
  outside?.addText(from, at);
  return state.emit(TEXT | flags, from, at);
}

/** An entity with markup, or with unknown content, is a token; one that is an error stays text. */
function standsAlone({ entity }: CheckedReference): boolean {
  if (!entity || entity.isText) return false;
  const code = entity.problem?.code;
  return code === undefined || code === 'unresolved-entity' || code === 'external-entity-skipped';
}

function readEntityReference(state: ScanState, reference: CheckedReference): number {
  const { from, end, name = '', entity } = reference;
  acceptReference(state, reference);
  for (const prefix of entity?.freePrefixes ?? []) requirePrefix(state, prefix, from, end);
  return state.emit(REFERENCE, from, end, state.names.intern(name));
}

/** A run of them is one fault. Its last is left alone if it may start a tag. */
function endOfLessThans(input: ScanInput, from: number): number {
  let end = from + 1;
  while (end - from < TEXT_PIECE_BYTES && (input.has(end, '<<') || input.has(end, '< '))) end++;
  return end;
}

function bareLessThan(from: number, to: number): Fault {
  return {
    code: 'bare-less-than',
    from,
    to,
    message: '"<" starts a tag here, but none follows',
    help: 'write &lt; for the character itself',
    fix: sure('Write &lt;', replace(from, to, '&lt;'.repeat(to - from))),
  };
}

function strayCdataEnd(at: number): Fault {
  return {
    code: 'stray-cdata-end',
    from: at,
    to: at + 3,
    message: '"]]>" ends a CDATA section, but none is open here',
    help: 'write ]]&gt; for the characters themselves',
    fix: sure('Write ]]&gt;', replace(at + 2, at + 3, '&gt;')),
  };
}
