import type { Kernel } from './kernel/kernel';
import {
  RECORD_END,
  RECORD_NAME_ID,
  RECORD_SIZE,
  RECORD_START,
  RECORD_TYPE,
  TAPE_LIMIT,
  TAPE_TOP,
} from './kernel/layout';

/** Tokens in a batch: few enough that the tape stays in the processor's nearest caches. */
export const BATCH_TOKENS = 2048;

// A record and its fields, as indexes into `records`.
export const RECORD_INTS = RECORD_SIZE / 4;
export const TYPE_INT = RECORD_TYPE / 4;
export const START_INT = RECORD_START / 4;
export const END_INT = RECORD_END / 4;

/** The scanner's latest batch of tokens. `start` and `end` are indexes into its `bytes`. */
export class Tape {
  constructor(
    private readonly kernel: Kernel,
    readonly address: number,
  ) {
    kernel.setInt(TAPE_LIMIT, address + BATCH_TOKENS * RECORD_SIZE);
    this.truncate(0);
  }

  /** The address after the last record. */
  get top(): number {
    return this.kernel.int(TAPE_TOP);
  }

  get length(): number {
    return this.tokenAt(this.top);
  }

  recordOf(token: number): number {
    return this.address + token * RECORD_SIZE;
  }

  tokenAt(record: number): number {
    return (record - this.address) / RECORD_SIZE;
  }

  /** The whole batch, for a loop that cannot afford a call for each field. */
  get records(): Int32Array {
    return new Int32Array(this.kernel.bytes.buffer, this.address, this.length * RECORD_INTS);
  }

  /** The kind and flags of token-kinds.ts. */
  type(token: number): number {
    return this.kernel.int(this.address + token * RECORD_SIZE + RECORD_TYPE);
  }

  start(token: number): number {
    return this.kernel.int(this.address + token * RECORD_SIZE + RECORD_START);
  }

  end(token: number): number {
    return this.kernel.int(this.address + token * RECORD_SIZE + RECORD_END);
  }

  /** The name of an element, entity or DOCTYPE, or the target of an instruction. */
  nameId(token: number): number {
    return this.kernel.int(this.address + token * RECORD_SIZE + RECORD_NAME_ID);
  }

  append(type: number, start: number, end: number, nameId: number): void {
    const { kernel } = this;
    const record = kernel.int(TAPE_TOP);
    kernel.setInt(record + RECORD_TYPE, type);
    kernel.setInt(record + RECORD_START, start);
    kernel.setInt(record + RECORD_END, end);
    kernel.setInt(record + RECORD_NAME_ID, nameId);
    kernel.setInt(TAPE_TOP, record + RECORD_SIZE);
  }

  truncate(length: number): void {
    this.kernel.setInt(TAPE_TOP, this.address + length * RECORD_SIZE);
  }
}
