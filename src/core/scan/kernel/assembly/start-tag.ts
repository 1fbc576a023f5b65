import {
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  GREATER_THAN,
  LESS_THAN,
  QUOTE,
  SLASH,
  SPACE,
} from '../../../text/ascii';
import { DECLARES_NAMESPACE, EMPTY, START_TAG } from '../../token-kinds';
import {
  ATTRIBUTE_FORECASTS,
  DECLARATIONS_ALLOWED,
  ELEMENT_FORECASTS,
  ENTRY_LENGTH,
  ENTRY_NAME_ID,
  ENTRY_STAMP,
  ENTRY_TOKEN_FLAGS,
  FORECAST_LENGTH,
  LAST_FRAME,
  LAST_NAME,
  ROLE_ATTRIBUTE,
  ROLE_ELEMENT,
  TAG_SERIAL,
  TOP_FRAME,
} from '../layout';
import { openElement } from './elements';
import { confirm, forecastFor, foretell } from './forecasts';
import { byteAt, findAny, skipSpace } from './lanes';
import { findName, nameLength } from './names';
import { DECLINED, emit } from './tape';
import { skipReference } from './text';

const XML_NAMESPACE_BYTES = 36;
/** The last eight bytes of the reserved namespaces, as they read from little-endian memory. */
const XML_NAMESPACE_TAIL: u64 = 0x6563617073656d61;
const XMLNS_NAMESPACE_TAIL: u64 = 0x2f736e6c6d782f30;

/** [25] Eq ::= S? '=' S?, and the quote after it. */
export function skipToValue(from: i32, end: i32): i32 {
  const equals = skipSpace(from, end);
  if (byteAt(equals) != EQUALS) return DECLINED;
  const quote = skipSpace(equals + 1, end);
  return byteAt(quote) == QUOTE || byteAt(quote) == APOSTROPHE ? quote + 1 : DECLINED;
}

/** [10] AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'" */
export function skipValue(value: i32, end: i32): i32 {
  const quote = byteAt(value - 1);
  let at = findAny(value, end, quote, LESS_THAN, AMPERSAND);
  if (byteAt(at) == quote) return at + 1;
  while (at < end && byteAt(at) == AMPERSAND) {
    at = skipReference(at);
    if (at == DECLINED) break;
    at = findAny(at, end, quote, LESS_THAN, AMPERSAND);
    if (byteAt(at) == quote) return at + 1;
  }
  return DECLINED;
}

/** Whether a value cannot stand for an empty or reserved namespace, however it is normalised. */
function isPlainNamespace(value: i32, end: i32): bool {
  const quote = byteAt(value - 1);
  const close = findAny(value, end, quote, AMPERSAND, LESS_THAN);
  if (byteAt(close) != quote) return false;
  // Only the default namespace may be empty.
  if (close == value) return load<u8>(DECLARATIONS_ALLOWED) == 0;
  if (byteAt(value) <= SPACE || byteAt(close - 1) <= SPACE) return false;
  const tail = load<u64>(close - 8);
  if (close - value == XML_NAMESPACE_BYTES) return tail != XML_NAMESPACE_TAIL;
  return tail != XMLNS_NAMESPACE_TAIL;
}

/** [40] STag ::= '<' Name (S Attribute)* S? '>', and [44] EmptyElemTag. */
export function readStartTag(from: i32, end: i32): i32 {
  let at = from + 1;
  let forecast = forecastFor(ELEMENT_FORECASTS, load<i32>(LAST_NAME), at);
  let element = confirm(forecast, at);
  if (element) at = from + load<i32>(forecast, FORECAST_LENGTH);
  else {
    const length = nameLength(at);
    element = findName(at, length, ROLE_ELEMENT);
    if (!element) return DECLINED;
    foretell(forecast, at, length + 1, element);
    at += length;
  }

  const serial = load<i32>(TAG_SERIAL) + 1;
  store<i32>(TAG_SERIAL, serial);
  let name = element;
  let type = START_TAG;
  while (byteAt(at) <= SPACE) {
    at = skipSpace(at + 1, end);
    if (byteAt(at) == GREATER_THAN) break;
    if (byteAt(at) == SLASH) break;
    forecast = forecastFor(ATTRIBUTE_FORECASTS, name, at);
    name = confirm(forecast, at);
    let value = at + load<i32>(forecast, FORECAST_LENGTH);
    if (!name) {
      name = findName(at, nameLength(at), ROLE_ATTRIBUTE);
      if (!name) return DECLINED;
      value = skipToValue(at + load<i32>(name, ENTRY_LENGTH), end);
      if (value == DECLINED) return DECLINED;
      foretell(forecast, at, value - at, name);
    }
    const stamp = load<i32>(name, ENTRY_STAMP);
    if (load<i32>(stamp) == serial) return DECLINED;
    store<i32>(stamp, serial);
    const flags = load<i32>(name, ENTRY_TOKEN_FLAGS);
    if (flags & DECLARES_NAMESPACE) {
      if (!isPlainNamespace(value, end)) return DECLINED;
    }
    type |= flags;
    at = skipValue(value, end);
    if (at == DECLINED) return DECLINED;
  }
  if (byteAt(at) == SLASH) {
    type |= EMPTY;
    at++;
  }
  if (byteAt(at) != GREATER_THAN) return DECLINED;
  if (at >= end) return DECLINED;
  if (load<i32>(TOP_FRAME) == load<i32>(LAST_FRAME)) return DECLINED;

  const nameId = load<i32>(element, ENTRY_NAME_ID);
  store<i32>(LAST_NAME, element);
  openElement(element, nameId, from, at + 1, (type & EMPTY) != 0);
  return emit(type, from, at + 1, nameId);
}
