/**
 * Pushes news to a window no faster than it is shown. At most one batch is under way, and all that
 * waits is the set of keys with news, so a slow or frozen window costs no memory.
 */
export class BatchQueue<Key> {
  private readonly waiting = new Set<Key>();
  private isWindowBusy = true;
  private isScheduled = false;

  constructor(private readonly send: (keys: Key[]) => void) {}

  mark(key: Key): void {
    this.waiting.add(key);
    this.schedule();
  }

  /** The window has shown the last batch, or has just started. */
  release(): void {
    this.isWindowBusy = false;
    this.schedule();
  }

  private schedule(): void {
    if (this.isWindowBusy || this.isScheduled || this.waiting.size === 0) return;
    this.isScheduled = true;
    setImmediate(() => {
      const keys = [...this.waiting];
      this.waiting.clear();
      this.isScheduled = false;
      this.isWindowBusy = true;
      this.send(keys);
    });
  }
}
