/** Sharing pays only for names that recur, which those of a vast vocabulary hardly do. */
const MAX_SHARED_NAMES = 10_000;

/**
 * The JavaScript engine's one copy of a name, as it keeps for property keys. Two of these compare by
 * address, where names from separate readings would be compared letter by letter in every look-up.
 */
export function sharedName(name: string): string {
  return Object.keys({ [name]: true })[0];
}

/** The shared copies of the names in a table. */
export class SharedNames {
  private readonly shared: string[] = [];

  constructor(private readonly names: readonly string[]) {}

  at(id: number): string {
    return id < MAX_SHARED_NAMES
      ? (this.shared[id] ??= sharedName(this.names[id]))
      : this.names[id];
  }
}
