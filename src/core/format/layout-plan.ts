import { type BatchWrapper, withMeantEnds } from '../content/meant-tape';
import {
  hasMeantEnds,
  MeantEndFinder,
  type MeantEndOf,
  replayMeantEnds,
} from '../content/meant-ends';
import { type Job, stage } from '../job';
import { rereadingOptions } from '../scan/options';
import type { ScanOptions } from '../scan/scan-state';
import type { ByteSource } from '../text/byte-source';
import type { Findings } from '../diagnostics/diagnostic';
import { Program } from '../scan/kernel/program';
import { Scanner } from '../scan/scanner';
import { EMPTY, KIND_MASK, START_TAG } from '../scan/token-kinds';
import { Judge, type JudgeOptions, type Judging } from './judge';
import { BASE64 } from './planner.generated';
import type { Vocabularies } from './vocabularies';
import { PLAN_BITS, PLAN_BYTES } from './workspace';

/** The functions of assembly/planner.ts. */
interface Functions extends Judging {
  planBatch(first: number, end: number, keepsStyle: boolean): number;
}

const PROGRAM = new Program<Functions>(BASE64);
const MAX_STRAYS = 200;

/** A little text, in an element that has many others inside. */
export interface SparseText {
  readonly offset: number;
  readonly element: string;
  readonly elementsInside: number;
  /** True if this is the element's only text, and is not its first content. */
  readonly standsAlone: boolean;
}

/**
 * The first pass of formatting. Each element that has an end tag gets a bit, which is set if it
 * must be copied whole. Where the style is kept, every token gets one: it is also set for a
 * comment that ends a line, and for the spaces before it.
 */
export class LayoutPlan {
  readonly strays: SparseText[] = [];
  /** Where the document's XML signature is, if it has one. */
  signature: number | undefined;
  vocabularies: Vocabularies | undefined;
  private replay: (() => MeantEndOf) | undefined;
  private bits = new Uint8Array(1024);
  private planned = 0;
  private readonly watchedBits = new Map<number, number>();

  /** `watched` has the offsets of the start tags that `isWholeAt` will be asked about, in order. */
  constructor(
    readonly keepsStyle = false,
    private readonly watched: readonly number[] = [],
  ) {}

  isWhole(bit: number): boolean {
    return (this.bits[Math.floor(bit / 8)] & (1 << (bit % 8))) !== 0;
  }

  isWholeAt(offset: number): boolean {
    const bit = this.watchedBits.get(offset);
    return bit === undefined || this.isWhole(bit);
  }

  /** `first` is a multiple of 8. */
  copyBits(first: number, target: Uint8Array): void {
    target.fill(0).set(this.bits.subarray(first / 8, first / 8 + target.length));
  }

  *make(source: ByteSource, options: ScanOptions & JudgeOptions): Job<Findings> {
    const finder = new MeantEndFinder();
    const findings = yield* this.scan(
      source,
      { ...options, ...finder.options },
      (scanner, planBatch) => () => {
        finder.afterBatch(scanner);
        if (!hasMeantEnds(finder.result)) planBatch();
      },
    );
    if (!hasMeantEnds(finder.result)) return findings;
    // Some unclosed element has been planned with its siblings inside it, so planning starts again.
    this.replay = () => replayMeantEnds(finder.result, source, options);
    this.bits.fill(0);
    this.watchedBits.clear();
    this.planned = this.strays.length = 0;
    yield* stage(this.scan(source, rereadingOptions(options), this.inPlannedTree), 1, 1);
    return findings;
  }

  /** Wraps the `onBatch` of a later pass, so that it meets the tokens that were planned. */
  readonly inPlannedTree: BatchWrapper = (scanner, onBatch) =>
    withMeantEnds(scanner, this.replay?.(), onBatch);

  private *scan(
    source: ByteSource,
    options: ScanOptions & JudgeOptions,
    wrap: BatchWrapper,
  ): Job<Findings> {
    const scanner = new Scanner(options);
    const judge = new Judge(scanner, options);
    const planner = judge.start(PROGRAM, {
      setEarlierBit: (bit) => void (this.bits[Math.floor(bit / 8)] |= 1 << (bit % 8)),
      noteStrayText: (endRecord, offset, elementsInside, isAlone) => {
        if (this.strays.length === MAX_STRAYS) return;
        const element = scanner.names[scanner.tape.nameId(scanner.tape.tokenAt(endRecord))];
        this.strays.push({ offset, element, elementsInside, standsAlone: isAlone !== 0 });
      },
    });
    const onBatch = wrap(scanner, () => this.addBatch(scanner, planner));
    const findings = yield* scanner.readAll(source, onBatch);
    this.signature = judge.signature;
    this.vocabularies = judge.vocabularies;
    return findings;
  }

  private addBatch(scanner: Scanner, planner: Functions): void {
    const { kernel, tape } = scanner;
    if (this.watchedBits.size < this.watched.length) this.findWatched(scanner);
    const first = Math.floor(this.planned / 8);
    if (first + PLAN_BYTES > this.bits.length) {
      const larger = new Uint8Array(2 * this.bits.length);
      larger.set(this.bits);
      this.bits = larger;
    }
    const bits = kernel.bytes.subarray(PLAN_BITS, PLAN_BITS + PLAN_BYTES);
    this.copyBits(8 * first, bits);
    this.planned = planner.planBatch(tape.address, tape.top, this.keepsStyle);
    this.bits.set(bits, first);
  }

  private findWatched({ tape, base, offset: batchEnd }: Scanner): void {
    const { watched, watchedBits } = this;
    if (watched[watchedBits.size] >= batchEnd) return;
    for (let token = 0, bit = this.planned; token < tape.length; token++) {
      const opens = (tape.type(token) & (KIND_MASK | EMPTY)) === START_TAG;
      const offset = base + tape.start(token);
      if (opens && offset === watched[watchedBits.size]) watchedBits.set(offset, bit);
      if (opens || this.keepsStyle) bit++;
    }
  }
}
