export interface Question<Choice extends string = string> {
  readonly title: string;
  readonly lines: readonly string[];
  /** The last is the default. Cancel is always there too. */
  readonly choices: Partial<Record<Choice, string>>;
  readonly cancel?: string;
  /** If true, the last choice is not the default, so that no stray key can make it. */
  readonly isRisky?: boolean;
}

/** What the user must decide before something can go on. Questions are asked one at a time. */
class Questions {
  waiting = $state.raw<readonly (Question & { answer(choice?: string): void })[]>([]);

  /** Resolves to undefined for Cancel. */
  ask<Choice extends string>(question: Question<Choice>): Promise<Choice | undefined> {
    return new Promise((resolve) => {
      const asked = {
        ...question,
        answer: (choice?: string): void => {
          this.waiting = this.waiting.filter((other) => other !== asked);
          resolve(choice as Choice | undefined);
        },
      };
      this.waiting = [...this.waiting, asked];
    });
  }
}

export const questions = new Questions();
