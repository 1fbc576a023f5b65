import { Intake } from './intake';
import type { AsyncSource, ReadOptions, Source } from './source';

/** A reading that yields whenever it has used all the input that has come. */
export type Reading<Result> = (intake: Intake) => Generator<void, Result, void>;

export function drive<Result>(source: Source, options: ReadOptions, read: Reading<Result>): Result {
  const intake = new Intake(requireSource(source), options);
  try {
    const step = read(intake).next();
    if (step.done) return step.value;
    throw new TypeError(
      'This function cannot wait for a stream: give it a string, bytes or a file',
    );
  } finally {
    void intake.close();
  }
}

export async function driveAsync<Result>(
  source: Source | AsyncSource,
  options: ReadOptions,
  read: Reading<Result>,
): Promise<Result> {
  const intake = new Intake(requireSource(source), options);
  try {
    const steps = read(intake);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      await intake.wait();
    }
  } finally {
    await intake.close();
  }
}

export function requireSource<Given>(source: Given | undefined): Given {
  if (source === undefined) throw new TypeError('The source is undefined');
  return source;
}
