/** A worker thread. It runs one job at a time, and listens for pause and cancel between its steps. */
import { constants, setPriority } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import type { Job } from '../../core/job';
import { describeFailure } from '../failure';
import type { FromWorker, JobDefinition, JobOutcome, ToWorker } from './protocol';
import { JOBS } from './registry';

const SLICE_MS = 40;

let wanted: 'pause' | 'resume' | 'cancel' = 'resume';
let wake: (() => void) | undefined;

function post(message: FromWorker): void {
  parentPort?.postMessage(message);
}

async function drive(job: Job<unknown>): Promise<JobOutcome<unknown>> {
  for (;;) {
    const deadline = performance.now() + SLICE_MS;
    let step = job.next();
    while (!step.done && performance.now() < deadline) step = job.next();
    if (step.done) return { type: 'done', result: step.value };
    post({ type: 'progress', progress: step.value });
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
  drive(define(message.input, (news) => post({ type: 'report', news }))).then(
    post,
    (error: unknown) => post({ type: 'failed', message: describeFailure(error) }),
  );
});
