import {
  RECORD_END,
  RECORD_NAME_ID,
  RECORD_SIZE,
  RECORD_START,
  RECORD_TYPE,
  TAPE_TOP,
} from '../layout';

/** What a reader returns for a construct that it leaves to the careful path. */
export const DECLINED = 0;

/** Appends a token, and returns its end. */
export function emit(type: i32, from: i32, to: i32, nameId: i32): i32 {
  const record = load<i32>(TAPE_TOP);
  store<i32>(record, type, RECORD_TYPE);
  store<i32>(record, from, RECORD_START);
  store<i32>(record, to, RECORD_END);
  store<i32>(record, nameId, RECORD_NAME_ID);
  store<i32>(TAPE_TOP, record + RECORD_SIZE);
  return to;
}
