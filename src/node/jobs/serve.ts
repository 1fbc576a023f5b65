/** A worker's side of the pool. It runs one job at a time, or helps another thread's fork. */
import { type MessagePort, parentPort } from 'node:worker_threads';
import { describeFailure } from '../failure';
import { borrowHelpersWith } from './fork';
import { HELPERS } from './helpers';
import {
  type FromWorker,
  type HelperRegistry,
  HelperState,
  type HelpRequest,
  type JobControl,
  type JobOutcome,
  type JobRegistry,
  RESULT_COUNT,
  type ToWorker,
} from './protocol';
import { runJob } from './run-job';

const FIRST_PROGRESS_MS = 40;
/** Each message makes the window draw, which takes the processor from the job. */
const PROGRESS_EVERY_MS = 250;

function post(message: FromWorker, transfer?: MessagePort[]): void {
  parentPort?.postMessage(message, transfer);
}

/** The pause and cancel requests for one job. */
class Controls {
  readonly cancelling = new AbortController();
  paused: Promise<void> | undefined;
  private resume: (() => void) | undefined;

  apply(action: JobControl): void {
    if (action === 'cancel') this.cancelling.abort();
    else if (action === 'pause') this.paused ??= new Promise((wake) => (this.resume = wake));
    else {
      this.paused = undefined;
      this.resume?.();
    }
  }
}

async function run(
  load: JobRegistry[string],
  input: unknown,
  controls: Controls,
): Promise<JobOutcome<unknown>> {
  const { signal } = controls.cancelling;
  let progressDueAt = performance.now() + FIRST_PROGRESS_MS;
  const report = (news: unknown): void => {
    post({ type: 'report', news });
    // Progress is sent next, so that the window draws it in the same frame as the report.
    progressDueAt = 0;
  };
  try {
    const job = (await load())(input as never, report, signal);
    if (job instanceof Promise) return { type: 'done', result: await job };
    const result = await runJob(job, {
      signal,
      pausedUntil: () => controls.paused,
      onProgress(progress) {
        if (performance.now() < progressDueAt) return;
        post({ type: 'progress', progress });
        progressDueAt = performance.now() + PROGRESS_EVERY_MS;
      },
    });
    return { type: 'done', result };
  } catch (error) {
    if (signal.aborted && error === signal.reason) return { type: 'cancelled' };
    return { type: 'failed', message: describeFailure(error) };
  }
}

async function help({ name, setup, port, signals, slot }: HelpRequest): Promise<void> {
  const { starting, idle, working } = HelperState;
  const change = (from: number, to: number): boolean =>
    Atomics.compareExchange(signals, slot, from, to) === from;
  const define = await (HELPERS as HelperRegistry)[name]();
  let runTask: ((task: never, transfer: ArrayBuffer[]) => unknown) | undefined;

  port.on('message', (task: unknown) => {
    // The fork has stopped, and its files may be closed already.
    if (!change(idle, working)) return;
    try {
      const transfer: ArrayBuffer[] = [];
      runTask ??= define(setup as never);
      port.postMessage(runTask(task as never, transfer), transfer);
    } catch {
      // The thread that asked now runs the task itself, and reports what is wrong.
      port.postMessage(undefined);
    }
    change(working, idle);
    Atomics.add(signals, RESULT_COUNT, 1);
    Atomics.notify(signals, RESULT_COUNT);
  });
  change(starting, idle);
}

/** Makes this thread one of the pool's workers. */
export function serve(jobs: JobRegistry): void {
  let controls: Controls | undefined;
  let forkCount = 0;

  borrowHelpersWith((requests) => {
    const fork = forkCount++;
    const ports = requests.map(({ port }) => port);
    post({ type: 'borrow', fork, requests }, ports);
    return () => post({ type: 'return', fork });
  });

  parentPort?.on('message', (message: ToWorker) => {
    if (message.type === 'help') void help(message.request);
    else if (message.type === 'start') {
      controls = new Controls();
      void run(jobs[message.name], message.input, controls).then((outcome) => {
        const { heapTotal, external } = process.memoryUsage();
        post({ type: 'end', outcome, memoryBytes: heapTotal + external });
      });
    } else controls?.apply(message.type);
  });
}
