/** A worker thread. It runs one job at a time, and listens for pause and cancel between its steps. */
import { constants, setPriority } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import type { Job } from '../../core/job';
import { describeFailure } from '../failure';
import type { FromWorker, JobDefinition, JobOutcome, ToWorker } from './protocol';
import { JOBS } from '../session/jobs/registry';

const SLICE_MS = 40;
/** Each message makes the window draw, which takes the processor from the job. */
const PROGRESS_EVERY_MS = 250;

let wanted: 'pause' | 'resume' | 'cancel' = 'resume';
let progressDueAt = 0;
let wake: (() => void) | undefined;

function post(message: FromWorker): void {
  parentPort?.postMessage(message);
}

async function drive(job: Job<unknown>): Promise<JobOutcome<unknown>> {
  for (;;) {
    const deadline = performance.now() + SLICE_MS;
    let step = job.next();
    while (!step.done && performance.now() < Math.min(deadline, progressDueAt)) step = job.next();
    if (step.done) return { type: 'done', result: step.value };
    if (performance.now() >= progressDueAt) {
      post({ type: 'progress', progress: step.value });
      progressDueAt = performance.now() + PROGRESS_EVERY_MS;
    }
    await nextTurn();
    while (wanted === 'pause') await new Promise<void>((resolve) => (wake = resolve));
    if (wanted === 'cancel') {
      job.return(undefined);
      return { type: 'cancelled' };
    }
  }
}

// So that the window answers first. Only on Linux does a priority belong to one thread.
if (process.platform === 'linux') {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The work is done all the same.
  }
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type !== 'start') {
    if (wanted !== 'cancel') wanted = message.type;
    wake?.();
    return;
  }
  wanted = 'resume';
  const define = JOBS[message.name] as JobDefinition<unknown, unknown, unknown>;
  progressDueAt = performance.now() + SLICE_MS;
  const report = (news: unknown): void => {
    post({ type: 'report', news });
    // So that one drawing shows both.
    progressDueAt = 0;
  };
  drive(define(message.input, report)).then(post, (error: unknown) =>
    post({ type: 'failed', message: describeFailure(error) }),
  );
});
