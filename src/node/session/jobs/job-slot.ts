import type { JobStatus } from '../../../shared/views';
import { useWorkerScript } from '../../jobs/pool';
import type { JobControl, JobOutcome } from '../../jobs/protocol';
import { WorkerJob } from '../../jobs/worker-job';
import { type JobInput, type JobName, type JobReport, type JobResult, TRAITS } from './registry';
import workerScript from './worker?modulePath';

useWorkerScript(workerScript);

export interface SlotHost {
  /** The job has started, made progress, reported, been paused or ended. */
  onChange(): void;
  /** Keeps the files that a job reads open until `job` has settled. */
  holdFor?(job: Promise<unknown>): void;
}

export interface SlotOptions<Name extends JobName> {
  /** What the user is told is being done: "Saving". */
  readonly label?: string;
  readonly onReport?: (news: JobReport<Name>) => void;
}

interface Running {
  readonly name: JobName;
  readonly label: string;
  readonly job: Pick<WorkerJob<unknown, unknown>, 'status' | 'control' | 'outcome'>;
}

/** The owner of every job of the session. It holds one at a time: a new one cancels the last. */
export class JobSlot {
  private running: Running | undefined;

  constructor(private readonly host: SlotHost) {}

  /** Of the job that is running. */
  get name(): JobName | undefined {
    return this.running?.name;
  }

  get status(): (JobStatus & { readonly doing: string }) | undefined {
    const { running } = this;
    return running && { ...running.job.status, doing: running.label };
  }

  /** A job that has been dropped counts as cancelled, whatever came of it. */
  async run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    { label = '', onReport }: SlotOptions<Name> = {},
  ): Promise<JobOutcome<JobResult<Name>>> {
    this.drop();
    const { host } = this;
    const isCurrent = (): boolean => this.running?.job === job;
    const job: WorkerJob<JobReport<Name>, JobResult<Name>> = new WorkerJob(name, input, {
      ...TRAITS[name],
      onStatus: () => host.onChange(),
      onReport(news: JobReport<Name>) {
        if (!isCurrent()) return;
        onReport?.(news);
        host.onChange();
      },
    });
    this.running = { name, label, job };
    host.holdFor?.(job.outcome);
    host.onChange();
    const outcome = await job.outcome;
    if (!isCurrent()) return { type: 'cancelled' };
    this.running = undefined;
    host.onChange();
    return outcome;
  }

  /** A cancelled job stays in the slot, and may still report, until it has cleaned up. */
  control(action: JobControl): void {
    this.running?.job.control(action);
  }

  /** Cancels the job, and empties the slot at once. Nothing more is heard of it. */
  drop(): void {
    this.control('cancel');
    this.running = undefined;
  }

  async whenIdle(): Promise<void> {
    await this.running?.job.outcome;
  }
}
