/**
 * Fork and join, for use inside a synchronous job. Results are taken from message ports without the
 * event loop. Helpers only ever save time: what one does not do, the forking thread does itself.
 */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { HelperName, HelperResult, HelperSetup, HelperTask } from './helpers';
import { lendHelper } from './pool';
import { HelperState, type HelpRequest, RESULT_COUNT } from './protocol';

/** A helper has its next tasks at hand, since new ones are given out only every few milliseconds. */
const TASKS_PER_HELPER = 3;
const WAIT_MS = 10;
/** A task takes milliseconds, so helpers that have been silent for this long are given up. */
const LOST_AFTER_MS = 20_000;
/** How long `stop` waits for the tasks that are running. */
const STOP_WAIT_MS = 200;

/** Gets helpers from the pool, and returns the function that gives them back. */
type Borrow = (requests: readonly HelpRequest[]) => () => void;

let borrow: Borrow = (requests) => {
  const loans = requests.map(lendHelper);
  return () => loans.forEach((takeBack) => takeBack());
};

/** A worker has no pool of its own. It asks the thread that has. */
export function borrowHelpersWith(ask: Borrow): void {
  borrow = ask;
}

interface Helper<Task> {
  readonly port: MessagePort;
  readonly slot: number;
  readonly pending: Task[];
}

export interface FinishedTask<Name extends HelperName> {
  /** Which helper ran it, from 0. */
  readonly thread: number;
  readonly task: HelperTask<Name>;
  /** Undefined if the task threw, or its helper was lost. */
  readonly result: HelperResult<Name> | undefined;
}

/** Helper threads that run tasks of one kind. `stop` must be called, in a `finally`. */
export class Fork<Name extends HelperName> {
  private readonly helpers: Helper<HelperTask<Name>>[] = [];
  private readonly signals: Int32Array;
  private giveBack: (() => void) | undefined;
  private silentMs = 0;

  constructor(name: Name, setup: HelperSetup<Name>, helperCount: number) {
    const signals = (this.signals = new Int32Array(new SharedArrayBuffer(4 * (1 + helperCount))));
    const requests: HelpRequest[] = [];
    for (let slot = 1; slot <= helperCount; slot++) {
      const { port1, port2 } = new MessageChannel();
      this.helpers.push({ port: port1, slot, pending: [] });
      requests.push({ name, setup, port: port2, signals, slot });
    }
    if (helperCount > 0) this.giveBack = borrow(requests);
  }

  /** Whether a helper could take another task now. None can until it has started. */
  get hasRoom(): boolean {
    return this.leastBusy((state) => state !== HelperState.gone) !== undefined;
  }

  /** Only after `hasRoom` was true. If that helper has gone since, `take` gives the task back. */
  give(task: HelperTask<Name>): void {
    const helper = this.leastBusy((state) => state !== HelperState.gone) ?? this.leastBusy();
    helper?.pending.push(task);
    helper?.port.postMessage(task);
  }

  /** A finished task, in the order of each helper. With `waits`, it waits a moment for one. */
  take(waits: boolean): FinishedTask<Name> | undefined {
    const { signals } = this;
    const seen = Atomics.load(signals, RESULT_COUNT);
    for (const [thread, { port, slot, pending }] of this.helpers.entries()) {
      if (pending.length === 0) continue;
      const isGone = Atomics.load(signals, slot) === HelperState.gone;
      const received = isGone ? { message: undefined } : receiveMessageOnPort(port);
      if (!received) continue;
      this.silentMs = 0;
      const [task] = pending.splice(0, 1);
      return { thread, task, result: received.message as HelperResult<Name> | undefined };
    }
    if (!waits) return undefined;
    if (Atomics.wait(signals, RESULT_COUNT, seen, WAIT_MS) === 'timed-out')
      this.silentMs += WAIT_MS;
    if (this.silentMs >= LOST_AFTER_MS) this.dismiss();
    return this.take(false);
  }

  /** Drops the tasks that have not begun, and lets those that have end before files are closed. */
  stop(): void {
    const { signals } = this;
    const seen = Atomics.load(signals, RESULT_COUNT);
    const running = this.dismiss();
    for (let waited = 0; waited < STOP_WAIT_MS; waited++) {
      const count = Atomics.load(signals, RESULT_COUNT);
      if (count - seen >= running) break;
      Atomics.wait(signals, RESULT_COUNT, count, 1);
    }
    for (const { port } of this.helpers.splice(0)) port.close();
    this.giveBack?.();
    this.giveBack = undefined;
  }

  /** Returns how many helpers were in the middle of a task. */
  private dismiss(): number {
    const { gone, working } = HelperState;
    const states = this.helpers.map(({ slot }) => Atomics.exchange(this.signals, slot, gone));
    return states.filter((state) => state === working).length;
  }

  private leastBusy(suits?: (state: number) => boolean): Helper<HelperTask<Name>> | undefined {
    let best: Helper<HelperTask<Name>> | undefined;
    for (const helper of this.helpers) {
      const state = Atomics.load(this.signals, helper.slot);
      if (state === HelperState.starting || suits?.(state) === false) continue;
      if (helper.pending.length < (best?.pending.length ?? TASKS_PER_HELPER)) best = helper;
    }
    return best;
  }
}
