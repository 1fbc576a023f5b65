import { SourceFeeder } from './source-feeder';
import type { AsyncSource, ReadOptions, Source } from './source';

/** A reading that yields whenever it has used all the input that has come. */
export type SourceConsumer<Result> = (feeder: SourceFeeder) => Generator<void, Result, void>;

export function drive<Result>(
  source: Source,
  options: ReadOptions,
  read: SourceConsumer<Result>,
): Result {
  const feeder = new SourceFeeder(requireSource(source), options);
  try {
    const step = read(feeder).next();
    if (step.done) return step.value;
    throw new TypeError(
      'This function cannot wait for a stream: give it a string, bytes or a file',
    );
  } finally {
    void feeder.close();
  }
}

export async function driveAsync<Result>(
  source: Source | AsyncSource,
  options: ReadOptions,
  read: SourceConsumer<Result>,
): Promise<Result> {
  const feeder = new SourceFeeder(requireSource(source), options);
  try {
    const steps = read(feeder);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      await feeder.wait();
    }
  } finally {
    await feeder.close();
  }
}

export function requireSource<Given>(source: Given | undefined): Given {
  if (source === undefined) throw new TypeError('The source is undefined');
  return source;
}
