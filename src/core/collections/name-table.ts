/** Gives each distinct name one small number and one string. */
export class NameTable {
  /** Number 0 is the empty name, for things that have none. */
  readonly names: string[] = [''];
  private readonly ids = new Map<string, number>([['', 0]]);

  /** Names from another table keep their numbers. An empty one among them leaves its number unused. */
  constructor(names: readonly string[] = []) {
    for (const name of names.slice(1)) {
      if (name !== '') this.ids.set(name, this.names.length);
      this.names.push(name);
    }
  }

  intern(name: string): number {
    let id = this.ids.get(name);
    if (id === undefined) {
      id = this.names.push(name) - 1;
      this.ids.set(name, id);
    }
    return id;
  }

  find(name: string): number | undefined {
    return this.ids.get(name);
  }
}
