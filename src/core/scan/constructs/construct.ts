import {
  BACKSLASH,
  BANG,
  EQUALS,
  HYPHEN,
  LEFT_BRACKET,
  LESS_THAN,
  QUESTION,
  SLASH,
} from '../../text/ascii';
import { refuseOtherFileTypes } from '../recovery/file-type';
import type { ScanState } from '../scan-state';
import { startsDeclaration } from '../syntax/declaration';
import { BYTE_ORDER_MARK, STRAY } from '../token-kinds';
import { readCdata } from './cdata';
import { readComment, readOtherBang } from './comment';
import { readElementEnd, readValueWithoutEndTag } from './element-end';
import { readElementStart } from './element-start';
import { readInstruction } from './instruction';
import { readWithoutLessThan } from './lost-opening';
import { readDoctype, readXmlDeclaration } from './prolog';
import { readText } from './text';

/**
 * The careful path: reads the one construct at `from`, whatever is wrong with it, and returns
 * its end. A reader that gives undefined has found that the "<" starts no markup after all.
 */
export function readConstruct(state: ScanState, from: number): number {
  const { window, outside, causes } = state;
  if (outside && from === 0) {
    const start = window.skipByteOrderMark();
    if (!causes?.inspectHead(start)) refuseOtherFileTypes(window, start);
    outside.startAt(start);
    if (start > 0) return state.emit(BYTE_ORDER_MARK, 0, start);
  }
  const setAsideEnd = state.outsideNow && causes?.setAsideEnd(from);
  if (setAsideEnd !== undefined) {
    if (outside?.isBeforeRoot) outside.startAt(setAsideEnd);
    return state.emit(STRAY, from, setAsideEnd);
  }
  const outerEnd = state.outerLevels?.readEndTag(from);
  if (outerEnd !== undefined) return outerEnd;
  const valueEnd = state.dtd.omitsEndTags ? readValueWithoutEndTag(state, from) : undefined;
  if (valueEnd !== undefined) return valueEnd;
  const markupEnd =
    window.at(from) === LESS_THAN ? readMarkup(state, from) : readWithoutLessThan(state, from);
  return markupEnd ?? readText(state, from);
}

function readMarkup(state: ScanState, from: number): number | undefined {
  const { window } = state;
  switch (window.at(from + 1)) {
    case SLASH:
      return readElementEnd(state, from, from + 2);
    case QUESTION:
      return startsDeclaration(window, from)
        ? readXmlDeclaration(state, from)
        : readInstruction(state, from);
    case BANG:
      if (window.hasInAnyCase(window.skipSpace(from + 2), 'DOCTYPE'))
        return readDoctype(state, from);
      return readComment(state, from) ?? readCdata(state, from) ?? readOtherBang(state, from);
    case HYPHEN:
      return readComment(state, from) ?? readElementStart(state, from);
    case LEFT_BRACKET:
      return readCdata(state, from);
    default:
      return readSlippedMarkup(state, from) ?? readElementStart(state, from);
  }
}

/** `<\name>`, `< /name>`, `<DOCTYPE …>` and `<xml version="1.0"?>`. */
function readSlippedMarkup(state: ScanState, from: number): number | undefined {
  const { window } = state;
  const next = window.skipSpace(from + 1);
  if (window.at(next) === SLASH || window.at(next) === BACKSLASH) {
    const name = window.text(next + 1, window.skipName(next + 1));
    return name !== '' && name === state.elements.nameAt()
      ? readElementEnd(state, from, next + 1)
      : undefined;
  }
  if (state.outsideNow?.isBeforeRoot !== true) return undefined;
  if (window.has(next, '?xml') || window.has(next, 'xml ')) {
    const close = window.findOrEnd('>', next, next + 200);
    if (window.has(close - 1, '?>')) return readXmlDeclaration(state, from);
  }
  if (!window.has(next, 'DOCTYPE ')) return undefined;
  // An element may be called DOCTYPE, but then an attribute would follow, and not a bare name.
  const name = window.skipSpace(next + 8);
  const nameEnd = window.skipName(name);
  const isDoctype = nameEnd > name && window.at(window.skipSpace(nameEnd)) !== EQUALS;
  return isDoctype ? readDoctype(state, from) : undefined;
}
