/** Runs steps one after another, so that each starts from where the one before ended. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  private left = 0;
  private extension: Promise<unknown> | undefined;

  get isIdle(): boolean {
    return this.left === 0;
  }

  async idle(): Promise<void> {
    while (!this.isIdle) await this.last;
  }

  /** Makes all steps that have not started wait for `work`, even those that are in line already. */
  extend(work: Promise<unknown>): void {
    this.extension = Promise.allSettled([work]);
    void this.take(() => work);
  }

  take<Value>(step: () => Promise<Value> | Value): Promise<Value> {
    this.left++;
    const turn = this.last
      .then(() => this.extension)
      .then(step)
      .finally(() => this.left--);
    this.last = Promise.allSettled([turn]);
    // A branch of its own, so that a failure that nobody awaits is still reported.
    return turn.then();
  }
}
