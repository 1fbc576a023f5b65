import * as ascii from '../text/ascii';
import { codePointAt, sequenceLength } from '../text/unicode/utf8';
import { Folding, type Leniency } from './folding';

const { AMPERSAND, LEFT_BRACKET, LESS_THAN, RIGHT_BRACKET, SPACE } = ascii;

const PASS = 0;
const ANCHOR = 1;
const SUSPECT = 2;
const WIDE = 3;

const UNKNOWN = 0;
const HARMLESS = 1;
const HOLDS_ANCHOR = 2;

/** Where the source may differ from the value, so that bytes alone cannot rule a match out. */
function isUnclear(byte: number): boolean {
  if (byte <= SPACE || byte >= 0x80 || byte === undefined) return true;
  return (
    byte === AMPERSAND || byte === LESS_THAN || byte === LEFT_BRACKET || byte === RIGHT_BRACKET
  );
}

/**
 * Passes over bytes that cannot hold a match, so that only a few values need be decoded. It looks
 * for the rarest character of the text, its anchor, in every form that a document can give it.
 * It may stop where there is no match, but never passes one.
 */
export class Sieve {
  private readonly classes = new Uint8Array(256);
  private readonly foldedBytes = new Uint8Array(128);
  private readonly wideVerdicts = new Uint8Array(0x110000);

  private constructor(
    private readonly decompose: (text: string) => string,
    /** The text's code points. */
    private readonly wanted: readonly number[],
    private readonly anchorAt: number,
  ) {
    for (let byte = 0; byte < 0x80; byte++) {
      this.foldedBytes[byte] = decompose(String.fromCharCode(byte)).charCodeAt(0);
      if (this.foldedBytes[byte] === wanted[anchorAt]) this.classes[byte] = ANCHOR;
    }
    this.classes.fill(WIDE, 0x80);
    this.classes[AMPERSAND] = SUSPECT;
  }

  /** Undefined where the text has no character to go by. `sample` tells which are rare. */
  static for(text: string, leniency: Leniency, sample: Uint8Array): Sieve | undefined {
    const folding = new Folding(leniency);
    const decompose = (part: string): string =>
      folding.normalizes ? folding.fold(part).normalize('NFD') : folding.fold(part);
    const wanted = Array.from(decompose(text), (character) => character.codePointAt(0) ?? 0);
    const counts = new Uint32Array(0x100);
    for (const byte of sample)
      counts[byte >= 0x41 && byte <= 0x5a && leniency.ignoreCase ? byte | 0x20 : byte]++;
    const rarity = (at: number): number =>
      wanted[at] <= SPACE ? Infinity : wanted[at] < 0x80 ? counts[wanted[at]] : 0;
    const anchorAt = wanted.reduce((best, _, at) => (rarity(at) < rarity(best) ? at : best), 0);
    return wanted[anchorAt] > SPACE ? new Sieve(decompose, wanted, anchorAt) : undefined;
  }

  /** The first index from `from` that may be part of a match, or one at or past `to`. */
  next(bytes: Uint8Array, from: number, to: number): number {
    const { classes } = this;
    for (let at = from; at < to; at++) {
      while (
        at + 4 < to &&
        (classes[bytes[at]] |
          classes[bytes[at + 1]] |
          classes[bytes[at + 2]] |
          classes[bytes[at + 3]]) ===
          PASS
      )
        at += 4;
      const kind = classes[bytes[at]];
      if (kind === PASS) continue;
      if (kind === WIDE) {
        const length = sequenceLength(bytes, at);
        if (length === 0 || this.holdsAnchor(codePointAt(bytes, at))) return at;
        at += length - 1;
      } else if (kind === SUSPECT || (this.fits(bytes, at, 1) && this.fits(bytes, at, -1)))
        return at;
    }
    return to;
  }

  /** Whether the bytes on one side of an anchor could be the rest of the text. */
  private fits(bytes: Uint8Array, anchor: number, direction: 1 | -1): boolean {
    const { wanted, anchorAt } = this;
    if (isUnclear(bytes[anchor])) return true;
    for (
      let step = direction;
      anchorAt + step >= 0 && anchorAt + step < wanted.length;
      step += direction
    ) {
      const byte = bytes[anchor + step];
      const codePoint = wanted[anchorAt + step];
      if (byte <= SPACE) return codePoint <= SPACE;
      // The end of a reference, or of a mark that is no part of the value.
      if (
        isUnclear(byte) ||
        (direction < 0 && (byte === ascii.SEMICOLON || byte === ascii.GREATER_THAN))
      )
        return true;
      if (this.foldedBytes[byte] !== codePoint) return false;
    }
    return true;
  }

  private holdsAnchor(codePoint: number): boolean {
    if (this.wideVerdicts[codePoint] === UNKNOWN) {
      const anchor = String.fromCodePoint(this.wanted[this.anchorAt]);
      const holds = this.decompose(String.fromCodePoint(codePoint)).includes(anchor);
      this.wideVerdicts[codePoint] = holds ? HOLDS_ANCHOR : HARMLESS;
    }
    return this.wideVerdicts[codePoint] === HOLDS_ANCHOR;
  }
}
