// Tags of one name mostly differ in nothing but their values. What stands between the values is
// learnt from a few that were read in full, and the rest are only compared with it.
import { AMPERSAND, LESS_THAN, SPACE } from '../../text/ascii';

const MAX_CHOICES = 8;
export const MAX_PIECE_BYTES = 128;

/** From the start of a tag or a closing quote, through the next opening quote or the ">". */
export interface Piece {
  readonly length: number;
  /** Its bytes, four at a time, and which bits of the last four count. */
  readonly words: Int32Array;
  readonly lastMask: number;
  /** The attribute whose value follows, or 0 at the end of the tag. */
  readonly nameId: number;
  /** Where that attribute's name starts among the bytes. */
  readonly nameAt: number;
  readonly next: Piece[];
}

/** The piece that stands at `at`. None is the start of another. */
export function pieceAt(choices: readonly Piece[], view: DataView, at: number): Piece | undefined {
  for (let choice = 0; choice < choices.length; choice++) {
    const { words, lastMask } = choices[choice];
    const last = words.length - 1;
    let word = 0;
    while (word < last && view.getInt32(at + 4 * word, true) === words[word]) word++;
    if (word === last && (view.getInt32(at + 4 * last, true) & lastMask) === words[last])
      return choices[choice];
  }
  return undefined;
}

/** Goes to the closing quote, or to the first byte that does not simply stand for itself. */
export function skipPlainValue(bytes: Uint8Array, from: number, quote: number): number {
  for (let at = from; ; at++) {
    const byte = bytes[at];
    if (byte === quote || byte === AMPERSAND || byte === LESS_THAN || !(byte >= SPACE)) return at;
  }
}

export class TagShapes {
  /** By element name number, the pieces that its tags start with. */
  readonly starts: Piece[][];
  private readonly padded = new DataView(new ArrayBuffer(MAX_PIECE_BYTES));

  constructor(nameCount: number) {
    this.starts = Array.from({ length: nameCount }, () => []);
  }

  /** Gives the choices after this piece, or undefined if there is no room for it. */
  learn(choices: Piece[], bytes: Uint8Array, nameId: number, nameAt: number): Piece[] | undefined {
    const { length } = bytes;
    if (length > MAX_PIECE_BYTES) return undefined;
    const view = this.padded;
    new Uint8Array(view.buffer).fill(0).set(bytes);
    const known = pieceAt(choices, view, 0);
    if (known || choices.length === MAX_CHOICES) return known?.next;
    const words = Int32Array.from({ length: Math.ceil(length / 4) }, (_, word) =>
      view.getInt32(4 * word, true),
    );
    const lastMask = (-1 >>> (8 * (4 * words.length - length))) | 0;
    const piece = { length, words, lastMask, nameId, nameAt, next: [] };
    choices.push(piece);
    return piece.next;
  }
}
