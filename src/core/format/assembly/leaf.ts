import { RECORD_SIZE, RECORD_TYPE } from '../../scan/kernel/layout';
import { END_TAG, TEXT } from '../../scan/token-kinds';

/** From the record of a leaf's start tag to that of its end tag. */
export const TO_LEAF_END = 2 * RECORD_SIZE;

/**
 * Whether a start tag is followed, within the batch, by just text and an end tag. Most elements are
 * such leaves. They are always whole, and each program saves time by taking the three tokens as one.
 */
export function startsLeaf(record: i32, end: i32): bool {
  const text = load<i32>(record, RECORD_SIZE + RECORD_TYPE) ^ TEXT;
  const endTag = load<i32>(record, TO_LEAF_END + RECORD_TYPE) ^ END_TAG;
  return !(text | endTag) && record + TO_LEAF_END < end;
}
