import type { Reading } from '../documents/reading';

/** The pause in typing after which a check starts: longer where starting over costs more. */
const PAUSE_MS = { least: 25, perMegabyte: 1, most: 400 };

export interface CheckerHost {
  /** Starts to read the present text. */
  read(): Reading;
  show(reading: Reading): void;
  retire(reading: Reading): void;
}

/** Reads the edited text in the background. What is on screen stays until that is done. */
export class Checker {
  next: Reading | undefined;
  private timer: NodeJS.Timeout | undefined;
  private waiting: (() => void)[] = [];

  constructor(private readonly host: CheckerHost) {}

  get isBehind(): boolean {
    return this.timer !== undefined || this.next !== undefined;
  }

  schedule(bytes: number): void {
    this.abandon();
    const pause = PAUSE_MS.least + (bytes / 1e6) * PAUSE_MS.perMegabyte;
    this.timer = setTimeout(() => void this.run(), Math.min(pause, PAUSE_MS.most));
  }

  whenChecked(): Promise<void> {
    return this.isBehind ? new Promise((done) => this.waiting.push(done)) : Promise.resolve();
  }

  cancel(): void {
    this.abandon();
    for (const done of this.waiting.splice(0)) done();
  }

  private abandon(): void {
    clearTimeout(this.timer);
    if (this.next) this.host.retire(this.next);
    this.next = this.timer = undefined;
  }

  private async run(): Promise<void> {
    this.timer = undefined;
    try {
      const reading = (this.next = this.host.read());
      await reading.ended;
      if (this.next !== reading) return;
      this.next = undefined;
      this.host.show(reading);
    } catch {
      // The text cannot be read any more, which the next look at the disk reports.
    }
    for (const done of this.waiting.splice(0)) done();
  }
}
