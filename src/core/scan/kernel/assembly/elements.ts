// The stack of open elements, with the notes that recovery needs to place a missing end tag.
import { CR, LF } from '../../../text/ascii';
import {
  BASE_OFFSET,
  FRAME_ENTRY,
  FRAME_FIRST_CHILD,
  FRAME_FIRST_NAMESAKE,
  FRAME_FIRST_OUTDENT,
  FRAME_INDENT,
  FRAME_NAME_ID,
  FRAME_SIZE,
  FRAME_START,
  FRAME_TAG_LENGTH,
  FRAMES,
  INDENT,
  LEAST_OUTER_INDENT,
  MAX_NOTED_NAMES,
  NAME_USAGE,
  NO_INDENT,
  SPACE_BEFORE,
  TOP_FRAME,
  USED_AS_LEAF,
  USED_AS_PARENT,
  USED_AT_OUTER_LEVEL,
  USED_EMPTY,
} from '../layout';
import { byteAt, isSpace } from './lanes';

export function noteNoSpace(): void {
  store<i32>(INDENT, NO_INDENT);
  store<i32>(SPACE_BEFORE, 0);
}

/** Notes the white space that ends a piece of text. */
export function noteSpaceAtEnd(from: i32, to: i32): void {
  let indent = NO_INDENT;
  let at = to;
  for (; at > from && isSpace(byteAt(at - 1)); at--) {
    const byte = byteAt(at - 1);
    if (indent == NO_INDENT && (byte == LF || byte == CR)) indent = to - at;
  }
  store<i32>(INDENT, indent);
  store<i32>(SPACE_BEFORE, to - at);
}

export function noteUsage(nameId: i32, usage: i32): void {
  const address = NAME_USAGE + min(nameId, MAX_NOTED_NAMES - 1);
  store<u8>(address, byteAt(address) | usage);
}

function noteFirst(field: i32, tagStart: i32): void {
  if (load<i64>(field)) return;
  store<f64>(field, load<f64>(BASE_OFFSET) + ((tagStart - load<i32>(SPACE_BEFORE)) as f64));
}

/** A segment does not know the name and indentation of the element around it, so it notes its children's. */
function noteOuterChild(nameId: i32, indent: i32): void {
  noteUsage(nameId, USED_AT_OUTER_LEVEL);
  // Without a sign, NO_INDENT is the greatest of all.
  store<u32>(LEAST_OUTER_INDENT, min<u32>(load<u32>(LEAST_OUTER_INDENT), indent));
}

export function openElement(entry: i32, nameId: i32, from: i32, to: i32, isEmpty: bool): void {
  const parent = load<i32>(TOP_FRAME);
  const indent = load<i32>(INDENT);
  noteFirst(parent + FRAME_FIRST_CHILD, from);
  if (indent <= load<i32>(parent, FRAME_INDENT)) {
    if (indent != NO_INDENT) noteFirst(parent + FRAME_FIRST_OUTDENT, from);
    // A segment gives frame 0 the greatest indentation, so that all its children come here.
    if (parent == FRAMES) noteOuterChild(nameId, indent);
  }
  if (nameId == load<i32>(parent, FRAME_NAME_ID)) noteFirst(parent + FRAME_FIRST_NAMESAKE, from);
  if (isEmpty) {
    noteUsage(nameId, USED_EMPTY);
    return;
  }
  const frame = parent + FRAME_SIZE;
  store<i32>(frame, entry, FRAME_ENTRY);
  store<i32>(frame, nameId, FRAME_NAME_ID);
  store<i32>(frame, indent, FRAME_INDENT);
  store<i32>(frame, to - from, FRAME_TAG_LENGTH);
  store<f64>(frame, load<f64>(BASE_OFFSET) + (from as f64), FRAME_START);
  store<i64>(frame, 0, FRAME_FIRST_CHILD);
  store<i64>(frame, 0, FRAME_FIRST_OUTDENT);
  store<i64>(frame, 0, FRAME_FIRST_NAMESAKE);
  store<i32>(TOP_FRAME, frame);
}

export function closeElement(): void {
  const frame = load<i32>(TOP_FRAME);
  const usage = load<i64>(frame, FRAME_FIRST_CHILD) ? USED_AS_PARENT : USED_AS_LEAF;
  noteUsage(load<i32>(frame, FRAME_NAME_ID), usage);
  store<i32>(TOP_FRAME, frame - FRAME_SIZE);
}
