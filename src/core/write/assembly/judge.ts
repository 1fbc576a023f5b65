// Decides for each element whether the white space directly inside it is layout or content.
// Writing and verifying both ask it, so the rules of docs/formatting.md stand only here.
import {
  LEVEL_SIZE,
  MAX_CACHED_NAMES,
  RECORD_NAME_ID,
  RECORD_START,
} from '../../parse/kernel/layout';
import { nameLength } from '../../parse/kernel/assembly/names';
import {
  BLANK,
  CDATA,
  HAS_BREAK as BLANK_HAS_BREAK,
  HAS_XML_SPACE,
  KIND_MASK,
  REFERENCE,
  TEXT,
} from '../../parse/token-kinds';
import { PRESERVED_NAMES } from '../workspace';
import { isPreserved } from './host';

// What has been seen directly inside an element.
const IS_CONTENT = 1;
const HAS_NODE = 2;
const HAS_ELEMENT = 4;
const HAS_BREAK = 8;
/** White space without a line break, which between two words would be the space that parts them. */
const HAS_FLAT_SPACE = 16;
const STARTS_BLANK = 32;
const STARTS_WITH_BREAK = 64;
const ENDS_BLANK = 128;
const ENDS_WITH_BREAK = 256;
const STARTS = STARTS_BLANK | STARTS_WITH_BREAK;
const ENDS = ENDS_BLANK | ENDS_WITH_BREAK;

/** In a level: what had been seen in the parent. The bytes after it are the caller's. */
const LEVEL_SEEN = 0;

/** ` xml:space="preserve"`, as it reads from little-endian memory. The last two parts overlap. */
const PRESERVE_0: u64 = 0x6170733a6c6d7820;
const PRESERVE_8: u64 = 0x73657270223d6563;
const PRESERVE_13: u64 = 0x2265767265736572;

let seen = 0;
/** The address of the notes on the innermost open element. */
export let level = 0;

export function startJudging(levels: i32): void {
  level = levels;
}

export function seeBlank(hasBreak: i32): void {
  const flags = select(
    STARTS | ENDS | HAS_BREAK,
    STARTS_BLANK | ENDS_BLANK | HAS_FLAT_SPACE,
    hasBreak,
  );
  seen |= select(flags & ~STARTS, flags, seen & HAS_NODE);
}

/** Takes text, CDATA or a reference. */
function seeContent(): void {
  seen |= IS_CONTENT;
}

/** Takes a comment, an instruction or other markup that is no element. */
function seeNode(): void {
  seen = (seen & ~ENDS) | HAS_NODE;
}

export function seeElement(): void {
  seen = (seen & ~ENDS) | HAS_NODE | HAS_ELEMENT;
}

/** The usual spelling, which is told without reading the tag. */
function startsWithPreserve(tag: i32): bool {
  const at = tag + 1 + nameLength(tag + 1);
  const first = (load<u64>(at) ^ PRESERVE_0) | (load<u64>(at, 8) ^ PRESERVE_8);
  return !(first | (load<u64>(at, 13) ^ PRESERVE_13));
}

function mustPreserve(record: i32, type: i32): bool {
  if (type & HAS_XML_SPACE) {
    return startsWithPreserve(load<i32>(record, RECORD_START)) || isPreserved(record);
  }
  const nameId = load<i32>(record, RECORD_NAME_ID);
  if (nameId >= MAX_CACHED_NAMES) return isPreserved(record);
  if (!load<u8>(nameId, PRESERVED_NAMES)) {
    store<u8>(nameId, 1 + i32(isPreserved(record)), PRESERVED_NAMES);
  }
  return load<u8>(nameId, PRESERVED_NAMES) == 2;
}

/** Follows `seeElement`, for a start tag that has an end tag. */
export function enter(record: i32, type: i32): void {
  level += LEVEL_SIZE;
  store<i32>(level, seen, LEVEL_SEEN);
  seen = select(IS_CONTENT, 0, mustPreserve(record, type));
}

/** Whether the innermost element must be copied whole, if it ends here. */
export function isWhole(): bool {
  if (seen & IS_CONTENT) return true;
  if (!(seen & HAS_NODE)) return true;
  if (!(seen & HAS_ELEMENT)) return !(seen & HAS_BREAK);
  if (!(seen & HAS_FLAT_SPACE)) return false;
  const isPadded =
    seen & (STARTS_WITH_BREAK | ENDS_WITH_BREAK) || (seen & STARTS_BLANK && seen & ENDS_BLANK);
  return !isPadded;
}

export function leave(): void {
  seen = load<i32>(level, LEVEL_SEEN);
  level -= LEVEL_SIZE;
}

/** Takes any token but a tag. */
export function seeOther(type: i32): void {
  const kind = type & KIND_MASK;
  if (type & BLANK) seeBlank(type & BLANK_HAS_BREAK);
  else if (kind == TEXT) seeContent();
  else if (kind == CDATA || kind == REFERENCE) seeContent();
  else seeNode();
}
