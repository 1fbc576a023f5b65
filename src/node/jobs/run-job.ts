import type { Job, Progress } from '../../core/job';

export interface RunOptions {
  /** Cancels the job; the promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called after every step. */
  readonly onProgress?: (progress: Progress) => void;
  /** Asked between slices of work. The job stays suspended until the promise settles. */
  readonly pausedUntil?: () => Promise<void> | undefined;
}

const SLICE_MS = 30;

/** Runs a job on this thread, in slices, so that messages and signals are handled meanwhile. */
export async function runJob<Result>(job: Job<Result>, options: RunOptions = {}): Promise<Result> {
  const { signal, onProgress, pausedUntil } = options;
  try {
    for (;;) {
      signal?.throwIfAborted();
      const deadline = Date.now() + SLICE_MS;
      do {
        const step = job.next();
        if (step.done) return step.value;
        onProgress?.(step.value);
      } while (Date.now() < deadline);
      await new Promise((resume) => setImmediate(resume));
      const pause = pausedUntil?.();
      if (pause) await untilAborted(pause, signal);
    }
  } finally {
    job.return(undefined as Result);
  }
}

function untilAborted(pause: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resume) => {
    const wake = (): void => {
      signal?.removeEventListener('abort', wake);
      resume();
    };
    if (signal?.aborted) resume();
    else signal?.addEventListener('abort', wake);
    pause.then(wake, wake);
  });
}
