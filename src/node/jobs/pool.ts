/**
 * The process's worker threads. A job or a fork takes a worker and gives it back, so the next one
 * starts at once, on code that is compiled already. Nothing waits for a free worker: a paused or
 * stuck job must not hold up another.
 */
import { availableParallelism } from 'node:os';
import { isMainThread, Worker } from 'node:worker_threads';
import { HelperState, type HelpRequest, RESULT_COUNT, type ToWorker } from './protocol';
import helperScript from './worker?modulePath';

/** Memory and disk, not cores, limit the speed beyond this. */
const MAX_DEFAULT_THREADS = 8;
const MAX_THREADS = 64;
/** An idle worker is ended after this long, and the garbage of its jobs goes with it. */
const IDLE_MS = 20_000;
/** A spare is started once the window has had time to show what the last job gave. */
const SPARE_AFTER_MS = 100;

interface IdleWorker {
  readonly worker: Worker;
  /** What it ran last. A spare has run nothing, and stays for as long as it takes. */
  readonly lastRan?: string;
  readonly expiry?: NodeJS.Timeout;
}

let script = helperScript;
let keepsSpare = false;
let spareTimer: NodeJS.Timeout | undefined;
/** The most recently used comes last. */
const idle: IdleWorker[] = [];

/** How many threads to work on, the calling one included, where the user allows `most`. */
export function threadCount(most = Math.min(availableParallelism(), MAX_DEFAULT_THREADS)): number {
  return most >= 1 ? Math.min(Math.floor(most), MAX_THREADS) : 1;
}

/** The window and the command line add jobs of their own, so each has its own worker script. */
export function useWorkerScript(path: string): void {
  if (path === script) return;
  script = path;
  for (const { worker } of [...idle]) void endWorker(worker);
}

/** Starting a worker takes longer than checking a megabyte, so the window has one stand by. */
export function keepSpareWorker(): void {
  keepsSpare = true;
  scheduleSpare();
}

function scheduleSpare(): void {
  if (!keepsSpare) return;
  clearTimeout(spareTimer);
  spareTimer = setTimeout(() => {
    if (idle.length === 0) idle.push({ worker: startWorker() });
  }, SPARE_AFTER_MS).unref();
}

/** Starts workers that a fork will soon ask for, so that they load while this thread gets going. */
export function startSpareWorkers(count: number): void {
  // A job on a worker borrows its helpers from the main thread.
  if (!isMainThread) return;
  try {
    while (idle.length < count) releaseWorker(startWorker(), '');
  } catch {
    // Threads are forbidden or used up, which the fork copes with.
  }
}

function startWorker(): Worker {
  // The host program's options, such as --input-type, may not suit our script.
  const worker = new Worker(script, { execArgv: [] });
  // Whoever has the worker reports its failure. An idle one is only forgotten.
  worker.on('error', () => undefined).on('exit', () => removeIdle(worker));
  worker.unref();
  return worker;
}

function removeIdle(worker: Worker): void {
  const at = idle.findIndex((one) => one.worker === worker);
  if (at >= 0) clearTimeout(idle.splice(at, 1)[0].expiry);
}

/**
 * Prefers a worker that has run `name` before. Without a name it is one that has run nothing,
 * which leaves the warm ones for others.
 */
export function takeWorker(name?: string): Worker {
  const best = idle.findLast(({ lastRan }) => lastRan === name);
  const worker = (best ?? (name === undefined ? undefined : idle.at(-1)))?.worker ?? startWorker();
  removeIdle(worker);
  return worker;
}

export function releaseWorker(worker: Worker, lastRan: string): void {
  worker.unref();
  const expiry = setTimeout(() => void endWorker(worker), IDLE_MS).unref();
  idle.push({ worker, lastRan, expiry });
  if (idle.length > MAX_DEFAULT_THREADS) void endWorker(idle[0].worker);
}

export async function endWorker(worker: Worker): Promise<void> {
  removeIdle(worker);
  scheduleSpare();
  await worker.terminate();
}

/** An idle worker collects no garbage, so it keeps the shared index of a closed document alive. */
export function endUsedWorkers(): void {
  for (const { worker, lastRan } of [...idle]) if (lastRan !== undefined) void endWorker(worker);
}

/** Sets a worker to help a fork. Returns the function that takes it back. */
export function lendHelper(request: HelpRequest): () => void {
  const { name, port, signals, slot } = request;
  const markGone = (): void => {
    Atomics.store(signals, slot, HelperState.gone);
    Atomics.notify(signals, RESULT_COUNT);
  };
  let worker: Worker;
  try {
    worker = takeWorker(name);
  } catch {
    // Threads are forbidden or used up. The fork's own thread does the work.
    return markGone;
  }
  worker.once('exit', markGone).postMessage({ type: 'help', request } satisfies ToWorker, [port]);
  return () => {
    markGone();
    if (worker.off('exit', markGone).threadId >= 0) releaseWorker(worker, name);
  };
}

const waitingLoans = new Set<() => void>();
let loanCount = 0;

/**
 * As `lendHelper`, for a job that runs on a worker. Several such jobs may fork at once, so they
 * share the spare cores, and a helper joins when one is free.
 */
export function lendHelperInTurn(request: HelpRequest): () => void {
  let takeBack: (() => void) | undefined;
  const lend = (): void => {
    waitingLoans.delete(lend);
    loanCount++;
    takeBack = lendHelper(request);
  };
  if (loanCount < Math.max(1, threadCount() - 1)) lend();
  else waitingLoans.add(lend);
  return () => {
    waitingLoans.delete(lend);
    if (!takeBack) {
      request.port.close();
      return;
    }
    takeBack();
    loanCount--;
    const [next] = waitingLoans;
    next?.();
  };
}
