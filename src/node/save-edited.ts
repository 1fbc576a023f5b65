import { chunksOf } from '../core/collections/byte-source';
import { ADDED, originalTable } from '../core/edit/piece-table';
import { Encoder } from '../core/encoding/encoder';
import { encodingNamed, isUnicode, isWide, UTF_8 } from '../core/encoding/encodings';
import type { Job } from '../core/job';
import { startsWithByteOrderMark } from '../core/tree/position';
import { copyJob } from './copy-job';
import type { Input } from './input';
import { codecs } from './libraries';
import { Output } from './output';
import { StoredBytes } from './stored-bytes';

/** Whether encoding the decoded text would fail to give the file's own bytes back. */
export function isIrregular(input: Input): boolean {
  return input.lossy || input.firstInexactOffset !== undefined;
}

/**
 * Writes an input as it now reads, with its compression and permissions, and in its own encoding
 * unless another is named. `saveConcern` says beforehand what could not be kept.
 */
export function* saveEdited(
  input: Input,
  path: string,
  encodingName?: string,
): Job<{ gzip: boolean }> {
  yield* input.load();
  const encoding = encodingNamed(encodingName ?? input.form.encoding);
  const isOwn = encoding.name === input.form.encoding;
  const stored = isOwn && isIrregular(input) ? StoredBytes.of(input) : undefined;
  const output = new Output(input, { path }, stored ? UTF_8 : encoding, { isSave: true });
  try {
    if (stored) yield* writeAroundStored(input, stored, output);
    else {
      const head = new Uint8Array(3);
      input.source.read(head, 0);
      const hasMark = startsWithByteOrderMark(head);
      if (!isOwn && !hasMark && isWide(encoding)) output.write(Buffer.from('\ufeff'));
      let skipped = hasMark && !isUnicode(encoding) ? 3 : 0;
      yield* copyJob(input.source, (bytes) => {
        output.write(bytes.subarray(skipped));
        skipped = 0;
      });
    }
    output.end();
    output.commit();
    return { gzip: output.isCompressed };
  } finally {
    output.discard();
  }
}

/** Copies what was not edited from the file itself, and encodes only what was added. */
function* writeAroundStored(input: Input, stored: StoredBytes, output: Output): Job<void> {
  const { source } = input;
  const { starts, addresses } = input.descriptor.edits?.table ?? originalTable(source.size);
  const encoding = encodingNamed(input.form.encoding);
  for (const [index, address] of addresses.entries()) {
    const [from, to] = [starts[index], starts[index + 1]];
    const progress = { done: from, total: source.size };
    if (address < ADDED) {
      for (const steps of [
        stored.advance(address),
        stored.advance(address + to - from, output.write),
      ])
        for (const reached of steps)
          yield { ...progress, done: from + Math.max(0, reached - address) };
      continue;
    }
    const encoder = new Encoder(encoding, codecs, output.write);
    for (const chunk of chunksOf(source, from, to)) {
      encoder.write(chunk);
      yield progress;
    }
    encoder.end();
  }
}
