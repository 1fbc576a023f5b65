import { availableParallelism } from 'node:os';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import type {
  ScannedRange,
  SegmentRange,
  SegmentSetup,
} from '../../core/scan/segments/segment-scanner';
import type { RangeThreads } from '../../core/scan/segments/segmented-reading';
import type { Input, InputDescriptor } from '../resources/input';
import workerPath from './range-worker?modulePath';

export type RangeWork = 'check' | 'index';

export interface RangeWorkerData {
  readonly work: RangeWork;
  readonly descriptor: InputDescriptor;
  readonly setup: SegmentSetup;
  readonly port: MessagePort;
  readonly thread: number;
  /** The count of results from all threads, and then for each thread 1 once it is ready. */
  readonly signals: Int32Array;
}

/** A worker takes about 50 ms to start and as long to warm up, in which one thread reads this much. */
const LEAST_BYTES = 24e6;
/** Memory and disk, not cores, limit the speed beyond this. */
const MAX_THREADS = 8;
/** A thread has its next ranges at hand, since new ones are given out only every few milliseconds. */
const RANGES_PER_THREAD = 3;
const WAIT_MS = 10;
/** A range takes milliseconds, so a thread that has been silent for this long is lost. */
const LOST_AFTER_MS = 20_000;

interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly pending: SegmentRange[];
  isLost: boolean;
}

/** Threads to read ahead in an input, where it is large enough for that to pay. `total` includes this one. */
export function rangeThreads<Product>(
  work: RangeWork,
  input: Input,
  total = Math.min(availableParallelism(), MAX_THREADS),
): RangeThreads<Product> | undefined {
  // What other threads cannot read again is decoded and scanned in one.
  const { streamOnly, shared } = input.descriptor.options;
  if (streamOnly && !shared) return undefined;
  const size = Math.max(input.fileSize ?? 0, input.source.size);
  return total > 1 && size >= LEAST_BYTES ? new Workers(work, input, total - 1) : undefined;
}

class Workers<Product> implements RangeThreads<Product> {
  private readonly threads: Thread[] = [];
  private readonly signals: Int32Array;
  private waitedMs = 0;

  constructor(
    private readonly work: RangeWork,
    private readonly input: Input,
    private readonly count: number,
  ) {
    this.signals = new Int32Array(new SharedArrayBuffer(4 * (1 + count)));
  }

  start(setup: SegmentSetup): void {
    const { work, signals, input } = this;
    for (let thread = 0; thread < this.count; thread++) {
      const { port1, port2: port } = new MessageChannel();
      const workerData: RangeWorkerData = {
        work,
        descriptor: input.descriptor,
        setup,
        port,
        thread,
        signals,
      };
      const worker = new Worker(workerPath, { workerData, transferList: [port] });
      // Whatever a thread fails to do, this one does itself.
      worker.on('error', () => undefined).unref();
      this.threads.push({ worker, port: port1, pending: [], isLost: false });
    }
  }

  get hasRoom(): boolean {
    return this.leastBusy() !== undefined;
  }

  give(range: SegmentRange): void {
    const thread = this.leastBusy();
    thread?.pending.push(range);
    thread?.port.postMessage(range);
  }

  take(waits: boolean): { thread: number; result: ScannedRange<Product> } | undefined {
    const seen = Atomics.load(this.signals, 0);
    for (const [thread, { port, pending, isLost }] of this.threads.entries()) {
      const lost = isLost &&
        pending.length > 0 && { from: pending[0].from, newNames: [], segment: undefined };
      const result = isLost
        ? lost
        : (receiveMessageOnPort(port)?.message as ScannedRange<Product> | undefined);
      if (!result) continue;
      pending.shift();
      this.waitedMs = 0;
      return { thread, result };
    }
    if (!waits) return undefined;
    if (Atomics.wait(this.signals, 0, seen, WAIT_MS) === 'timed-out') this.waitedMs += WAIT_MS;
    if (this.waitedMs >= LOST_AFTER_MS) for (const thread of this.threads) thread.isLost = true;
    return this.take(false);
  }

  stop(): void {
    for (const { worker, port } of this.threads.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }

  private leastBusy(): Thread | undefined {
    let best: Thread | undefined;
    for (const [at, thread] of this.threads.entries()) {
      const isReady = Atomics.load(this.signals, 1 + at) === 1 && !thread.isLost;
      if (isReady && thread.pending.length < (best?.pending.length ?? RANGES_PER_THREAD))
        best = thread;
    }
    return best;
  }
}
