import { type ByteSink, type ByteSource, CHUNK_BYTES, NearbyReader } from '../text/byte-source';
import { ByteWriter } from '../text/byte-writer';
import { Encoder } from '../encoding/encoder';
import type { Encoding } from '../encoding/encodings';
import { StoredBytes } from '../encoding/stored-bytes';
import type { Job } from '../job';
import type { Mapping } from './mapping';

const CHANGES_PER_STEP = 1024;

/** The bytes that a document was decoded from. */
export interface StoredForm {
  readonly encoding: Encoding;
  readonly chunks: Iterable<Uint8Array>;
}

/**
 * Writes a changed document in the encoding that it was stored in. Only new text is encoded; the
 * rest is copied from the stored bytes. Decoding and encoding again would not give those back where
 * they are invalid, or where an encoding has two spellings of a character.
 *
 * `mapping` leads from the UTF-8 form of the stored bytes to `changed`.
 */
export function* writeChanged(
  changed: ByteSource,
  mapping: Mapping,
  form: StoredForm,
  output: ByteSink,
): Job<void> {
  // There may be millions of small changes, so reads and writes are gathered into blocks.
  const writer = new ByteWriter(output);
  const sink: ByteSink = (bytes) => writer.copy(bytes);
  const reader = new NearbyReader(changed);
  const buffer = new Uint8Array(CHUNK_BYTES);
  const stored = new StoredBytes(form.encoding, form.chunks);
  const encoder = new Encoder(form.encoding, sink);
  const total = changed.size - mapping.growth;
  function* advance(offset: number, to?: ByteSink): Job<void> {
    for (const done of stored.advance(offset, to)) yield { done, total };
  }

  for (let index = 0; index < mapping.count; index++) {
    yield* advance(mapping.oldFrom(index), sink);
    stored.leave(sink, mapping.newTo(index) > mapping.newFrom(index));
    for (let at = mapping.newFrom(index); at < mapping.newTo(index); at += CHUNK_BYTES) {
      const length = Math.min(CHUNK_BYTES, mapping.newTo(index) - at);
      encoder.write(buffer.subarray(0, reader.copy(at, length, buffer, 0)));
      if (length === CHUNK_BYTES) yield { done: mapping.oldFrom(index), total };
    }
    encoder.end();
    yield* advance(mapping.oldTo(index));
    stored.resume(sink);
    if (index % CHANGES_PER_STEP === 0) yield { done: mapping.oldTo(index), total };
  }
  yield* advance(Infinity, sink);
  writer.flush();
}
