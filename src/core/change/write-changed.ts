import { type ByteSink, type ByteSource, chunksOf } from '../text/byte-source';
import { Encoder } from '../encoding/encoder';
import type { Encoding } from '../encoding/encodings';
import { StoredBytes } from '../encoding/stored-bytes';
import type { Job } from '../job';
import type { Mapping } from './mapping';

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
  sink: ByteSink,
): Job<void> {
  const stored = new StoredBytes(form.encoding, form.chunks);
  const encoder = new Encoder(form.encoding, sink);
  const total = changed.size - mapping.growth;
  function* advance(offset: number, to?: ByteSink): Job<void> {
    for (const done of stored.advance(offset, to)) yield { done, total };
  }

  for (let index = 0; index < mapping.count; index++) {
    yield* advance(mapping.oldFrom(index), sink);
    stored.leave(sink, mapping.newTo(index) > mapping.newFrom(index));
    for (const chunk of chunksOf(changed, mapping.newFrom(index), mapping.newTo(index))) {
      encoder.write(chunk);
      yield { done: mapping.oldFrom(index), total };
    }
    encoder.end();
    yield* advance(mapping.oldTo(index));
    stored.resume(sink);
  }
  yield* advance(Infinity, sink);
}
