/** How far a job has come, in a unit of its own choosing. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/**
 * Long work, as a generator that yields every few milliseconds. Its driver suspends it by not
 * calling `next`, and cancels it with `return`, which runs the job's `finally` blocks.
 */
export type Job<Result> = Generator<Progress, Result, void>;

/** Runs a job to its end without a pause. */
export function finish<Result>(job: Job<Result>): Result {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
  }
}

/** Runs `job` as stage `index` of `count` equal stages, so that progress only ever rises. */
export function* stage<Result>(job: Job<Result>, index: number, count: number): Job<Result> {
  try {
    for (;;) {
      const step = job.next();
      if (step.done) return step.value;
      const { done, total } = step.value;
      yield { done: index + (total > 0 ? Math.min(1, done / total) : 0), total: count };
    }
  } finally {
    job.return(undefined as Result);
  }
}
