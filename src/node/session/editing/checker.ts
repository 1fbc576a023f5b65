import type { Reading } from '../documents/reading';

/**
 * Most checks rescan only the segments near the edit, and end within this time whatever the size of
 * the document. One that takes longer is reading all that follows, as after a new "<!--".
 */
const QUICK_MS = 120;
/** The pause in typing after which a check starts, by how long the last one took. */
const PAUSE_MS = { quick: 10, slow: 100 };

export interface CheckerHost {
  /** Starts to read the present text. */
  read(): Reading;
  show(reading: Reading): void;
  retire(reading: Reading): void;
}

/** Reads the edited text in the background. What is on screen stays until that is done. */
export class BackgroundChecker {
  next: Reading | undefined;
  /** Set while a check is owed. It starts one, and gives up any that is still running. */
  private timer: NodeJS.Timeout | undefined;
  private startedAt = 0;
  private wasSlow = false;
  private waiting: (() => void)[] = [];

  constructor(private readonly host: CheckerHost) {}

  get isBehind(): boolean {
    return this.timer !== undefined || this.next !== undefined;
  }

  /** A check that may soon end is left to do so, so that the tree keeps up with steady typing. */
  afterEdit(): void {
    const timeLeft = this.next ? this.startedAt + QUICK_MS - performance.now() : 0;
    if (timeLeft > 0) this.startIn(timeLeft);
    else {
      this.abandon();
      this.startIn(this.wasSlow ? PAUSE_MS.slow : PAUSE_MS.quick);
    }
  }

  /** For when something other than the text has changed, so that a running check is of no use. */
  restart(): void {
    this.abandon();
    this.startIn(PAUSE_MS.quick);
  }

  whenChecked(): Promise<void> {
    return this.isBehind ? new Promise((done) => this.waiting.push(done)) : Promise.resolve();
  }

  cancel(): void {
    this.abandon();
    for (const done of this.waiting.splice(0)) done();
  }

  private startIn(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.run(), milliseconds);
  }

  private abandon(): void {
    clearTimeout(this.timer);
    if (this.next) {
      this.host.retire(this.next);
      this.wasSlow = performance.now() - this.startedAt >= QUICK_MS;
    }
    this.next = this.timer = undefined;
  }

  private async run(): Promise<void> {
    this.abandon();
    this.startedAt = performance.now();
    try {
      const reading = (this.next = this.host.read());
      await reading.ended;
      if (this.next !== reading) return;
      this.next = undefined;
      this.wasSlow = performance.now() - this.startedAt >= 2 * QUICK_MS;
      this.host.show(reading);
    } catch {
      // The text cannot be read any more, which the next look at the disk reports.
    }
    if (this.timer) this.startIn(PAUSE_MS.quick);
    else for (const done of this.waiting.splice(0)) done();
  }
}
