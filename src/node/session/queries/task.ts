import type { TaskStatus } from '../../../shared/query-views';
import type { IndexedRequest } from '../jobs/indexed';
import type { JobInput, JobName, JobReport, JobResult } from '../../jobs/protocol';
import { RunningJob } from '../../jobs/running-job';

export interface TaskHost {
  /** Resolves when reading has ended; to undefined if the index no longer describes the file. */
  whenRead(): Promise<IndexedRequest | undefined>;
  /** Keeps the file open until `work` has settled. */
  holdFor(work: Promise<unknown>): void;
  onChange(): void;
}

/** Runs one job that only reads the document. A new run ends the one before, however stuck. */
export class Task<Name extends JobName> {
  private state: TaskStatus['state'] = 'idle';
  private failure: string | undefined;
  private job: RunningJob<Name> | undefined;
  private turn = 0;

  constructor(
    private readonly name: Name,
    private readonly host: TaskHost,
  ) {}

  get status(): TaskStatus {
    return { state: this.state, failure: this.failure, fraction: this.job?.status.fraction ?? 0 };
  }

  /** Resolves to undefined if the job fails, is cancelled or gives way to another. */
  async run(
    input: Omit<JobInput<Name>, keyof IndexedRequest>,
    onReport?: (news: JobReport<Name>) => void,
  ): Promise<JobResult<Name> | undefined> {
    const turn = this.enter('waiting');
    const request = await this.host.whenRead();
    if (turn !== this.turn) return undefined;
    if (!request) {
      this.cancel();
      return undefined;
    }
    this.state = 'running';
    this.job = new RunningJob(
      this.name,
      { ...request, ...input },
      {
        onStatus: () => this.host.onChange(),
        onReport: (news) => {
          if (turn === this.turn) onReport?.(news);
          this.host.onChange();
        },
      },
    );
    this.host.holdFor(this.job.outcome);
    this.host.onChange();
    const outcome = await this.job.outcome;
    if (turn !== this.turn) return undefined;
    this.enter(outcome.type, outcome.type === 'failed' ? outcome.message : undefined);
    return outcome.type === 'done' ? outcome.result : undefined;
  }

  cancel(): void {
    if (this.state === 'waiting' || this.state === 'running') this.enter('cancelled');
  }

  reset(): void {
    this.enter('idle');
  }

  private enter(state: TaskStatus['state'], failure?: string): number {
    this.job?.abort();
    this.job = undefined;
    this.state = state;
    this.failure = failure;
    this.host.onChange();
    return ++this.turn;
  }
}
