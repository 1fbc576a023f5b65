import { chunksOf, type ByteSource } from '../../core/text/byte-source';

const LF = 0x0a;
const CR = 0x0d;

/** Counts from the start of the file, so it suits a single message and nothing more. */
export function lineAt(source: ByteSource, offset: number): number {
  let line = 1;
  let previous = 0;
  for (const chunk of chunksOf(source, 0, offset)) {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === CR || (byte === LF && previous !== CR)) line++;
      previous = byte;
    }
  }
  return line;
}
