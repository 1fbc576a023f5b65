import type { Worker } from 'node:worker_threads';
import createWorker from './worker?nodeWorker';

/** A worker that has done a job is kept this long, with whatever garbage that left. */
const IDLE_MS = 20_000;
/** A fresh one is started once the window has had time to show what the last job gave. */
const START_AFTER_MS = 100;

/** The memory that a job on a larger document needs should end with its worker. */
export const SHARED_UP_TO_BYTES = 20e6;

let spare: Worker | undefined;
let timer: NodeJS.Timeout | undefined;

/** Starting a worker takes longer than checking a megabyte, so one stands by. */
export function takeWorker(): Worker {
  const worker = spare ?? createWorker({});
  clearTimeout(timer);
  spare = undefined;
  worker.removeAllListeners('error').ref();
  return worker;
}

/** Takes back a worker whose code is warm, for the next of many short jobs. */
export function keepWorker(worker: Worker): void {
  standBy(worker);
  timer = setTimeout(() => standBy(createWorker({})), IDLE_MS).unref();
}

export function prepareWorker(): void {
  if (spare) return;
  clearTimeout(timer);
  timer = setTimeout(() => standBy(createWorker({})), START_AFTER_MS).unref();
}

function standBy(worker: Worker): void {
  clearTimeout(timer);
  void spare?.terminate();
  spare = worker;
  worker.unref();
  // The next job then starts one of its own, and reports why that fails.
  worker.on('error', () => {
    if (spare === worker) spare = undefined;
  });
}
