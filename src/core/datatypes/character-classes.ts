// The sets of characters that XML Schema's regular expressions can name. Each is given as what
// stands between the brackets of a class in JavaScript.

import { NAME_ONLY_RANGES, NAME_START_RANGES } from '../text/characters';
import { blockRanges } from './unicode-blocks';

const LAST_CODE_POINT = 0x10ffff;
/** Unicode has no letter with a case above this. */
const LAST_CASED = 0x1ffff;
/** XSD 1.1 part 2, [88] IsCategory */
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

const escaped = (codePoint: number): string => `\\u{${codePoint.toString(16)}}`;

/** One character, written so that it has no other meaning, inside a class or outside. */
export function literal(character: string): string {
  return /\w/.test(character) ? character : escaped(character.codePointAt(0) ?? 0);
}

/** `bounds` has the first and last code point of each range. The ranges do not overlap. */
function members(bounds: readonly number[], isComplement: boolean): string {
  const sorted = bounds.toSorted((one, other) => one - other);
  const ends = isComplement
    ? [0, ...sorted.map((bound, at) => (at % 2 === 0 ? bound - 1 : bound + 1)), LAST_CODE_POINT]
    : sorted;
  let source = '';
  for (let at = 0; at < ends.length; at += 2)
    if (ends[at] <= ends[at + 1]) source += `${escaped(ends[at])}-${escaped(ends[at + 1])}`;
  return source;
}

/** Takes the first and last character of each range. */
const boundsOf = (ascii: string): number[] => Array.from(ascii, (one) => one.charCodeAt(0));

/** [98] MultiCharEsc ::= '\' [sSiIcCdDwW]. Undefined for any other letter. */
export function classEscape(letter: string): string | undefined {
  switch (letter) {
    case 'd':
      return '\\p{Nd}';
    case 'D':
      return '\\P{Nd}';
    case 'w':
      return '\\p{L}\\p{M}\\p{N}\\p{S}';
    case 'W':
      return '\\p{P}\\p{Z}\\p{C}';
    case 's':
    case 'S':
      return members(boundsOf('\t\n\r\r  '), letter === 'S');
    case 'i':
    case 'I':
      return members([...boundsOf('::AZ__az'), ...NAME_START_RANGES], letter === 'I');
    case 'c':
    case 'C':
      return members(
        [...boundsOf('-.0:AZ__az'), ...NAME_START_RANGES, ...NAME_ONLY_RANGES],
        letter === 'C',
      );
    default:
      return undefined;
  }
}

/** [87] charProp ::= IsCategory | IsBlock. Undefined for a name that is neither. */
export function propertyEscape(name: string, isComplement: boolean): string | undefined {
  if (CATEGORY.test(name)) return `\\${isComplement ? 'P' : 'p'}{${name}}`;
  const bounds = name.startsWith('Is') ? blockRanges(name.slice(2)) : undefined;
  return bounds && members(bounds, isComplement);
}

let casedCharacters: string | undefined;

function findCasedCharacters(): string {
  const block = 0x1000;
  let found = '';
  for (let first = 0; first <= LAST_CASED; first += block) {
    const all = String.fromCodePoint(...Array.from({ length: block }, (_, at) => first + at));
    found += all.replace(/\P{Changes_When_Casemapped}+/gu, '');
  }
  return found;
}

/** Adds each character that differs from one of the members only in case. */
export function withCaseVariants(source: string): string {
  casedCharacters ??= findCasedCharacters();
  return source + (casedCharacters.match(new RegExp(`[${source}]`, 'giu')) ?? []).join('');
}
