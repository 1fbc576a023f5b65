import { CHUNK_BYTES, chunksOf, type ByteSource } from '../../core/text/byte-source';
import type { RawChunks } from '../../core/encoding/document-decoder';
import { readSome } from './descriptor-io';
import { attempt } from '../file-error';

/** How far the decoder may look for more evidence of an encoding. A stream must be held for it. */
const FILE_LOOK_AHEAD_BYTES = 256 * 1024 * 1024;
const STREAM_LOOK_AHEAD_BYTES = 8 * 1024 * 1024;

/** Reads in place, into one buffer. */
export function seekableChunks(file: ByteSource): RawChunks {
  const chunks = chunksOf(file);
  let position = 0;
  return {
    next() {
      const step = chunks.next();
      if (step.done) return undefined;
      position += step.value.length;
      return step.value;
    },
    ahead: () => chunksOf(file, position, Math.min(file.size, position + FILE_LOOK_AHEAD_BYTES)),
  };
}

/** For what can be read only once. Each chunk of `chunks` must have a buffer of its own. */
export function streamedChunks(chunks: Iterator<Uint8Array>): RawChunks {
  const held: Uint8Array[] = [];
  let failure: { error: unknown } | undefined;
  const pull = (): Uint8Array | undefined => {
    if (failure) throw failure.error;
    const step = chunks.next();
    return step.done ? undefined : step.value;
  };
  return {
    next: () => held.shift() ?? pull(),
    *ahead() {
      for (let index = 0, seen = 0; seen < STREAM_LOOK_AHEAD_BYTES; index++) {
        let chunk = held.at(index);
        try {
          if (!chunk && (chunk = pull())) held.push(chunk);
        } catch (error) {
          // It is thrown when the reading gets there, so that what comes before is not lost.
          failure = { error };
        }
        if (!chunk) return;
        seen += chunk.length;
        yield chunk;
      }
    },
  };
}

export function* readStream(fd: number, name: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (;;) {
    const count = attempt(`read ${name}`, () => readSome(fd, buffer));
    if (count === 0) return;
    yield buffer.slice(0, count);
  }
}

export function* drain(raw: RawChunks): Generator<Uint8Array> {
  for (let chunk = raw.next(); chunk; chunk = raw.next()) yield chunk;
}

/** The first two bytes, which tell gzip from all else. */
export function magicOf(raw: RawChunks): Uint8Array {
  const magic: number[] = [];
  for (const chunk of raw.ahead()) {
    magic.push(...chunk.subarray(0, 2));
    if (magic.length >= 2) break;
  }
  return Uint8Array.from(magic);
}
