import { setTimeout as sleep } from 'node:timers/promises';
import type { TaskStatus } from '../../../shared/query-views';
import type { IndexedRequest } from '../jobs/indexed';
import type { JobInput, JobName, JobReport, JobResult } from '../jobs/registry';
import { Task, type TaskHost } from './task';

/** The least rest between two passes. A longer pass is followed by a rest as long as itself. */
const REST_MS = 150;

export interface GrowingHost extends TaskHost {
  /** Whether the index is still being built. */
  isReading(): boolean;
  bytesRead(): number;
  /** The index as it is now; undefined before its first rows, or if the file has changed. */
  readSoFar(): IndexedRequest | undefined;
  /** Resolves when the index has stopped growing. */
  whenEnded(): Promise<void>;
}

export interface Passes<Name extends JobName> {
  /** A pass is partial if the index was still growing when it began. */
  input(isPartial: boolean): Omit<JobInput<Name>, keyof IndexedRequest>;
  onReport(news: JobReport<Name>): void;
  onResult(result: JobResult<Name>, isPartial: boolean): void;
  /** Whether a pass goes on from where the one before ended, so that each is worth finishing. */
  readonly resumes: boolean;
}

/**
 * A task that does not wait for the index. It runs its job on the part that has been read, again as
 * that grows, and a last time on the whole. It counts as running until that last pass is done.
 */
export class GrowingTask<Name extends JobName> {
  private readonly task: Task<Name>;
  /** Set while partial passes are being made. */
  private passes: Passes<Name> | undefined;
  private isCancelled = false;

  constructor(
    name: Name,
    private readonly host: GrowingHost,
  ) {
    this.task = new Task(name, withoutWaiting(host));
  }

  get status(): TaskStatus {
    if (this.passes) return { state: 'running', fraction: 0, followsReading: true };
    return this.isCancelled ? { state: 'cancelled', fraction: 0 } : this.task.status;
  }

  /** Resolves when the last pass has ended, or the task has failed, been cancelled or been restarted. */
  async run(passes: Passes<Name>): Promise<void> {
    this.reset();
    if (this.host.isReading()) {
      this.passes = passes;
      await this.followReading(passes);
      if (this.passes !== passes) return;
      this.passes = undefined;
      if (this.task.status.state === 'failed') return;
    }
    await this.pass(passes, false);
  }

  cancel(): void {
    this.isCancelled ||= this.passes !== undefined;
    this.passes = undefined;
    this.task.cancel();
    this.host.onChange();
  }

  reset(): void {
    this.passes = undefined;
    this.isCancelled = false;
    this.task.reset();
  }

  private async followReading(passes: Passes<Name>): Promise<void> {
    const { host, task } = this;
    const ended = host.whenEnded();
    for (let covered = 0; this.passes === passes && host.isReading();) {
      const start = performance.now();
      if (host.bytesRead() > covered) {
        covered = host.bytesRead();
        const pass = this.pass(passes, true);
        await (passes.resumes ? pass : Promise.race([pass, ended]));
        if (task.status.state === 'failed') return;
      }
      // The parser needs the processor too.
      await Promise.race([sleep(Math.max(REST_MS, performance.now() - start)), ended]);
    }
  }

  private async pass(passes: Passes<Name>, isPartial: boolean): Promise<void> {
    const result = await this.task.run(passes.input(isPartial), (news) => passes.onReport(news));
    if (result) passes.onResult(result, isPartial);
  }
}

/** A host whose tasks run at once, on as much as has been read. */
export function withoutWaiting(host: GrowingHost): TaskHost {
  return { ...host, whenRead: () => Promise.resolve(host.readSoFar()) };
}
