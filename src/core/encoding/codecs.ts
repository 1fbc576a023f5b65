/** What decoding borrows from its host, which may be able to do these better. */
export interface Codecs {
  /** How much a sample reads like a language in each encoding, from 0 to 100. */
  rank(sample: Uint8Array): readonly { readonly name: string; readonly confidence: number }[];
  isAscii(bytes: Uint8Array): boolean;
}

/** For any host. Without a model of languages, a guess rests on the characters alone. */
export const portableCodecs: Codecs = {
  rank: () => [],
  isAscii(bytes) {
    let bits = 0;
    for (let at = 0; at < bytes.length && bits < 0x80; at++) bits |= bytes[at];
    return bits < 0x80;
  },
};
