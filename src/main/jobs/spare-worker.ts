import type { Worker } from 'node:worker_threads';
import createWorker from './worker?nodeWorker';

/** An idle worker is kept this long, with whatever garbage its last job left. */
const IDLE_MS = 20_000;

/** The memory that a job on a larger document needs should end with its worker. */
export const SHARED_UP_TO_BYTES = 20e6;

let spare: { worker: Worker; timer: NodeJS.Timeout } | undefined;

/** Starting a worker takes longer than checking a megabyte, so the jobs of editing share one. */
export function takeWorker(): Worker {
  const worker = spare?.worker ?? createWorker({});
  clearTimeout(spare?.timer);
  spare = undefined;
  worker.ref();
  return worker;
}

export function keepWorker(worker: Worker = takeWorker()): void {
  if (spare) void takeWorker().terminate();
  worker.unref();
  spare = { worker, timer: setTimeout(() => void takeWorker().terminate(), IDLE_MS).unref() };
}
