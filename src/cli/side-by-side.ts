/**
 * Works on many files at once. Each thread takes the next file that nobody has, and records what it
 * would print. The main thread prints the records in order, so the output is that of one thread.
 */
import { statSync } from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ifPossible } from '../node/file-error';
import { threadCount, useWorkerScript } from '../node/jobs/pool';
import { isWorthThreads } from '../node/jobs/range-threads';
import { WorkerJob } from '../node/jobs/worker-job';
import { type FileWork, workInTurn, workOnFile } from './inputs';
import type { ReadingFlags } from './options';
import { cancelJobsWith } from './progress';
import { type Recording, record, replay } from './terminal';
import workerScript from './worker?modulePath';

const COMMANDS = {
  check: () => import('./commands/check'),
  format: () => import('./commands/format'),
};

export interface FileCommand {
  readonly name: keyof typeof COMMANDS;
  readonly flags: ReadingFlags;
}

/** Opening and closing a file takes as long as checking this many bytes. */
const BYTES_PER_FILE = 50_000;
/** About how much larger a gzip file's content is. */
const GZIP_RATIO = 8;
/** How many files may be done before their turn, which bounds the recordings that are held. */
const MAX_AHEAD = 256;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Which thread has which file, in memory that they all share. */
class FileQueue {
  private cursor = 0;

  /** For each file the thread that took it, from 1; and last, the number of files printed. */
  constructor(readonly cells: Int32Array) {}

  static of(count: number): FileQueue {
    return new FileQueue(new Int32Array(new SharedArrayBuffer(4 * (count + 1))));
  }

  get isEmpty(): boolean {
    return this.cursor === this.cells.length - 1;
  }

  /** Undefined if no file is left, or the next is too far ahead. */
  take(thread: number): number | undefined {
    const count = this.cells.length - 1;
    const limit = Math.min(count, Atomics.load(this.cells, count) + MAX_AHEAD);
    while (this.cursor < limit) {
      const at = this.cursor++;
      if (Atomics.compareExchange(this.cells, at, 0, thread) === 0) return at;
    }
    return undefined;
  }

  threadOf(at: number): number {
    return Atomics.load(this.cells, at);
  }

  setPrinted(count: number): void {
    Atomics.store(this.cells, this.cells.length - 1, count);
  }
}

interface FilesRequest {
  readonly command: FileCommand;
  readonly files: readonly string[];
  readonly cells: Int32Array;
  readonly thread: number;
}

interface FileDone {
  readonly at: number;
  readonly recording: Recording;
}

/** A worker's part: it takes files until none is left. */
export async function filesJob(
  { command, files, cells, thread }: FilesRequest,
  report: (done: FileDone) => void,
  signal: AbortSignal,
): Promise<void> {
  cancelJobsWith(signal);
  const work = await (await COMMANDS[command.name]()).fileWork(command.flags);
  const queue = new FileQueue(cells);
  while (!queue.isEmpty && !signal.aborted) {
    const at = queue.take(thread);
    if (at !== undefined)
      report({ at, recording: await record(() => workOnFile(files[at], work, 1)) });
    await (at === undefined ? sleep(5) : nextTurn());
  }
}

/** Files that may be worked on at once. */
interface Group {
  readonly files: string[];
  /** Roughly how long they take, as bytes of checking. */
  weight: number;
}

/**
 * A file that is named twice starts a new group, so that it is not written twice at once. A pipe has
 * a group of its own, and so has a file that is most of the work and can use the threads itself.
 */
function groupsOf(files: readonly string[], { cost = 1, splitsFiles }: FileWork): Group[] {
  const facts = files.map((file) => {
    const stats = file === '-' ? undefined : ifPossible(() => statSync(file));
    const bytes = (stats?.size ?? 0) * (/gz$/i.test(file) ? GZIP_RATIO : 1);
    const isStream = file === '-' || (stats !== undefined && !stats.isFile());
    const identity = stats ? `${stats.dev}:${stats.ino}` : file;
    return { file, identity, isStream, weight: cost * bytes + BYTES_PER_FILE };
  });
  const total = facts.reduce((sum, { weight }) => sum + weight, 0);
  const groups: Group[] = [];
  const seen = new Set<string>();
  let open: Group | undefined;
  for (const { file, identity, isStream, weight } of facts) {
    const isAlone = isStream || (splitsFiles === true && weight > total / 2);
    if (!open || isAlone || seen.has(identity)) {
      groups.push((open = { files: [], weight: 0 }));
      seen.clear();
    }
    open.files.push(file);
    open.weight += weight;
    seen.add(identity);
    if (isAlone) open = undefined;
  }
  return groups;
}

export async function workSideBySide(
  files: readonly string[],
  command: FileCommand,
  work: FileWork,
): Promise<void> {
  const threads = threadCount(command.flags.threads);
  for (const group of groupsOf(files, work)) {
    const workers = Math.min(threads, group.files.length) - 1;
    if (workers > 0 && isWorthThreads(group.weight, command.flags.threads))
      await workOnGroup(group.files, command, work, workers);
    else await workInTurn(group.files, work, command.flags.threads);
  }
}

async function workOnGroup(
  files: readonly string[],
  command: FileCommand,
  work: FileWork,
  workerCount: number,
): Promise<void> {
  const queue = FileQueue.of(files.length);
  const recordings = new Map<number, Recording>();
  const ownThread = workerCount + 1;
  const ended = new Set<number>();
  let wake: (() => void) | undefined;

  useWorkerScript(workerScript);
  const jobs = Array.from({ length: workerCount }, (_, index) => {
    const request: FilesRequest = { command, files, cells: queue.cells, thread: index + 1 };
    const job = new WorkerJob<FileDone, undefined>('files', request, {
      onReport({ at, recording }) {
        recordings.set(at, recording);
        wake?.();
      },
    });
    void job.outcome.then(() => {
      ended.add(request.thread);
      wake?.();
    });
    return job;
  });

  const cancel = async (): Promise<void> => {
    for (const job of jobs) job.control('cancel');
    await Promise.all(jobs.map(({ outcome }) => outcome));
  };
  // Workers get no signals, and must remove their temporary files before the process ends.
  let interruption: Promise<void> | undefined;
  const onSignal = (signal: NodeJS.Signals): void => {
    interruption ??= cancel().then(async () => {
      listen('off');
      process.kill(process.pid, signal);
      // The signal takes a moment to arrive, and no further file may be started meanwhile.
      await sleep(60_000);
    });
  };
  const listen = (method: 'on' | 'off'): void => {
    if (work.writesFiles) for (const signal of SIGNALS) process[method](signal, onSignal);
  };

  listen('on');
  try {
    for (let turn = 0; turn < files.length;) {
      queue.setPrinted(turn);
      await interruption;
      const recording = recordings.get(turn);
      if (recording) {
        recordings.delete(turn++);
        replay(recording);
        continue;
      }
      // A file whose worker has died is done here.
      const at = ended.has(queue.threadOf(turn)) ? turn : queue.take(ownThread);
      if (at === undefined) await new Promise<void>((resolve) => (wake = resolve));
      else if (at === turn) await workOnFile(files[turn++], work, 1);
      else recordings.set(at, await record(() => workOnFile(files[at], work, 1)));
      await nextTurn();
    }
    // All files are done, so a worker that is still starting is not needed.
    for (const job of jobs) job.abort();
  } finally {
    await cancel();
    await interruption;
    listen('off');
  }
}
