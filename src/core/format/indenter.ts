import type { ByteSink } from '../text/byte-source';
import { SPACE } from '../text/ascii';
import { Program } from '../scan/kernel/program';
import type { Scanner } from '../scan/scanner';
import { encodeUtf8 } from '../text/unicode/utf8';
import { BASE64 } from './indenter.generated';
import type { LayoutPlan } from './layout-plan';
import type { LineEnd } from './line-ends';
import type { Style } from './style';
import { BLOCK, INDENT_TEXT, MAX_INDENT_BYTES, PLAN_BITS, PLAN_BYTES } from './workspace';

/** The functions of assembly/indenter.ts. */
interface Functions {
  configure(lineEnd: number): void;
  setIndent(length: number, onlyByte: number): void;
  keepStyle(hasFlushRoot: boolean, isIndented: boolean): void;
  writeBatch(first: number, end: number, firstBit: number): number;
  endsWithBreak(): number;
  waiting(): number;
}

const PROGRAM = new Program<Functions>(BASE64);

/** The second pass of formatting. Without a line end, it minifies. */
export class Indenter {
  private readonly call: Functions;
  private bitsPassed = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly plan: LayoutPlan,
    private readonly sink: ByteSink,
    lineEnd: LineEnd | undefined,
    style: Style,
  ) {
    const { kernel } = scanner;
    const flush = (count: number): void => sink(kernel.bytes.subarray(BLOCK, BLOCK + count));
    this.call = kernel.start(PROGRAM, { flush });
    this.call.configure(lineEnd ? lineEnd.charCodeAt(0) | (lineEnd.charCodeAt(1) << 8) : 0);
    if (plan.keepsStyle) this.call.keepStyle(style.hasFlushRoot, style.isIndented);
    const indent = encodeUtf8(style.indent);
    const first = indent.at(0) ?? SPACE;
    const onlyByte = indent.every((byte) => byte === first) ? first : 0;
    if (!onlyByte && indent.length > MAX_INDENT_BYTES)
      throw new RangeError(`An indent cannot be longer than ${MAX_INDENT_BYTES} bytes`);
    kernel.bytes.set(indent.subarray(0, MAX_INDENT_BYTES), INDENT_TEXT);
    this.call.setIndent(indent.length, onlyByte);
  }

  get endsWithBreak(): boolean {
    return this.call.endsWithBreak() !== 0;
  }

  writeBatch(): void {
    const { kernel, tape } = this.scanner;
    const firstBit = this.bitsPassed % 8;
    const bits = kernel.bytes.subarray(PLAN_BITS, PLAN_BITS + PLAN_BYTES);
    this.plan.copyBits(this.bitsPassed - firstBit, bits);
    this.bitsPassed += this.call.writeBatch(tape.address, tape.top, firstBit) - firstBit;
  }

  /** Hands on the rest, as a copy, since a scanner that is done has given up its kernel. */
  end(): void {
    const rest = this.scanner.kernel.bytes.slice(BLOCK, BLOCK + this.call.waiting());
    if (rest.length > 0) this.sink(rest);
  }
}
