import type { TaskStatus } from '../../../shared/query-views';
import type { IndexedRequest } from '../jobs/indexed';
import type { JobInput, JobName, JobReport, JobResult } from '../jobs/registry';
import { JobSlot, type SlotHost } from '../jobs/job-slot';

export interface TaskHost extends SlotHost {
  /** Resolves when reading has ended; to undefined if the index no longer describes the file. */
  whenRead(): Promise<IndexedRequest | undefined>;
}

/** A query that waits for the index, and whose state the window shows. A new run ends the last. */
export class Task<Name extends JobName> {
  private state: TaskStatus['state'] = 'idle';
  private failure: string | undefined;
  private readonly slot: JobSlot;
  private turn = 0;

  constructor(
    private readonly name: Name,
    private readonly host: TaskHost,
  ) {
    this.slot = new JobSlot(host);
  }

  get status(): TaskStatus {
    return { state: this.state, failure: this.failure, fraction: this.slot.status?.fraction ?? 0 };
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
    const outcome = await this.slot.run(this.name, { ...request, ...input }, { onReport });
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
    this.slot.drop();
    this.state = state;
    this.failure = failure;
    this.host.onChange();
    return ++this.turn;
  }
}
