import type { Job } from '../../../core/job';
import { checksumsOf, checksumsOfFile, type Checksums } from '../../resources/checksums';
import { attachInput, type InputDescriptor } from '../../resources/input';

interface Result {
  readonly checksums: Checksums | undefined;
}

/** Takes the checksums of whatever file has the path now. */
export function* checksumsJob({ path }: { path: string }): Job<Result> {
  return { checksums: yield* checksumsOfFile(path) };
}

/** Takes the checksums of the file that an input was read from, even if another has taken its name. */
export function* inputChecksumsJob({ descriptor }: { descriptor: InputDescriptor }): Job<Result> {
  const file = attachInput(descriptor).exposed;
  return { checksums: file && (yield* checksumsOf(file.stored)) };
}
