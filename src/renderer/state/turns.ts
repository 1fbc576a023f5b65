/** Runs steps one after another, so that each starts from where the one before ended. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  private left = 0;

  get isIdle(): boolean {
    return this.left === 0;
  }

  async idle(): Promise<void> {
    while (!this.isIdle) await this.last;
  }

  take<Value>(step: () => Promise<Value> | Value): Promise<Value> {
    this.left++;
    const turn = this.last.then(step).finally(() => this.left--);
    this.last = Promise.allSettled([turn]);
    // A branch of its own, so that a failure that nobody awaits is still reported.
    return turn.then();
  }
}
