import { type ByteSource, readBytes } from '../collections/byte-source';
import type { Diagnostic, Findings } from '../diagnostics/diagnostic';
import { clip, counted, quoted } from '../diagnostics/wording';
import type { Job } from '../job';
import { Program } from '../parse/kernel/program';
import type { ParseOptions } from '../parse/options';
import { Scanner } from '../parse/scanner';
import { advancePosition, FIRST_POSITION } from '../tree/position';
import { decodeUtf8 } from '../unicode/utf8';
import { type Judging, startJudge } from './judge';
import { BASE64 } from './planner.generated';
import { PLAN_BITS, PLAN_BYTES } from './workspace';

/** The functions of assembly/planner.ts. */
interface Functions extends Judging {
  planBatch(first: number, end: number): number;
}

const PROGRAM = new Program<Functions>(BASE64);
const MAX_NOTES = 20;

interface StrayText {
  readonly offset: number;
  readonly element: string;
  readonly elementsInside: number;
}

/** The first pass of formatting: one bit for each element that has an end tag. */
export class LayoutPlan {
  private bits = new Uint8Array(1024);
  private readonly strays: StrayText[] = [];
  private planned = 0;

  /** By the element's number among those that are not empty tags. */
  isWhole(element: number): boolean {
    return (this.bits[Math.floor(element / 8)] & (1 << (element % 8))) !== 0;
  }

  /** `first` is such a number, and a multiple of 8. */
  copyBits(first: number, target: Uint8Array): void {
    target.fill(0).set(this.bits.subarray(first / 8, first / 8 + target.length));
  }

  *make(
    source: ByteSource,
    options: ParseOptions & { readonly preserve?: readonly string[] },
  ): Job<Findings> {
    const scanner = new Scanner(options);
    const planner = startJudge(PROGRAM, scanner, options.preserve, {
      keepWhole: (element: number) =>
        void (this.bits[Math.floor(element / 8)] |= 1 << (element % 8)),
      noteStrayText: (endRecord: number, offset: number, elementsInside: number) => {
        const element = scanner.names[scanner.tape.nameId(scanner.tape.tokenAt(endRecord))];
        if (this.strays.length < MAX_NOTES) this.strays.push({ offset, element, elementsInside });
      },
    });
    return yield* scanner.readAll(source, () => this.addBatch(scanner, planner));
  }

  /** Says where stray text keeps a large element from being indented. */
  notes(source: ByteSource): Diagnostic[] {
    let position = FIRST_POSITION;
    const strays = this.strays.toSorted((left, right) => left.offset - right.offset);
    return strays.map(({ offset, element, elementsInside }) => {
      const text = decodeUtf8(readBytes(source, offset, offset + 4096));
      const at = offset + Math.max(0, text.search(/[^ \t\r\n]/));
      while (position.offset < at) {
        const count = Math.min(at - position.offset, 1 << 20);
        position = advancePosition(
          position,
          readBytes(source, position.offset, position.offset + count + 3),
          count,
        );
      }
      const shown = quoted(/[^ \t\r\n][^<]*/.exec(text)?.[0].trimEnd() ?? '');
      return {
        severity: 'note',
        code: 'not-indented',
        message: `the text ${shown} keeps <${clip(element)}>, with ${counted(elementsInside, 'element')} inside, from being indented`,
        help: 'white space next to text is content, so it is left alone; delete the text if it is a slip',
        ...position,
        endOffset: at + 1,
        related: [],
      };
    });
  }

  private addBatch({ kernel, tape }: Scanner, planner: Functions): void {
    const first = Math.floor(this.planned / 8);
    if (first + PLAN_BYTES > this.bits.length) {
      const larger = new Uint8Array(2 * this.bits.length);
      larger.set(this.bits);
      this.bits = larger;
    }
    const bits = kernel.bytes.subarray(PLAN_BITS, PLAN_BITS + PLAN_BYTES);
    this.copyBits(8 * first, bits);
    this.planned = planner.planBatch(tape.address, tape.top);
    this.bits.set(bits, first);
  }
}
