/**
 * Runs one task at a time, and of those that wait, only the newest. A held key or a dragged
 * scrollbar then never builds up a queue of requests.
 */
export class Latest {
  private waiting: (() => Promise<void>) | undefined;
  private upkeep: (() => Promise<void>) | undefined;
  private isRunning = false;
  private isWantedRunning = false;
  private readonly watchers: (() => void)[] = [];

  get hasWaiting(): boolean {
    return this.waiting !== undefined;
  }

  /** Whether all that was asked for is done. Upkeep does not count. */
  get isSettled(): boolean {
    return !this.waiting && !this.isWantedRunning;
  }

  settled(): Promise<void> {
    return this.isSettled ? Promise.resolve() : new Promise((done) => this.watchers.push(done));
  }

  run(task: () => Promise<void>): void {
    this.waiting = task;
    if (!this.isRunning) void this.next();
  }

  /** For upkeep, which must not take the place of something that the user asked for. */
  runAfter(task: () => Promise<void>): void {
    this.upkeep = task;
    if (!this.isRunning) void this.next();
  }

  private async next(): Promise<void> {
    const task = this.waiting ?? this.upkeep;
    this.isWantedRunning = this.waiting !== undefined;
    if (!this.isWantedRunning) for (const done of this.watchers.splice(0)) done();
    if (this.waiting) this.waiting = undefined;
    else this.upkeep = undefined;
    this.isRunning = task !== undefined;
    if (!task) return;
    try {
      await task();
    } finally {
      void this.next();
    }
  }
}
