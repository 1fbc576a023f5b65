import { GREATER_THAN } from '../../../text/ascii';
import { END_TAG } from '../../token-kinds';
import {
  ENTRY_BYTES,
  ENTRY_LENGTH,
  ENTRY_MASK,
  FRAME_ENTRY,
  FRAME_INDENT,
  FRAME_NAME_ID,
  INDENT,
  LAST_NAME,
  MAX_REPEAT_BYTES,
  NO_INDENT,
  TOP_FRAME,
  WATCH_ALIGNMENT,
} from '../layout';
import { closeElement } from './elements';
import { byteAt, differingBits, sameBytes, skipSpace } from './lanes';
import { DECLINED, emit } from './tape';

/** The end of the tag whose name starts at `name`, if that is the name of `element`. */
function skipName(name: i32, end: i32, element: i32): i32 {
  const length = load<i32>(element, ENTRY_LENGTH);
  const mask = load<i32>(element, ENTRY_MASK);
  if (mask) {
    if (!(differingBits(name, element + ENTRY_BYTES) & mask)) return name + length + 1;
  }
  if (!element || !sameBytes(name, element + ENTRY_BYTES, length)) return DECLINED;
  const last = skipSpace(name + length, end);
  return byteAt(last) == GREATER_THAN ? last + 1 : DECLINED;
}

function repeatsTagBefore(from: i32, to: i32): bool {
  if (byteAt(from - 1) != GREATER_THAN) return false;
  return to - from < MAX_REPEAT_BYTES && sameBytes(2 * from - to, from, to - from);
}

/** [42] ETag ::= '</' Name S? '>' */
export function readEndTag(from: i32, end: i32): i32 {
  const frame = load<i32>(TOP_FRAME);
  const element = load<i32>(frame, FRAME_ENTRY);
  const to = skipName(from + 2, end, element);
  if (to == DECLINED) return DECLINED;
  if (to > end) return DECLINED;

  const indent = load<i32>(INDENT);
  const startIndent = load<i32>(frame, FRAME_INDENT);
  if (indent != startIndent) {
    if (indent != NO_INDENT || repeatsTagBefore(from, to)) {
      if (startIndent != NO_INDENT && load<i32>(WATCH_ALIGNMENT)) return DECLINED;
    }
  }
  closeElement();
  store<i32>(LAST_NAME, element + 1);
  return emit(END_TAG, from, to, load<i32>(frame, FRAME_NAME_ID));
}
