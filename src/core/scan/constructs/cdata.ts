import { guess, insert, replace, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { LEFT_BRACKET } from '../../text/ascii';
import { asByteString, END, type ScanInput, NOT_FOUND } from '../input';
import type { ScanState } from '../scan-state';
import { CDATA_ENDING } from '../sections';
import { BROKEN, CDATA } from '../token-kinds';
import { findClosingMark, hasRunOn, isCutOffInside } from './closing-mark';

const OPENING = '<![CDATA[';
/** How far the meant end of an unclosed section is looked for. */
const MAX_SEARCH_BYTES = 256 * 1024;
const MAX_COMPARED_LENGTH = 200;

/** The end of "<![CDATA[", or of a likely slip for it. */
function openingEnd(input: ScanInput, from: number): number {
  let at = input.skipSpace(input.has(from, '<!') ? from + 2 : from + 1);
  if (input.at(at) === LEFT_BRACKET) at = input.skipSpace(at + 1);
  if (!input.hasInAnyCase(at, 'CDATA') || input.at(at + 5) === END) return NOT_FOUND;
  const bracket = input.skipSpace(at + 5);
  return input.at(bracket) === LEFT_BRACKET ? bracket + 1 : at + 5;
}

/** [18] CDSect ::= '<![CDATA[' (Char* - (Char* ']]>' Char*)) ']]>' */
export function readCdata(state: ScanState, from: number): number | undefined {
  const { window } = state;
  const textFrom = openingEnd(window, from);
  if (textFrom === NOT_FOUND) return undefined;
  const close = findClosingMark(state, ']]>', textFrom);
  const isSlipped = !window.has(from, OPENING);
  if (isSlipped && close === NOT_FOUND) return undefined;
  const outside = state.outsideNow;
  if (close === NOT_FOUND) return outside ? undefined : readUnclosedCdata(state, from, textFrom);

  const hasLostEnd =
    !outside &&
    !isSlipped &&
    hasRunOn(state, OPENING, textFrom, close + 3) &&
    findParentEnd(state, textFrom) !== NOT_FOUND;
  if (hasLostEnd) return readUnclosedCdata(state, from, textFrom);

  if (outside) outside.addText(from, close + 3);
  else if (isSlipped) {
    state.faults.push({
      code: 'malformed-cdata',
      from,
      to: textFrom,
      message: `a CDATA section starts with "${OPENING}", not "${clip(window.text(from, textFrom))}"`,
      help: `write "${OPENING}", in capitals and without spaces`,
      fix: sure(`Write "${OPENING}"`, replace(from, textFrom, OPENING)),
    });
  }
  return state.emit(isSlipped ? CDATA | BROKEN : CDATA, from, close + 3);
}

/** The end tag of the element that the section is in, before any other section starts. */
function findParentEnd({ window, elements }: ScanState, textFrom: number): number {
  const limit = window.findOrEnd(OPENING, textFrom, textFrom + MAX_SEARCH_BYTES);
  return window.find(
    asByteString(`</${elements.nameAt().slice(0, MAX_COMPARED_LENGTH)}`),
    textFrom,
    limit,
  );
}

function readUnclosedCdata(state: ScanState, from: number, textFrom: number): number {
  const { window } = state;
  const parentEnd = findParentEnd(state, textFrom);
  if (parentEnd === NOT_FOUND && isCutOffInside(state, from)) {
    state.cut = { from, inside: 'a CDATA section', mend: [insert(window.end, ']]>')] };
    return state.emit(CDATA | BROKEN, from, window.end);
  }
  const stop = parentEnd === NOT_FOUND ? window.findOrEnd('<', textFrom) : parentEnd;
  const end = window.skipSpaceBack(stop, textFrom);
  const slip = CDATA_ENDING.exec(window.text(Math.max(textFrom, end - 5), end))?.[0];
  state.faults.push({
    code: 'unclosed-cdata',
    from: slip ? end - slip.length : from,
    to: slip ? end : textFrom,
    message: slip
      ? `a CDATA section ends with "]]>", not "${slip}"`
      : 'this CDATA section is never closed',
    help: 'end it with "]]>"',
    fix: (slip ? sure : guess)('Close the section', replace(end - (slip?.length ?? 0), end, ']]>')),
  });
  return state.emit(CDATA | BROKEN, from, end);
}
