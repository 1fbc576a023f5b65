import type { Worker } from 'node:worker_threads';
import { describeFailure } from '../failure';
import { endWorker, lendHelperInTurn, releaseWorker, takeWorker } from './pool';
import type { FromWorker, JobControl, JobOutcome, ToWorker } from './protocol';

/** A cancelled job gets this long to clean up. One that is stuck in a step is then ended by force. */
const CANCEL_GRACE_MS = 10_000;
/** A job that only reads has nothing to clean up. The wait only saves its warm worker. */
const READER_GRACE_MS = 150;
/** A worker that has grown larger than this ends with its job, which gives the memory back. */
const MAX_IDLE_BYTES = 128e6;

export interface JobTraits {
  /** The job writes nothing, so its worker may be ended anywhere, even inside a regular expression. */
  readonly onlyReads?: boolean;
  /** The job takes memory that only the end of its thread gives back, as libxml2 does. */
  readonly endsWorker?: boolean;
}

export interface WorkerJobOptions<Report> extends JobTraits {
  /** `status` has changed. */
  readonly onStatus?: () => void;
  readonly onReport?: (news: Report) => void;
}

/** A job that runs on one of the pool's workers. */
export class WorkerJob<Report, Result> {
  status = { fraction: 0, paused: false };
  /** Settles once the worker is idle or has exited, when its files may be closed. It never rejects. */
  readonly outcome: Promise<JobOutcome<Result>>;
  private settle!: (outcome: JobOutcome<Result>) => void;
  private readonly worker: Worker;
  private hasEnded = false;
  private deadline: NodeJS.Timeout | undefined;
  /** For each of the job's forks, the functions that take its helpers back. */
  private readonly loans = new Map<number, (() => void)[]>();

  constructor(
    private readonly name: string,
    input: unknown,
    private readonly options: WorkerJobOptions<Report> = {},
  ) {
    this.outcome = new Promise((resolve) => (this.settle = resolve));
    this.worker = takeWorker(options.endsWorker ? undefined : name);
    this.worker.on('message', this.receive).on('error', this.onError).on('exit', this.onExit).ref();
    try {
      this.send({ type: 'start', name, input });
    } catch (error) {
      this.end({ type: 'failed', message: describeFailure(error) }, true);
    }
  }

  control(action: JobControl): void {
    if (this.hasEnded) return;
    this.send({ type: action });
    this.status = { ...this.status, paused: action === 'pause' };
    this.options.onStatus?.();
    if (action !== 'cancel') return;
    const grace = this.options.onlyReads ? READER_GRACE_MS : CANCEL_GRACE_MS;
    this.deadline ??= setTimeout(() => this.abort(), grace);
  }

  /** Ends the worker at once. The job gets no chance to clean up. */
  abort(): void {
    if (!this.hasEnded) this.end({ type: 'cancelled' });
  }

  private readonly receive = (message: FromWorker): void => {
    if (message.type === 'progress') {
      const { done, total } = message.progress;
      this.status = { ...this.status, fraction: total > 0 ? Math.min(1, done / total) : 0 };
      this.options.onStatus?.();
    } else if (message.type === 'report') this.options.onReport?.(message.news as Report);
    else if (message.type === 'borrow')
      this.loans.set(message.fork, message.requests.map(lendHelperInTurn));
    else if (message.type === 'return') this.returnHelpers(message.fork);
    else {
      const keepsWorker = !this.options.endsWorker && message.memoryBytes <= MAX_IDLE_BYTES;
      this.end(message.outcome as JobOutcome<Result>, keepsWorker);
    }
  };

  private readonly onError = ({ message }: Error): void => this.end(stopped(message));
  private readonly onExit = (code: number): void => this.end(stopped(`exit code ${code}`));

  private returnHelpers(fork: number): void {
    for (const takeBack of this.loans.get(fork) ?? []) takeBack();
    this.loans.delete(fork);
  }

  private end(outcome: JobOutcome<Result>, keepsWorker = false): void {
    const { worker } = this;
    this.hasEnded = true;
    clearTimeout(this.deadline);
    worker.off('message', this.receive).off('error', this.onError).off('exit', this.onExit);
    for (const fork of this.loans.keys()) this.returnHelpers(fork);
    if (keepsWorker) {
      releaseWorker(worker, this.name);
      this.settle(outcome);
    } else void endWorker(worker).then(() => this.settle(outcome));
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}

function stopped(reason: string): JobOutcome<never> {
  return { type: 'failed', message: `The background work stopped unexpectedly (${reason}).` };
}
