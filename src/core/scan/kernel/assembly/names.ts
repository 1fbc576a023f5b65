// The cache of vetted names. The kernel accepts no other name, so it needs no Unicode tables.
import { SLASH, SPACE } from '../../../text/ascii';
import {
  ENTRY_BYTES,
  ENTRY_LENGTH,
  ENTRY_PREFIX,
  ENTRY_ROLES,
  MAX_CACHED_NAME_BYTES,
  NAME_SLOT_BITS,
  NAME_SLOTS,
} from '../layout';
import { LANES, lanesAtMost, lanesEqual, sameBytes, splat } from './lanes';

/** Bounds the work that names with one hash can cause. */
const MAX_PROBES = 8;

/** The length of the name at `from`: up to white space, "/" or one of `; < = >`. */
export function nameLength(from: i32): i32 {
  let length = 0;
  do {
    const bytes = v128.load(from + length);
    const punctuation = lanesAtMost(i8x16.sub(bytes, splat(0x3b)), 3);
    const other = v128.or(lanesAtMost(bytes, SPACE), lanesEqual(bytes, SLASH));
    const found = i8x16.bitmask(v128.or(punctuation, other));
    if (found) return length + ctz(found);
    length += LANES;
  } while (length <= MAX_CACHED_NAME_BYTES);
  return length;
}

const MIXER: u64 = 0x9e3779b97f4a7c15;

/** Hashes eight bytes at a time, shifting out whatever follows the name. */
function firstSlot(from: i32, length: i32): i32 {
  let hash: u64 = 0;
  let done = 0;
  for (; length - done > 8; done += 8)
    hash = rotl<u64>((hash ^ load<u64>(from + done)) * MIXER, 29);
  const tail = load<u64>(from + done) << (((8 - (length - done)) * 8) as u64);
  return (((hash ^ tail ^ (tail >> 31)) * MIXER) >>
    ((64 - load<i32>(NAME_SLOT_BITS)) as u64)) as i32;
}

/** The address of the slot that holds this name or is free for it, or 0 if there is none. */
export function findSlot(from: i32, length: i32): i32 {
  const first = firstSlot(from, length);
  const mask = (1 << load<i32>(NAME_SLOT_BITS)) - 1;
  for (let probe = 0; probe < MAX_PROBES; probe++) {
    const slot = load<i32>(NAME_SLOTS) + (((first + probe) & mask) << 2);
    const entry = load<i32>(slot);
    if (!entry) return slot;
    if (load<i32>(entry, ENTRY_LENGTH) == length && sameBytes(from, entry + ENTRY_BYTES, length)) {
      return slot;
    }
  }
  return 0;
}

/** The entry of a name that is vetted for this role and whose prefix is bound, or 0. */
export function findName(from: i32, length: i32, role: i32): i32 {
  const entry = load<i32>(findSlot(from, length));

  if (!(load<i32>(entry, ENTRY_ROLES) & role)) return 0;
  return load<u8>(load<i32>(entry, ENTRY_PREFIX)) ? entry : 0;
}
