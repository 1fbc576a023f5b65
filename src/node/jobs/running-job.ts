import type { Worker } from 'node:worker_threads';
import type { JobAction } from '../../shared/contract';
import type { JobStatus } from '../../shared/views';
import type {
  FromWorker,
  JobInput,
  JobName,
  JobOutcome,
  JobReport,
  JobResult,
  ToWorker,
} from './protocol';
import { keepWorker, prepareWorker, takeWorker } from './spare-worker';

/** A cancelled job gets this long to clean up. One that is stuck in a step is then ended by force. */
const CANCEL_GRACE_MS = 10_000;

export interface JobListener<Name extends JobName> {
  /** For a short job that is often repeated: its worker is kept for the next. */
  readonly sharesWorker?: boolean;
  onStatus(): void;
  onReport?(news: JobReport<Name>): void;
}

/** A job on a worker of its own, so that its memory and any crash end with it. */
export class RunningJob<Name extends JobName> {
  status: JobStatus = { fraction: 0, paused: false };
  /** Settles once the worker has exited or is idle, when its files may be closed. It never rejects. */
  readonly outcome: Promise<JobOutcome<JobResult<Name>>>;
  private readonly worker: Worker;
  private settle: ((outcome: JobOutcome<JobResult<Name>>) => void) | undefined;
  private verdict: JobOutcome<JobResult<Name>> | undefined;

  constructor(
    name: Name,
    input: JobInput<Name>,
    private readonly listener: JobListener<Name>,
  ) {
    this.worker = takeWorker();
    this.worker.on('message', (message: FromWorker<JobReport<Name>, JobResult<Name>>) =>
      this.receive(message),
    );
    this.worker.on('error', (error) => this.end(stopped(error.message)));
    this.outcome = new Promise((resolve) => {
      this.settle = resolve;
      this.worker.once('exit', (code) => resolve(this.verdict ?? stopped(`exit code ${code}`)));
    });
    this.send({ type: 'start', name, input });
  }

  control(action: JobAction): void {
    this.send({ type: action });
    this.status = { ...this.status, paused: action === 'pause' };
    this.listener.onStatus();
    if (action !== 'cancel') return;
    const timer = setTimeout(() => this.end({ type: 'cancelled' }), CANCEL_GRACE_MS);
    void this.outcome.then(() => clearTimeout(timer));
  }

  /** Ends the worker at once, even inside a regular expression. Only for a job that writes nothing. */
  abort(): void {
    this.end({ type: 'cancelled' });
  }

  private receive(message: FromWorker<JobReport<Name>, JobResult<Name>>): void {
    if (message.type === 'report') this.listener.onReport?.(message.news);
    else if (message.type === 'progress') {
      const { done, total } = message.progress;
      this.status = { ...this.status, fraction: total > 0 ? Math.min(1, done / total) : 0 };
      this.listener.onStatus();
    } else if (this.listener.sharesWorker && !this.verdict) {
      this.verdict = message;
      for (const event of ['message', 'error', 'exit']) this.worker.removeAllListeners(event);
      keepWorker(this.worker);
      this.settle?.(message);
    } else this.end(message);
  }

  private end(verdict: JobOutcome<JobResult<Name>>): void {
    if (this.verdict) return;
    this.verdict = verdict;
    void this.worker.terminate();
    prepareWorker();
  }

  private send(message: ToWorker): void {
    if (!this.verdict) this.worker.postMessage(message);
  }
}

function stopped(reason: string): JobOutcome<never> {
  return { type: 'failed', message: `The background work stopped unexpectedly (${reason}).` };
}
