/** Named whole numbers that every thread sees at once. All start at 0. */
export class SharedNumbers<Name extends string> {
  readonly #cells: BigInt64Array;

  constructor(
    private readonly names: readonly Name[],
    readonly memory = new SharedArrayBuffer(names.length * BigInt64Array.BYTES_PER_ELEMENT),
  ) {
    this.#cells = new BigInt64Array(memory);
  }

  get(name: Name): number {
    return Number(Atomics.load(this.#cells, this.names.indexOf(name)));
  }

  set(name: Name, value: number | boolean): void {
    Atomics.store(this.#cells, this.names.indexOf(name), BigInt(value));
  }

  /** Sets the number only if it is still `expected`, and says whether it was. */
  replace(name: Name, expected: number, value: number): boolean {
    const index = this.names.indexOf(name);
    const found = Atomics.compareExchange(this.#cells, index, BigInt(expected), BigInt(value));
    return Number(found) === expected;
  }
}
