import type { OffsetMap } from '../core/change/mapping';
import type { ByteRange } from './views';

/** The faults or matches that an edit has left alone, in their new places. */
export function untouched<Mark extends ByteRange>(marks: readonly Mark[], map: OffsetMap): Mark[] {
  return marks
    .filter((mark) => !map.touches(mark))
    .map((mark) => ({ ...mark, ...map.mapRange(mark) }));
}
