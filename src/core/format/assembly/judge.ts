// Applies the rule of content/layout.ts to the tape, for the planner and the verifier.
import {
  afterBlank,
  afterComment,
  afterElement,
  afterText,
  isLayout,
  isRemovable,
  PARAGRAPH,
  PRESERVED,
  startElement,
} from '../../content/layout';
import { nameLength } from '../../scan/kernel/assembly/names';
import {
  LEVEL_SIZE,
  MAX_CACHED_NAMES,
  RECORD_NAME_ID,
  RECORD_START,
} from '../../scan/kernel/layout';
import {
  BLANK,
  CDATA,
  DECLARES_NAMESPACE,
  EMPTY,
  HAS_BREAK,
  HAS_XML_SPACE,
  KIND_MASK,
  REFERENCE,
  TEXT,
} from '../../scan/token-kinds';
import { DECLARATIONS_READ, IS_KNOWN, NAME_TRAITS } from '../workspace';
import { readDeclarations, saysPreserve, traitsOfName } from './host';

/** In a level: the parent's state. The bytes after it are the caller's. */
const LEVEL_STATE = 0;

/** Some exports declare a namespace on every field. So many tags of one name tell all there is. */
const MAX_DECLARATIONS_READ = 32;

/** ` xml:space="preserve"`, as it reads from little-endian memory. The last two parts overlap. */
const PRESERVE_0: u64 = 0x6170733a6c6d7820;
const PRESERVE_8: u64 = 0x73657270223d6563;
const PRESERVE_13: u64 = 0x2265767265736572;

let state = 0;
let minifies = false;
/** The address of the notes on the innermost open element. */
export let level = 0;

export function startJudging(levels: i32, isMinifying: bool): void {
  level = levels;
  minifies = isMinifying;
}

export function seeBlank(hasBreak: i32): void {
  state = afterBlank(state, hasBreak != 0);
}

/** The usual spelling, which is told without reading the tag. */
function startsWithPreserve(tag: i32): bool {
  const at = tag + 1 + nameLength(tag + 1);
  const first = (load<u64>(at) ^ PRESERVE_0) | (load<u64>(at, 8) ^ PRESERVE_8);
  return !(first | (load<u64>(at, 13) ^ PRESERVE_13));
}

function noteDeclarations(record: i32, nameId: i32): void {
  // The names that have no byte of their own share the last one.
  const slot = min(nameId, MAX_CACHED_NAMES - 1);
  const count = load<u8>(slot, DECLARATIONS_READ);
  if (count == MAX_DECLARATIONS_READ) return;
  store<u8>(slot, count + 1, DECLARATIONS_READ);
  readDeclarations(record);
}

function traitsOf(record: i32, type: i32): i32 {
  const nameId = load<i32>(record, RECORD_NAME_ID);
  let traits = 0;
  if (type & (DECLARES_NAMESPACE | HAS_XML_SPACE)) {
    if (type & DECLARES_NAMESPACE) noteDeclarations(record, nameId);
    if ((type & (HAS_XML_SPACE | EMPTY)) == HAS_XML_SPACE) {
      const tag = load<i32>(record, RECORD_START);
      if (startsWithPreserve(tag) || saysPreserve(record)) traits = PRESERVED;
    }
  }
  if (nameId >= MAX_CACHED_NAMES) return traits | traitsOfName(record);
  let known: i32 = load<u8>(nameId, NAME_TRAITS);
  if (!known) {
    known = IS_KNOWN | traitsOfName(record);
    store<u8>(nameId, known, NAME_TRAITS);
  }
  return traits | (known & ~IS_KNOWN);
}

/** Unless the whole element is passed with its start tag, this starts a level, which `leave` ends. */
export function seeStartTag(record: i32, type: i32, isPassed: bool): void {
  const traits = traitsOf(record, type);
  const parent = afterElement(state, traits);
  if (isPassed) state = parent;
  else {
    level += LEVEL_SIZE;
    store<i32>(level, parent, LEVEL_STATE);
    state = startElement(parent, traits);
  }
}

/** Whether the innermost element must be copied whole, if it ends here. */
export function isWhole(): bool {
  return !(minifies ? isRemovable(state) : isLayout(state));
}

/** Whether text is only to be expected in the innermost element. */
export function expectsText(): bool {
  return (state & (PARAGRAPH | PRESERVED)) != 0;
}

export function leave(): void {
  state = load<i32>(level, LEVEL_STATE);
  level -= LEVEL_SIZE;
}

/** Takes any token but a tag. */
export function seeOther(type: i32): void {
  const kind = type & KIND_MASK;
  if (type & BLANK) seeBlank(type & HAS_BREAK);
  else if (kind == TEXT || kind == CDATA || kind == REFERENCE) state = afterText(state);
  else state = afterComment(state);
}
