import type { ChangeSet } from '../../core/change/change-set';
import { Mapping } from '../../core/change/mapping';
import { writeChanged } from '../../core/change/write-changed';
import { type ByteSource, chunksOf, readBytes } from '../../core/text/byte-source';
import { mappingFromOriginal } from '../../core/change/piece-table';
import { UnencodableError } from '../../core/encoding/encoder';
import { encodingNamed, isUnicode, isWide, UTF_8 } from '../../core/encoding/encodings';
import type { Job } from '../../core/job';
import { startsWithByteOrderMark } from '../../core/text/position';
import { describeCharacter } from '../../core/text/unicode/describe';
import { copyJob } from './copy-job';
import { FileError } from '../file-error';
import { gunzip } from '../resources/gzip';
import type { Input } from '../resources/input';
import { codecs } from '../libraries';
import { Output, type OutputTarget } from './output';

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
  const table = input.descriptor.edits?.table;
  const findMapping = (): Mapping => (table ? mappingFromOriginal(table) : Mapping.identity);
  const options = { encodingName, isSave: true };
  const output = yield* write(input, input.source, findMapping, { path }, options);
  return { gzip: output.isCompressed };
}

/** Writes an input with changes, in its own encoding. Every byte outside them stays as it was. */
export function* saveChanges(input: Input, changes: ChangeSet, target: OutputTarget): Job<void> {
  yield* input.load();
  yield* write(input, changes.applyTo(input.source), () => changes.mapping, target);
}

function* write(
  input: Input,
  text: ByteSource,
  findMapping: () => Mapping,
  target: OutputTarget,
  { encodingName, isSave }: { encodingName?: string; isSave?: boolean } = {},
): Job<Output> {
  const encoding = encodingNamed(encodingName ?? input.form.encoding);
  const isOwn = encoding.name === input.form.encoding;
  const chunks = isOwn && isIrregular(input) ? storedChunks(input) : undefined;
  const output = new Output(input, target, chunks ? UTF_8 : encoding, { isSave });
  try {
    if (chunks)
      yield* writeChanged(text, findMapping(), { encoding, codecs, chunks }, output.write);
    else {
      const hasMark = startsWithByteOrderMark(readBytes(text, 0, 3));
      if (!isOwn && !hasMark && isWide(encoding)) output.write(Buffer.from('\ufeff'));
      let skipped = hasMark && !isUnicode(encoding) ? 3 : 0;
      yield* copyJob(text, (bytes) => {
        output.write(bytes.subarray(skipped));
        skipped = 0;
      });
    }
    output.end();
    output.commit();
    return output;
  } catch (error) {
    if (!(error instanceof UnencodableError)) throw error;
    const cause = `${encoding.name} has no ${describeCharacter(error.codePoint)}`;
    throw new FileError('encoding', `Cannot write ${output.name}: ${cause}. Convert it to UTF-8.`);
  } finally {
    output.discard();
  }
}

/** The bytes that were decoded, once more. */
function storedChunks({ stored, form, name }: Input): Iterable<Uint8Array> {
  if (!stored) {
    throw new FileError(
      'encoding',
      `Cannot write ${name} exactly: it holds ${form.encoding} bytes that would come out as others, ` +
        'and a pipe cannot be read twice. Nothing was written. Save it to a file first.',
    );
  }
  if (!form.gzip) return chunksOf(stored);
  function* copies(source: ByteSource): Generator<Uint8Array> {
    for (const chunk of chunksOf(source)) yield chunk.slice();
  }
  return gunzip(copies(stored), name);
}
