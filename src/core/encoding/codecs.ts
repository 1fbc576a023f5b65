/**
 * What the encoding layer borrows from its host. The tables are large and need Node's Buffer, so
 * the host supplies them, and loads them only when one of these is first called.
 */
export interface Codecs {
  /** Gives U+FFFD for bytes that stand for nothing. */
  decode(bytes: Uint8Array, encoding: string): string;
  /** May give anything for a character that the encoding lacks. */
  encode(text: string, encoding: string): Uint8Array;
  /** How much a sample reads like a language in each encoding, from 0 to 100. */
  rank(sample: Uint8Array): readonly { readonly name: string; readonly confidence: number }[];
  isAscii(bytes: Uint8Array): boolean;
}
