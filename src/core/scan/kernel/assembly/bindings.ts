// Tags that declare a prefix, and their end tags. The kernel needs only to know that a prefix is
// bound. The careful path takes over the bindings that are in force whenever it gets a turn.
import { GREATER_THAN, SLASH, SPACE } from '../../../text/ascii';
import {
  BINDING_COUNT,
  BINDING_ENTRY,
  BINDING_FRAME,
  BINDING_NAME,
  BINDING_NAME_END,
  BINDING_PREFIX,
  BINDING_SIZE,
  BINDING_VALUE,
  BINDING_VALUE_END,
  BINDING_WAS_BOUND,
  BINDINGS,
  DECLARATIONS_ALLOWED,
  ENTRY_DECLARES,
  FRAME_ENTRY,
  FRAME_SIZE,
  MAX_BINDINGS,
  TOP_FRAME,
} from '../layout';
import { readEndTag } from './end-tag';
import { byteAt, skipSpace } from './lanes';
import { findSlot, nameLength } from './names';
import { readStartTag, skipToValue, skipValue } from './start-tag';
import { DECLINED } from './tape';

/** The innermost binding, if it is one of the element with this frame; else 0. */
function bindingOf(frame: i32): i32 {
  const count = load<i32>(BINDING_COUNT);
  const binding = BINDINGS + (count - 1) * BINDING_SIZE;
  return count && load<i32>(binding, BINDING_FRAME) == frame ? binding : 0;
}

function unbind(frame: i32): void {
  for (let binding = bindingOf(frame); binding; binding = bindingOf(frame)) {
    store<u8>(load<i32>(binding, BINDING_PREFIX), load<i32>(binding, BINDING_WAS_BOUND));
    store<i32>(BINDING_COUNT, load<i32>(BINDING_COUNT) - 1);
  }
}

/** Binds what a tag declares, as far as it can be read, since a use may stand before that. */
function bindAhead(from: i32, end: i32, frame: i32): void {
  let at = from + 1 + nameLength(from + 1);
  while (at != DECLINED && at < end && byteAt(at) <= SPACE) {
    const name = skipSpace(at, end);
    if (byteAt(name) == GREATER_THAN || byteAt(name) == SLASH) return;
    const nameEnd = name + nameLength(name);
    const value = skipToValue(nameEnd, end);
    if (value == DECLINED) return;
    at = skipValue(value, end);
    const prefix = load<i32>(load<i32>(findSlot(name, nameEnd - name)), ENTRY_DECLARES);
    if (!prefix) continue;
    const count = load<i32>(BINDING_COUNT);
    if (count == MAX_BINDINGS) {
      unbind(frame);
      return;
    }
    const binding = BINDINGS + count * BINDING_SIZE;
    store<i32>(BINDING_COUNT, count + 1);
    store<i32>(binding, frame, BINDING_FRAME);
    store<i32>(binding, prefix, BINDING_PREFIX);
    store<i32>(binding, byteAt(prefix), BINDING_WAS_BOUND);
    store<i32>(binding, name, BINDING_NAME);
    store<i32>(binding, nameEnd, BINDING_NAME_END);
    store<i32>(binding, value, BINDING_VALUE);
    store<i32>(binding, at - 1, BINDING_VALUE_END);
    store<u8>(prefix, 1);
  }
}

export function readDeclaringTag(from: i32, end: i32): i32 {
  const frame = load<i32>(TOP_FRAME) + FRAME_SIZE;
  bindAhead(from, end, frame);
  const binding = bindingOf(frame);
  if (!binding) return DECLINED;
  store<u8>(DECLARATIONS_ALLOWED, 1);
  const to = readStartTag(from, end);
  store<u8>(DECLARATIONS_ALLOWED, 0);
  if (load<i32>(TOP_FRAME) == frame) {
    // Without its entry, the element's end tag is declined, and so comes here too.
    store<i32>(binding, load<i32>(frame, FRAME_ENTRY), BINDING_ENTRY);
    store<i32>(frame, 0, FRAME_ENTRY);
  } else unbind(frame);
  return to;
}

export function readEndOfScope(from: i32, end: i32): i32 {
  const frame = load<i32>(TOP_FRAME);
  const binding = bindingOf(frame);
  if (!binding) return DECLINED;
  store<i32>(frame, load<i32>(binding, BINDING_ENTRY), FRAME_ENTRY);
  const to = readEndTag(from, end);
  if (to == DECLINED) store<i32>(frame, 0, FRAME_ENTRY);
  else unbind(frame);
  return to;
}
