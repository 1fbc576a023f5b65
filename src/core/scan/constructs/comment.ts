import { type Fault, guess, insert, replace, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { GREATER_THAN, HYPHEN, LESS_THAN } from '../../text/ascii';
import { asByteString, END, type ScanInput, NOT_FOUND } from '../input';
import { commentOut, partHyphens } from '../recovery/comment-out';
import { searchAllowance } from '../recovery/lookahead';
import { readCutTag } from '../recovery/truncation';
import type { ScanState } from '../scan-state';
import { BROKEN, COMMENT, STRAY } from '../token-kinds';
import { findClosingMark, isCutOffInside } from './closing-mark';

/** How far the meant end of a broken comment is looked for. */
const MAX_SEARCH_BYTES = 16 * 1024;
const SLIPPED_OPENING = /^<(?:!\s*[-–—]{1,2}|--)/;
const SLIPPED_ENDINGS = ['--!>', '-- >', '- ->', '->', '—>', '–>'];

/** [15] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->' */
export function readComment(state: ScanState, from: number): number | undefined {
  const { window } = state;
  if (!window.has(from, '<!--')) return readSlippedComment(state, from);
  const close = findClosingMark(state, '-->', from + 4);
  if (close === NOT_FOUND) return readUnclosedComment(state, from, window.end);
  const hyphens = window.find('--', from + 4);
  if (hyphens === close) return state.emit(COMMENT, from, close + 3);

  const inner = window.find('<!--', from + 4, close);
  if (inner === NOT_FOUND) {
    state.faults.push(
      doubleHyphen(window, hyphens, close, 'a comment cannot hold two hyphens in a row, "--"'),
    );
    return state.emit(COMMENT, from, close + 3);
  }
  const outerClose = findOuterClose(state, from, close);
  if (outerClose === NOT_FOUND) return readUnclosedComment(state, from, inner);
  state.faults.push({
    ...doubleHyphen(window, hyphens, outerClose, 'a comment cannot hold another comment'),
    from: inner,
    to: inner + 4,
  });
  return state.emit(COMMENT, from, outerClose + 3);
}

function doubleHyphen(input: ScanInput, first: number, close: number, message: string): Fault {
  return {
    code: 'double-hyphen-in-comment',
    from: first,
    to: first + 2,
    message,
    help: 'put a space between the hyphens; "--" may stand only in the "-->" that ends the comment',
    fix: sure('Part the hyphens', partHyphens(input, first, close)),
  };
}

/** After an inner comment that ends at `innerClose`, the "-->" that no "<!--" answers. */
function findOuterClose(state: ScanState, from: number, innerClose: number): number {
  const input = state.window;
  const limit = innerClose + Math.min(MAX_SEARCH_BYTES, searchAllowance(state, from));
  let isInside = false;
  for (let at = innerClose + 3; at < limit && input.at(at) !== END; at++) {
    state.searchedBytes++;
    if (input.has(at, '<!--')) {
      if (isInside) break;
      isInside = true;
    } else if (input.has(at, '-->')) {
      if (!isInside) return at;
      isInside = false;
    }
  }
  return NOT_FOUND;
}

function readUnclosedComment(state: ScanState, from: number, limit: number): number {
  const { window } = state;
  const { at, length } = meantEnd(state, from + 4, limit);
  if (length === 0 && limit === window.end && isCutOffInside(state, from)) {
    state.cut = {
      from,
      inside: 'a comment',
      mend: [...partHyphens(window, from + 4, limit), insert(limit, ' -->')],
    };
    return state.emit(COMMENT | BROKEN, from, limit);
  }
  const closing = length > 0 && window.at(at - 1) !== HYPHEN ? '-->' : ' -->';
  const mend = [...partHyphens(window, from + 4, at - 1), replace(at, at + length, closing)];
  state.faults.push({
    code: 'unclosed-comment',
    from: length > 0 ? at : from,
    to: length > 0 ? at + length : from + 4,
    message:
      length > 0
        ? `a comment ends with "-->", not "${window.text(at, at + length)}"`
        : 'this comment is never closed',
    help: 'end it with "-->"',
    fix: (length > 0 ? sure : guess)('Close the comment', mend),
  });
  return state.emit(COMMENT | BROKEN, from, at + length);
}

/** A slip for "-->"; or else the place before the next markup that the comment cannot mean to hold. */
function meantEnd(state: ScanState, from: number, limit: number): { at: number; length: number } {
  const { window } = state;
  const end = Math.min(limit, from + MAX_SEARCH_BYTES);
  const parentEnd = asByteString(`</${state.elements.nameAt()}>`);
  let firstTag = NOT_FOUND;
  for (let at = from; at < end; at++) {
    const byte = window.at(at);
    if (byte === GREATER_THAN) {
      const before = window.text(Math.max(from, at - 4), at + 1);
      const slip = SLIPPED_ENDINGS.find((ending) => before.endsWith(ending));
      const length = slip ? encodeUtf8(slip).length : 0;
      const isLast = window.at(window.skipSpace(at + 1)) === LESS_THAN;
      if (slip && isLast) return { at: at + 1 - length, length };
    }
    if (byte !== LESS_THAN) continue;
    if (firstTag === NOT_FOUND) firstTag = at;
    if (window.indentAt(at, from) >= 0 || window.has(at, parentEnd)) {
      return { at: window.skipSpaceBack(at, from), length: 0 };
    }
    if (window.has(at, '<!--')) break;
  }
  const at = firstTag === NOT_FOUND ? window.findOrEnd('<', from, limit) : firstTag;
  return { at: window.skipSpaceBack(at, from), length: 0 };
}

/** `<!- … -->`, `<-- … -->` and the like. */
function readSlippedComment(state: ScanState, from: number): number | undefined {
  const { window } = state;
  const stop = window.findOrEnd('<', from + 1, from + MAX_SEARCH_BYTES);
  const text = window.text(from, stop);
  const opening = SLIPPED_OPENING.exec(text)?.[0];
  const close = window.find('-->', from + 3, stop);
  if (!opening || close === NOT_FOUND) return undefined;
  const openingEnd = from + encodeUtf8(opening).length;
  state.faults.push({
    code: 'malformed-comment',
    from,
    to: openingEnd,
    message: `a comment starts with "<!--", not "${clip(opening)}"`,
    help: 'write "<!--", with two plain hyphens',
    fix: sure('Write "<!--"', replace(from, Math.min(openingEnd, close), '<!--')),
  });
  return state.emit(COMMENT | BROKEN, from, close + 3);
}

/** Anything else that starts with "<!". */
export function readOtherBang(state: ScanState, from: number): number | undefined {
  const { window } = state;
  const close = window.findAngleBracket(from + 2);
  if (window.at(close) === END && close - from < 10)
    return readCutTag(state, from, { name: '', from: from + 1 });
  if (window.at(close) !== GREATER_THAN) return undefined;
  const keyword = /^<!(ELEMENT|ATTLIST|ENTITY|NOTATION)/.exec(
    window.text(from, Math.min(close, from + 10)),
  )?.[0];
  state.faults.push({
    code: keyword ? 'misplaced-doctype' : 'malformed-comment',
    from,
    to: close + 1,
    message: keyword
      ? `${keyword} …> can stand only inside a DOCTYPE`
      : `"${clip(window.excerpt(from, close + 1))}" is neither a comment nor a CDATA section`,
    help: keyword
      ? 'move it between the brackets of <!DOCTYPE name [ … ]>, or turn it into a comment'
      : 'write a comment as <!-- … -->',
    fix: guess('Turn it into a comment', commentOut(window, from, close + 1)),
  });
  return state.emit(STRAY, from, close + 1);
}
