import { compact } from '../../collections/compact';
import { BASE64 } from './kernel.generated';
import { CLEARED_END, SPLATS } from './layout';
import { type Host, Program } from './program';

/** The functions of assembly/index.ts. Their arguments are addresses in the kernel's memory. */
export interface KernelFunctions {
  scan(from: number, end: number): number;
  scanRare(from: number, end: number): number;
  readonly findBadCharacter: (from: number, end: number) => number;
  readonly findBadCharacter11: (from: number, end: number) => number;
  measure(from: number, to: number): void;
  findSlot(from: number, length: number): number;
  noteSpaceAtEnd(from: number, to: number): void;
  openElement(entry: number, nameId: number, from: number, to: number, isEmpty: boolean): void;
  closeElement(): void;
}

const PAGE_BYTES = 65536;
/** Enough pages for everything that has a fixed address. The programs are built to expect this many. */
const INITIAL_PAGES = 16;
/** V8 counts the whole memory anew each time it grows, and soon collects garbage over it. */
const SPARE_PAGES = 16;
const MAX_IDLE_KERNELS = 4;
/** Memory never shrinks, so a kernel that grew for one huge construct is not kept. */
const MAX_IDLE_BYTES = 40 << 20;

const KERNEL = new Program<KernelFunctions>(BASE64);
const idle: Kernel[] = [];

/** One instance of the hot loop, with its memory. Each running scanner has its own. */
export class Kernel {
  readonly call: KernelFunctions;
  // Views of the whole memory. They are replaced when it grows.
  bytes = new Uint8Array(0);
  private ints = new Int32Array(0);
  private floats = new Float64Array(0);
  private readonly memory = new WebAssembly.Memory({ initial: INITIAL_PAGES });

  private constructor() {
    this.call = this.start(KERNEL, {});
    this.makeViews();
    for (let byte = 0; byte < 256; byte++)
      this.bytes.fill(byte, SPLATS + 16 * byte, SPLATS + 16 * byte + 16);
  }

  /** A kernel with at least `size` bytes, empty registers and an empty name cache. */
  static take(size: number): Kernel {
    const kernel = idle.pop() ?? new Kernel();
    kernel.reserve(size);
    kernel.bytes.fill(0, 0, CLEARED_END);
    return kernel;
  }

  /** Offers the kernel for reuse. One that is never released is simply collected. */
  release(): void {
    if (idle.length < MAX_IDLE_KERNELS && this.bytes.length <= MAX_IDLE_BYTES) idle.push(this);
  }

  start<Functions>(program: Program<Functions>, host: Host): Functions {
    return program.start(this.memory, host);
  }

  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.memory.grow(Math.ceil((size - this.memory.buffer.byteLength) / PAGE_BYTES) + SPARE_PAGES);
    this.makeViews();
  }

  private makeViews(): void {
    this.bytes = new Uint8Array(this.memory.buffer);
    this.ints = new Int32Array(this.memory.buffer);
    this.floats = new Float64Array(this.memory.buffer);
  }

  int(address: number): number {
    return this.ints[address >> 2];
  }

  setInt(address: number, value: number): void {
    this.ints[address >> 2] = value;
  }

  float(address: number): number {
    return compact(this.floats[address >> 3]);
  }

  setFloat(address: number, value: number): void {
    this.floats[address >> 3] = value;
  }
}
