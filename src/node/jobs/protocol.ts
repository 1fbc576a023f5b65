/** What the pool and its workers say to each other. All of it must survive structured cloning. */
import type { MessagePort } from 'node:worker_threads';
import type { Job, Progress } from '../../core/job';

/** Work for a worker. One that gives a promise has no steps to pause at, and watches `signal` itself. */
export type JobDefinition<Input, Report, Result> = (
  input: Input,
  report: (news: Report) => void,
  signal: AbortSignal,
) => Job<Result> | Promise<Result>;

/**
 * A helper's part in a fork. It is called once on each thread, and the function that it gives runs
 * the tasks. The buffers that a task adds to `transfer` are moved with its result, not copied.
 */
export type HelperDefinition<Setup, Task, Result> = (
  setup: Setup,
) => (task: Task, transfer: ArrayBuffer[]) => Result;

/** Definitions by name. Each is imported when it is first needed, so that a worker starts quickly. */
export type Registry<Definition> = Readonly<Record<string, () => Promise<Definition>>>;
export type JobRegistry = Registry<JobDefinition<never, unknown, unknown>>;
export type HelperRegistry = Registry<HelperDefinition<never, never, unknown>>;

export type JobControl = 'pause' | 'resume' | 'cancel';

export type JobOutcome<Result> =
  | { readonly type: 'done'; readonly result: Result }
  | { readonly type: 'cancelled' }
  | { readonly type: 'failed'; readonly message: string };

/** Asks for one helper. Tasks and results then go through `port`, past the pool. */
export interface HelpRequest {
  readonly name: string;
  readonly setup: unknown;
  readonly port: MessagePort;
  /** Shared by the fork's threads: the number of results sent, then each helper's `HelperState`. */
  readonly signals: Int32Array;
  /** Where this helper's state is in `signals`. */
  readonly slot: number;
}

export const RESULT_COUNT = 0;
export const HelperState = { starting: 0, idle: 1, working: 2, gone: 3 } as const;

export type ToWorker =
  | { readonly type: 'start'; readonly name: string; readonly input: unknown }
  | { readonly type: JobControl }
  | { readonly type: 'help'; readonly request: HelpRequest };

export type FromWorker =
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'report'; readonly news: unknown }
  /** The job has forked, and then has joined. */
  | { readonly type: 'borrow'; readonly fork: number; readonly requests: readonly HelpRequest[] }
  | { readonly type: 'return'; readonly fork: number }
  | { readonly type: 'end'; readonly outcome: JobOutcome<unknown>; readonly memoryBytes: number };
