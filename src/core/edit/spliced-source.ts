import type { ByteSource } from '../collections/byte-source';
import { lastAtMost } from '../collections/search';
import type { Splice } from '../diagnostics/diagnostic';
import { encodeUtf8 } from '../unicode/utf8';
import { NearbyReader } from './nearby-reader';

export function byteLength(text: string): number {
  return /^[\0-\x7f]*$/.test(text) ? text.length : encodeUtf8(text).length;
}

/** Where each splice's inserted text starts, in the changed document. */
export function insertOffsets(splices: readonly Splice[]): {
  starts: Float64Array;
  growth: number;
} {
  const starts = new Float64Array(splices.length);
  let growth = 0;
  splices.forEach(({ from, to, insert }, index) => {
    starts[index] = from + growth;
    growth += byteLength(insert) - (to - from);
  });
  return { starts, growth };
}

/** A source as it reads with `splices` applied. They must be in order, and must not overlap. */
export function splicedSource(source: ByteSource, splices: readonly Splice[]): ByteSource {
  if (splices.length === 0) return source;
  const { starts, growth } = insertOffsets(splices);
  // Most fixes insert the same few texts, and a long paste must not be encoded on every read.
  const encoded = new Map<string, Uint8Array>();
  const bytesOf = (text: string): Uint8Array => {
    if (!encoded.has(text) && encoded.size >= 1024) encoded.clear();
    const bytes = encoded.get(text) ?? encodeUtf8(text);
    encoded.set(text, bytes);
    return bytes;
  };
  const original = new NearbyReader(source);
  return {
    get size() {
      return source.size + growth;
    },
    read(target, offset) {
      let filled = 0;
      for (
        let index = lastAtMost(starts.length, (at) => starts[at], offset);
        index < splices.length;
        index++
      ) {
        let originalAt = offset + filled;
        if (index >= 0) {
          const inserted = bytesOf(splices[index].insert);
          const into = offset + filled - starts[index];
          const part = inserted.subarray(into, into + target.length - filled);
          target.set(part, filled);
          filled += part.length;
          originalAt = splices[index].to + Math.max(0, into - inserted.length);
        }
        const keptEnd = index + 1 < splices.length ? splices[index + 1].from : source.size;
        const count = Math.max(0, Math.min(keptEnd - originalAt, target.length - filled));
        const read = original.read(target.subarray(filled, filled + count), originalAt);
        filled += read;
        if (read < count || filled === target.length) break;
      }
      return filled;
    },
  };
}
