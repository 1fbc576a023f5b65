import { type ByteSource, readBytes } from '../collections/byte-source';
import type { Diagnostic, Findings } from '../diagnostics/diagnostic';
import { clip, counted, quoted } from '../diagnostics/wording';
import type { Job } from '../job';
import type { ParseOptions } from '../parse/options';
import { Scanner } from '../parse/scanner';
import { RECORD_INTS, TYPE_INT } from '../parse/tape';
import * as kinds from '../parse/token-kinds';
import { advancePosition, FIRST_POSITION } from '../tree/position';
import { decodeUtf8 } from '../unicode/utf8';
import { LayoutJudge } from './layout-judge';

/** An element with this many others inside is large, and one run of text per ten of them is stray. */
const LARGE_ELEMENT = 20;
const ELEMENTS_PER_STRAY_TEXT = 10;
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
  // For each open element: its number, the elements before it, and its runs of text.
  private readonly numbers: number[] = [];
  private readonly elementsBefore: number[] = [];
  private readonly textRuns: number[] = [];
  private readonly firstText: number[] = [];
  private depth = 0;
  private planned = 0;
  private elements = 0;

  /** By the element's number among those that are not empty tags. */
  isWhole(element: number): boolean {
    return (this.bits[Math.floor(element / 8)] & (1 << (element & 7))) !== 0;
  }

  *make(
    source: ByteSource,
    options: ParseOptions & { readonly preserve?: readonly string[] },
  ): Job<Findings> {
    const scanner = new Scanner(options);
    const judge = new LayoutJudge(scanner, options.preserve);
    return yield* scanner.readAll(source, () => this.addBatch(scanner, judge));
  }

  /** Says where stray text keeps a large element from being indented. */
  notes(source: ByteSource): Diagnostic[] {
    let position = FIRST_POSITION;
    return this.strays.map(({ offset, element, elementsInside }) => {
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

  private addBatch(scanner: Scanner, judge: LayoutJudge): void {
    const { tape } = scanner;
    const { records, length: count } = tape;
    for (let token = 0; token < count; token++) {
      const type = records[token * RECORD_INTS + TYPE_INT];
      const kind = type & kinds.KIND_MASK;
      if (kind === kinds.END_TAG) {
        this.depth--;
        if (judge.close()) this.keepWhole(scanner, token);
        continue;
      }
      judge.see(type, token);
      if (type === kinds.TEXT) {
        const level = this.depth - 1;
        if (level >= 0 && this.textRuns[level]++ === 0)
          this.firstText[level] = scanner.base + tape.start(token);
      } else if (kind === kinds.START_TAG) {
        this.elements++;
        if (type & kinds.EMPTY) continue;
        this.numbers[this.depth] = this.planned++;
        this.elementsBefore[this.depth] = this.elements;
        this.firstText[this.depth] = this.textRuns[this.depth] = 0;
        this.depth++;
      }
    }
  }

  private keepWhole(scanner: Scanner, endTag: number): void {
    const { depth, strays } = this;
    const number = this.numbers[depth];
    const byte = Math.floor(number / 8);
    if (byte >= this.bits.length) {
      const larger = new Uint8Array(2 * byte);
      larger.set(this.bits);
      this.bits = larger;
    }
    this.bits[byte] |= 1 << (number & 7);

    const elementsInside = this.elements - this.elementsBefore[depth];
    const runs = this.textRuns[depth];
    if (
      elementsInside < LARGE_ELEMENT ||
      runs === 0 ||
      runs * ELEMENTS_PER_STRAY_TEXT > elementsInside
    )
      return;
    if (strays.length === MAX_NOTES) return;
    const element = scanner.names[scanner.tape.nameId(endTag)];
    strays.push({ offset: this.firstText[depth], element, elementsInside });
    strays.sort((left, right) => left.offset - right.offset);
  }
}
