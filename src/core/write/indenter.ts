import type { ByteSink } from '../collections/byte-source';
import { SPACE, TAB } from '../parse/ascii';
import { Program } from '../parse/kernel/program';
import type { Scanner } from '../parse/scanner';
import { BASE64 } from './indenter.generated';
import type { LayoutPlan } from './layout-plan';
import type { LineEnd } from './line-ends';
import { BLOCK, PLAN_BITS, PLAN_BYTES } from './workspace';

/** The functions of assembly/indenter.ts. */
interface Functions {
  configure(lineEnd: number, indentByte: number, indentWidth: number): void;
  writeBatch(first: number, end: number, firstBit: number): number;
  endsWithBreak(): number;
  waiting(): number;
}

const PROGRAM = new Program<Functions>(BASE64);

/** The second pass of formatting. Without a line end, it minifies. */
export class Indenter {
  private readonly call: Functions;
  private elements = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly plan: LayoutPlan,
    private readonly sink: ByteSink,
    lineEnd: LineEnd | undefined,
    indent: number | 'tab',
  ) {
    const { kernel } = scanner;
    const flush = (count: number): void => sink(kernel.bytes.subarray(BLOCK, BLOCK + count));
    this.call = kernel.start(PROGRAM, { flush });
    const lineEndBytes = lineEnd ? lineEnd.charCodeAt(0) | (lineEnd.charCodeAt(1) << 8) : 0;
    if (indent === 'tab') this.call.configure(lineEndBytes, TAB, 1);
    else this.call.configure(lineEndBytes, SPACE, indent);
  }

  get endsWithBreak(): boolean {
    return this.call.endsWithBreak() !== 0;
  }

  writeBatch(): void {
    const { kernel, tape } = this.scanner;
    const firstBit = this.elements % 8;
    const bits = kernel.bytes.subarray(PLAN_BITS, PLAN_BITS + PLAN_BYTES);
    this.plan.copyBits(this.elements - firstBit, bits);
    this.elements += this.call.writeBatch(tape.address, tape.top, firstBit) - firstBit;
  }

  /** Hands on the rest, as a copy, since a scanner that is done has given up its kernel. */
  end(): void {
    const rest = this.scanner.kernel.bytes.slice(BLOCK, BLOCK + this.call.waiting());
    if (rest.length > 0) this.sink(rest);
  }
}
