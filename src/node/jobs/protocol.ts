import type { Job, Progress } from '../../core/job';
import type { JobAction } from '../../shared/contract';
import type { JOBS } from '../session/jobs/registry';

/** Work for a worker. Input, reports and result cross threads, so they must be cloneable. */
export type JobDefinition<Input, Report, Result> = (
  input: Input,
  report: (news: Report) => void,
) => Job<Result>;

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobReport<Name extends JobName> =
  (typeof JOBS)[Name] extends JobDefinition<never, infer Report, unknown> ? Report : never;
export type JobResult<Name extends JobName> =
  ReturnType<(typeof JOBS)[Name]> extends Job<infer Result> ? Result : never;

export type JobOutcome<Result> =
  | { readonly type: 'done'; readonly result: Result }
  | { readonly type: 'cancelled' }
  | { readonly type: 'failed'; readonly message: string };

export type ToWorker =
  | { readonly type: 'start'; readonly name: JobName; readonly input: unknown }
  | { readonly type: JobAction };

export type FromWorker<Report = unknown, Result = unknown> =
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'report'; readonly news: Report }
  | JobOutcome<Result>;
