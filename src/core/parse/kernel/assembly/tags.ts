import {
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  GREATER_THAN,
  LESS_THAN,
  QUOTE,
  SLASH,
  SPACE,
} from '../../ascii';
import { DECLARES_NAMESPACE, EMPTY, END_TAG, START_TAG } from '../../token-kinds';
import {
  ENTRY_BYTES,
  ENTRY_LENGTH,
  ENTRY_NAME_ID,
  ENTRY_STAMP,
  ENTRY_TOKEN_FLAGS,
  FRAME_ENTRY,
  FRAME_INDENT,
  FRAME_NAME_ID,
  INDENT,
  LAST_FRAME,
  MAX_REPEAT_BYTES,
  NO_INDENT,
  ROLE_ATTRIBUTE,
  ROLE_ELEMENT,
  TOP_FRAME,
  WATCH_ALIGNMENT,
} from '../layout';
import { closeElement, openElement } from './elements';
import { byteAt, findAny, LANES, lanesAtMost, sameBytes } from './lanes';
import { findName, nameLength } from './names';
import { DECLINED, emit } from './tape';
import { skipReference } from './text';

const XML_NAMESPACE_BYTES = 36;
const XMLNS_NAMESPACE_BYTES = 29;

/** Stamped on each attribute name that a tag uses, which finds a duplicate in constant time. */
let tagSerial = 0;

function skipSpace(from: i32, end: i32): i32 {
  if (byteAt(from) > SPACE) return from;
  let at = from + 1;
  while (byteAt(at) <= SPACE && at < end) {
    at += min(ctz(~i8x16.bitmask(lanesAtMost(v128.load(at), SPACE))), LANES);
  }
  return at;
}

/** [25] Eq, then [10] AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'" */
function skipValue(from: i32, end: i32): i32 {
  let at = skipSpace(from, end);
  if (byteAt(at) != EQUALS) return DECLINED;
  at = skipSpace(at + 1, end);
  const quote = byteAt(at++);
  if (quote != QUOTE && quote != APOSTROPHE) return DECLINED;
  do {
    at = findAny(at, end, quote, LESS_THAN, AMPERSAND);
    if (at >= end) return DECLINED;
    const byte = byteAt(at);
    if (byte == quote) return at + 1;
    at = byte == AMPERSAND ? skipReference(at) : DECLINED;
  } while (at != DECLINED);
  return DECLINED;
}

/** Whether `="…"` follows with no reference, and a length that neither reserved namespace has. */
function isPlainNamespace(equals: i32, end: i32): bool {
  const quote = byteAt(equals + 1);
  if (byteAt(equals) != EQUALS || quote <= SPACE) return false;
  const close = findAny(equals + 2, end, quote, AMPERSAND, LESS_THAN);
  const length = close - equals - 2;
  return byteAt(close) == quote && length != XML_NAMESPACE_BYTES && length != XMLNS_NAMESPACE_BYTES;
}

/** [40] STag ::= '<' Name (S Attribute)* S? '>', and [44] EmptyElemTag. */
export function readStartTag(from: i32, end: i32): i32 {
  const length = nameLength(from + 1);
  const element = findName(from + 1, length, ROLE_ELEMENT);
  if (!element || load<i32>(TOP_FRAME) == load<i32>(LAST_FRAME)) return DECLINED;

  const serial = ++tagSerial;
  let type = START_TAG;
  let at = from + 1 + length;
  while (byteAt(at) <= SPACE) {
    at = skipSpace(at, end);
    if (byteAt(at) == GREATER_THAN || byteAt(at) == SLASH) break;
    const attributeLength = nameLength(at);
    const attribute = findName(at, attributeLength, ROLE_ATTRIBUTE);
    if (!attribute) return DECLINED;
    const stamp = load<i32>(attribute, ENTRY_STAMP);
    if (load<i32>(stamp) == serial) return DECLINED;
    store<i32>(stamp, serial);
    const flags = load<i32>(attribute, ENTRY_TOKEN_FLAGS);
    if (flags & DECLARES_NAMESPACE && !isPlainNamespace(at + attributeLength, end)) return DECLINED;
    type |= flags;
    at = skipValue(at + attributeLength, end);
    if (at == DECLINED) return DECLINED;
  }
  const isEmpty = byteAt(at) == SLASH;
  if (isEmpty) at++;
  if (byteAt(at) != GREATER_THAN || at >= end) return DECLINED;

  const nameId = load<i32>(element, ENTRY_NAME_ID);
  openElement(element, nameId, from, at + 1, isEmpty);
  return emit(isEmpty ? type | EMPTY : type, from, at + 1, nameId);
}

/** [42] ETag ::= '</' Name S? '>' */
export function readEndTag(from: i32, end: i32): i32 {
  const frame = load<i32>(TOP_FRAME);
  const element = load<i32>(frame, FRAME_ENTRY);
  if (!element) return DECLINED;
  const length = load<i32>(element, ENTRY_LENGTH);
  if (!sameBytes(from + 2, element + ENTRY_BYTES, length)) return DECLINED;
  const at = skipSpace(from + 2 + length, end);
  if (byteAt(at) != GREATER_THAN || at >= end) return DECLINED;

  const indent = load<i32>(INDENT);
  const startIndent = load<i32>(frame, FRAME_INDENT);
  if (indent != startIndent && startIndent != NO_INDENT && load<i32>(WATCH_ALIGNMENT)) {
    const size = at + 1 - from;
    const isRepeat =
      byteAt(from - 1) == GREATER_THAN &&
      size < MAX_REPEAT_BYTES &&
      sameBytes(from - size, from, size);
    if (indent != NO_INDENT || isRepeat) return DECLINED;
  }
  closeElement();
  return emit(END_TAG, from, at + 1, load<i32>(frame, FRAME_NAME_ID));
}
