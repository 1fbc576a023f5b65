import { type ByteSource, chunksOf } from '../text/byte-source';
import type { Job } from '../job';
import { Program } from '../scan/kernel/program';
import { type ParseOptions, rereadingOptions } from '../scan/options';
import { Scanner } from '../scan/scanner';
import { Judge, type JudgeOptions, type Judging } from './judge';
import { BASE64 } from './verifier.generated';
import { BLOCK, BLOCK_BYTES } from './workspace';

/** The functions of assembly/verifier.ts. */
interface Functions extends Judging {
  matchBatch(first: number, end: number): number;
  matchEnd(): number;
  markWholeElements(first: number, end: number): void;
}

const PROGRAM = new Program<Functions>(BASE64);
/** Bytes of zero padding: as many as the verifier compares in one step. */
const ZEROS = 32;

/**
 * Whether `after` is well-formed, and is `before` to the byte but for white space that is layout.
 * That is what formatting usually gives, and it takes the parse of `after` alone to show it.
 */
export function* differsOnlyInLayout(
  before: ByteSource,
  after: ByteSource,
  options: ParseOptions & JudgeOptions,
): Job<boolean> {
  const scanner = new Scanner({ ...rereadingOptions(options), inputFaults: undefined });
  const { kernel, tape } = scanner;
  let offset = 0;
  let end = BLOCK;
  const refill = (unread: number): number => {
    kernel.bytes.copyWithin(BLOCK, unread, end);
    end -= unread - BLOCK;
    const room = Math.min(BLOCK + BLOCK_BYTES - end, before.size - offset);
    const count = room > 0 ? before.read(kernel.bytes.subarray(end, end + room), offset) : 0;
    offset += count;
    end += count;
    kernel.bytes.fill(0, end, end + ZEROS);
    return end;
  };
  const verifier = new Judge(scanner, options).start(PROGRAM, { refill });
  refill(BLOCK);

  let matches = true;
  const match = (): void => {
    matches &&= verifier.matchBatch(tape.address, tape.top) !== 0;
  };
  const isInOrder = (): boolean => matches && scanner.errorCount === 0 && !scanner.stoppedEarly;
  for (const chunk of chunksOf(after)) {
    scanner.feed(chunk, match);
    if (!isInOrder()) {
      scanner.abandon();
      return false;
    }
    yield { done: scanner.offset, total: after.size };
  }
  scanner.finish(match);
  return isInOrder() && verifier.matchEnd() !== 0;
}

/** Gives what to call after each batch, to have ENDS_WHOLE set on its end tags. */
export function wholeElementMarker(scanner: Scanner, options: JudgeOptions): () => void {
  const verifier = new Judge(scanner, options).start(PROGRAM, { refill: () => BLOCK });
  return () => verifier.markWholeElements(scanner.tape.address, scanner.tape.top);
}
