import {
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  GREATER_THAN,
  LEFT_BRACKET,
  LESS_THAN,
  QUOTE,
  SEMICOLON,
  SLASH,
  SPACE,
} from '../text/ascii';
import { Style } from './styles';

/** What the next byte is inside of. */
export const Mode = {
  content: 0,
  tagName: 1,
  tag: 2,
  doubleQuoted: 3,
  singleQuoted: 4,
  comment: 5,
  cdata: 6,
  instruction: 7,
  declaration: 8,
  declarationDoubleQuoted: 9,
  declarationSingleQuoted: 10,
} as const;

/** `colour` reads, and may colour, this many bytes past its end, to finish a delimiter. */
export const LOOKAHEAD_BYTES = 64;

export interface HighlightState {
  readonly at: number;
  readonly mode: number;
}

const code = (character: string): number => character.charCodeAt(0);

const OPENERS = [
  { text: '<!--', mode: Mode.comment, style: Style.comment },
  { text: '<![CDATA[', mode: Mode.cdata, style: Style.meta },
  { text: '<!', mode: Mode.declaration, style: Style.meta },
  { text: '<?', mode: Mode.instruction, style: Style.meta },
  { text: '</', mode: Mode.tagName, style: Style.punctuation },
];

/** Modes in which nothing counts but the closing delimiter. */
const ENCLOSED: Partial<Record<number, { end: string; body: number; edge: number; next: number }>> =
  {
    [Mode.comment]: { end: '-->', body: Style.comment, edge: Style.comment, next: Mode.content },
    [Mode.cdata]: { end: ']]>', body: Style.cdata, edge: Style.meta, next: Mode.content },
    [Mode.instruction]: { end: '?>', body: Style.meta, edge: Style.meta, next: Mode.content },
    [Mode.declarationDoubleQuoted]: {
      end: '"',
      body: Style.value,
      edge: Style.value,
      next: Mode.declaration,
    },
    [Mode.declarationSingleQuoted]: {
      end: "'",
      body: Style.value,
      edge: Style.value,
      next: Mode.declaration,
    },
  };

/**
 * Gives each byte from `state.at` up to `end` a style, and returns the state to go on from. It
 * judges nothing: the index, not this, knows where each node starts.
 */
export function colour(
  bytes: Uint8Array,
  styles: Uint8Array,
  state: HighlightState,
  end: number,
): HighlightState {
  let { at, mode } = state;
  const take = (length: number, style: number, next = mode): void => {
    // Most runs are a few bytes long, for which a loop is quicker than `fill`.
    for (const stop = at + length; at < stop; at++) styles[at] = style;
    mode = next;
  };
  const runUntil = (one: number, other = one): number => {
    let stop = at + 1;
    while (stop < end && bytes[stop] !== one && bytes[stop] !== other) stop++;
    return stop - at;
  };

  while (at < end) {
    const byte = bytes[at];
    const enclosed = ENCLOSED[mode];
    if (enclosed) {
      if (startsWith(bytes, at, enclosed.end))
        take(enclosed.end.length, enclosed.edge, enclosed.next);
      else take(runUntil(code(enclosed.end)), enclosed.body);
    } else if (mode === Mode.doubleQuoted || mode === Mode.singleQuoted) {
      const quote = mode === Mode.doubleQuoted ? QUOTE : APOSTROPHE;
      const reference = referenceLength(bytes, at);
      if (reference > 0) take(reference, Style.reference);
      else if (byte === quote) take(1, Style.value, Mode.tag);
      else take(runUntil(quote, AMPERSAND), Style.value);
    } else if (byte === LESS_THAN) {
      const isStartTag = startsName(bytes[at + 1]);
      const opener = isStartTag ? undefined : openerAt(bytes, at);
      if (opener) take(opener.text.length, opener.style, opener.mode);
      else if (isStartTag) take(1, Style.punctuation, Mode.tagName);
      else take(1, Style.text, Mode.content);
    } else if (mode === Mode.content) {
      const reference = referenceLength(bytes, at);
      if (reference > 0) take(reference, Style.reference);
      else take(runUntil(LESS_THAN, AMPERSAND), Style.text);
    } else if (mode === Mode.declaration) {
      if (byte === QUOTE) take(1, Style.value, Mode.declarationDoubleQuoted);
      else if (byte === APOSTROPHE) take(1, Style.value, Mode.declarationSingleQuoted);
      else
        take(1, Style.meta, byte === GREATER_THAN || byte === LEFT_BRACKET ? Mode.content : mode);
    } else if (byte === GREATER_THAN) take(1, Style.punctuation, Mode.content);
    else if (byte === QUOTE) take(1, Style.value, Mode.doubleQuoted);
    else if (byte === APOSTROPHE) take(1, Style.value, Mode.singleQuoted);
    else if (byte <= SPACE || byte === SLASH || byte === EQUALS)
      take(1, Style.punctuation, Mode.tag);
    else take(nameLength(bytes, at, end), mode === Mode.tagName ? Style.name : Style.attribute);
  }
  return { at, mode };
}

/** Whether `mode` is sure to last through these bytes. It is much quicker than colouring them. */
export function lastsThrough(bytes: Uint8Array, mode: number): boolean {
  if (mode === Mode.content) return !bytes.includes(LESS_THAN);
  if (mode === Mode.doubleQuoted) return !bytes.includes(QUOTE);
  if (mode === Mode.singleQuoted) return !bytes.includes(APOSTROPHE);
  const enclosed = ENCLOSED[mode];
  return enclosed !== undefined && !bytes.includes(code(enclosed.end));
}

function startsWith(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

function openerAt(bytes: Uint8Array, at: number): (typeof OPENERS)[number] | undefined {
  return OPENERS.find(({ text }) => startsWith(bytes, at, text));
}

const bytesMatching = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => (pattern.test(String.fromCharCode(byte)) ? 1 : 0));
const STARTS_NAME = bytesMatching(/[A-Za-z_:\x80-\xff]/);
const CONTINUES_NAME = bytesMatching(/[\w:.\x80-\xff-]/);

function startsName(byte: number | undefined): boolean {
  return byte !== undefined && STARTS_NAME[byte] === 1;
}

/** At least 1, so that a stray character in a tag is coloured as part of a name. */
function nameLength(bytes: Uint8Array, at: number, end: number): number {
  let stop = at + 1;
  while (stop < end && CONTINUES_NAME[bytes[stop]] === 1) stop++;
  return stop - at;
}

/** 0 where no whole reference starts at `at`. */
function referenceLength(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== AMPERSAND) return 0;
  for (let length = 1; length < LOOKAHEAD_BYTES; length++) {
    const byte = bytes[at + length];
    if (byte === SEMICOLON) return length > 1 ? length + 1 : 0;
    if (byte === undefined || (byte < 0x80 && !/[\w#:.-]/.test(String.fromCharCode(byte))))
      return 0;
  }
  return 0;
}
