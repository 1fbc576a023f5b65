import { chunksOf, type ByteSource } from '../core/collections/byte-source';
import type { Splice } from '../core/diagnostics/diagnostic';
import { splicedSource } from '../core/edit/spliced-source';
import { encodingNamed } from '../core/encoding/encodings';
import type { Job } from '../core/job';
import { copyJob } from './copy-job';
import { FileError } from './file-error';
import type { Input } from './input';
import { asBuffer } from './libraries';
import { lineAt } from './line-at';
import { Output, type OutputTarget } from './output';

const REPLACEMENT = Buffer.from('\uFFFD');

/**
 * Writes an edited document in its own encoding and compression. Every byte outside the splices
 * stays as it was; where the encoding cannot promise that, nothing is written.
 */
export function* saveSplices(
  input: Input,
  splices: readonly Splice[],
  target: OutputTarget,
): Job<{ bytesWritten: number }> {
  yield* input.load();
  assertExact(input, splices);
  const edited = splicedSource(input.source, splices);
  const output = new Output(input, target, encodingNamed(input.form.encoding));
  try {
    yield* copyJob(edited, output.write);
    output.end();
    output.commit();
    return { bytesWritten: output.bytesWritten };
  } finally {
    output.discard();
  }
}

function assertExact(input: Input, splices: readonly Splice[]): void {
  const { source, firstInexactOffset, form } = input;
  const undecodable = input.lossy ? findUntouchedReplacement(source, splices) : undefined;
  const offset = undecodable ?? firstInexactOffset;
  if (offset === undefined) return;
  const cause =
    undecodable === undefined
      ? `${form.encoding} has two ways to write what is there, and saving would use the other`
      : `the bytes there are not valid ${form.encoding}, and saving would replace them`;
  throw new FileError(
    'encoding',
    `Cannot save ${input.name} without changing line ${lineAt(source, offset)}: ${cause}. ` +
      'Nothing was written. Convert the file to UTF-8 first.',
  );
}

function findUntouchedReplacement(
  source: ByteSource,
  splices: readonly Splice[],
): number | undefined {
  let from = 0;
  for (const splice of [...splices, { from: source.size, to: source.size }]) {
    let tail: Buffer = Buffer.alloc(0);
    for (const chunk of chunksOf(source, from, splice.from)) {
      const bytes = Buffer.concat([tail, asBuffer(chunk)]);
      const at = bytes.indexOf(REPLACEMENT);
      if (at >= 0) return from - tail.length + at;
      tail = bytes.subarray(1 - REPLACEMENT.length);
      from += chunk.length;
    }
    from = splice.to;
  }
  return undefined;
}
