/** Numbers and bytes that threads share. */
import { closeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import type { ByteSource } from '../../core/text/byte-source';
import { readAt, writeAll } from './descriptor-io';
import { attempt, explain, FileError, systemCode } from '../file-error';
import { openNamelessFile } from '../save/temporary-names';

const MEMORY_BYTES = 4 * 1024 * 1024;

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

export interface SpoolDescriptor {
  readonly memory: SharedArrayBuffer;
  readonly state: SharedArrayBuffer;
}

/**
 * Bytes that one thread appends and any thread reads. The first few megabytes stay in memory. The
 * rest go to a file that has no name, so that the system removes it however the process ends.
 */
export class Spool implements ByteSource {
  readonly descriptor: SpoolDescriptor;
  readonly #memory: Uint8Array;
  readonly #state: SharedNumbers<'size' | 'fd' | 'hasFile'>;

  /**
   * Shared memory does not prompt a garbage collection, so a caller that makes many spools should
   * say how much it expects each to hold.
   */
  constructor(descriptor?: SpoolDescriptor, expectedBytes = MEMORY_BYTES) {
    const memory =
      descriptor?.memory ?? new SharedArrayBuffer(Math.min(expectedBytes, MEMORY_BYTES));
    this.#memory = new Uint8Array(memory);
    this.#state = new SharedNumbers(['size', 'fd', 'hasFile'], descriptor?.state);
    this.descriptor = { memory, state: this.#state.memory };
  }

  get size(): number {
    return this.#state.get('size');
  }

  append(bytes: Uint8Array): void {
    const { size } = this;
    const inMemory = bytes.subarray(0, Math.max(0, this.#memory.length - size));
    if (inMemory.length > 0) this.#memory.set(inMemory, size);
    if (inMemory.length < bytes.length) {
      const position = size + inMemory.length - this.#memory.length;
      try {
        writeAll(this.openFile(), bytes.subarray(inMemory.length), position);
      } catch (error) {
        throw explainTemporaryFailure(error);
      }
    }
    this.#state.set('size', size + bytes.length);
  }

  read(target: Uint8Array, offset: number): number {
    const end = Math.min(this.size, offset + target.length);
    if (end <= offset) return 0;
    const inMemory = this.#memory.subarray(offset, end);
    target.set(inMemory);
    if (end > this.#memory.length) {
      const rest = target.subarray(inMemory.length, end - offset);
      const position = offset + inMemory.length - this.#memory.length;
      attempt('read a temporary file', () => readAt(this.#state.get('fd'), rest, position));
    }
    return end - offset;
  }

  /** Opens the file now, on this thread. One that a worker opens is closed when the worker ends. */
  openFile(): number {
    if (!this.#state.get('hasFile')) {
      this.#state.set('fd', openNamelessFile());
      this.#state.set('hasFile', true);
    }
    return this.#state.get('fd');
  }

  close(): void {
    this.#state.set('size', 0);
    if (this.#state.replace('hasFile', 1, 0)) closeSync(this.#state.get('fd'));
  }
}

export function explainTemporaryFailure(error: unknown): FileError {
  const action = `write a temporary file in ${tmpdir()}`;
  return systemCode(error) === 'ENOENT'
    ? new FileError('missing', `Cannot ${action}: there is no such folder.`)
    : explain(error, action);
}
