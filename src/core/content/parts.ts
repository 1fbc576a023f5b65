// Visits one document on several threads. A part is a run of whole sibling elements. A helper reads
// it with a visitor of its own, on a guess of where it stands. The main reading checks the guess when
// it gets there, and appends what that visitor made. Whatever does not fit, it reads itself, so the
// result is always that of one thread.

import { lastAtMost } from '../collections/search';
import type { Job } from '../job';
import {
  type ScannedSegment,
  SegmentScanner,
  type SegmentSetup,
} from '../scan/segments/segment-scanner';
import {
  type RangeScanner,
  type RangeThreads,
  SegmentedReading,
  type SegmentedWork,
  wholeText,
} from '../scan/segments/segmented-reading';
import { type AppendableSource, MemoryScratch } from '../text/byte-buffer';
import type { ByteSink, ByteSource } from '../text/byte-source';
import { type ContentCheckpoint, ContentFeed, type ContentVisitor } from './events';
import { MeantEndFinder } from './meant-ends';
import { BoundaryFinder } from './part-boundaries';
import { type PassDriver, TapePass } from './tape-source';

/** A visitor whose work can be done in parts. `Result` must be plain data. */
export interface SplittableVisitor<Result = unknown> extends ContentVisitor {
  /** On a helper: the starts so far were only those of the open elements, and the part comes now. */
  startPart(): void;
  /** On a helper: undefined where the part is better read in order. */
  endPart(): Result | undefined;
  /** Whether a part could be appended at this point. */
  canSplit(): boolean;
  canAppend?(result: Result): boolean;
  /**
   * `output` is what the helper's visitor wrote, and is freed after the call. The ordinals in
   * `result` are `ordinalShift` too low.
   */
  append(result: Result, output: Uint8Array, ordinalShift: number): void;
}

/** Makes the visitor for one part. */
export type PartVisitors = (sink: ByteSink, scratch: AppendableSource) => SplittableVisitor;

/** A checkpoint without its DTD, which each thread is sent only once. */
type Context = Omit<ContentCheckpoint, 'dtd'>;

export interface VisitedPart {
  readonly start: Context;
  readonly end: Context;
  readonly lastNodeStart: number;
  readonly result: unknown;
  readonly output: Uint8Array;
}

export type PartProduct = VisitedPart | undefined;

export interface Helpers {
  readonly count: number;
  /** Called once for each pass. */
  threads(): RangeThreads<PartProduct> | undefined;
  /** For tests, which want many parts in a small document. */
  readonly partBytes?: number;
}

/** A few milliseconds of work, and little output to hold while earlier parts are finished. */
const PART_BYTES = 512 * 1024;
const WAITING_PER_THREAD = 4;
/** A part that writes more, as a table of thousands of columns may, is read in order. */
const MAX_OUTPUT_BYTES = 8 * PART_BYTES;
/** The open elements are posted with every part. */
const MAX_OPEN_ELEMENTS = 64;
/** After repeated refusals, no part is tried for up to this many times the size of one. */
const MAX_PAUSE_PARTS = 128;

const OUTPUT_TOO_LARGE = new Error('The part has too much output');

class PartOutput extends MemoryScratch {
  override append(bytes: Uint8Array): void {
    if (this.length + bytes.length > MAX_OUTPUT_BYTES) throw OUTPUT_TOO_LARGE;
    super.append(bytes);
  }
}

/** Gives memory back at once, where the engine can. Its collector would let tens of megabytes pile up. */
function free({ buffer }: Uint8Array): void {
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

function contextOf(feed: ContentFeed, offset: number): Context {
  const { open, bindings, layout, ordinal } = feed.checkpoint(offset);
  return { offset, open, bindings, layout, ordinal };
}

/**
 * Whether a part reads the same in both contexts. Only the innermost element's layout state
 * matters.
 */
function readsAlike(left: Context, right: Context): boolean {
  const keyOf = ({ open, bindings, layout }: Context): string =>
    JSON.stringify([open, bindings, layout.at(-1)]);
  return keyOf(left) === keyOf(right);
}

/** Visits each range that it is given. Each thread has one. */
export function partScanner(
  setup: SegmentSetup,
  source: ByteSource,
  newVisitor: PartVisitors,
): RangeScanner<PartProduct> {
  const segments = new SegmentScanner(setup, source);
  const { scanner } = segments;
  const output = new PartOutput();
  const scratch = new PartOutput();

  const begin = (start: Context): { visitor: SplittableVisitor; pass: TapePass } => {
    const visitor = newVisitor((bytes) => output.append(bytes), scratch);
    const pass = new TapePass(scanner, visitor, undefined, new MeantEndFinder());
    pass.feed.resume({ ...start, dtd: setup.dtd });
    for (const [depth, name] of ['', ...start.open].entries())
      visitor.start(pass.feed.names.intern(name), depth, start.offset);
    visitor.startPart();
    output.length = scratch.length = 0;
    return { visitor, pass };
  };

  return (range) => {
    const start = range.guess as Context | undefined;
    if (!start) return { from: range.from, newNames: [], segment: undefined };
    let part: ReturnType<typeof begin> | undefined;
    const unlessTooLarge = <Value>(work: () => Value): Value | undefined => {
      try {
        return work();
      } catch (error) {
        if (error !== OUTPUT_TOO_LARGE) throw error;
        return (part = undefined);
      }
    };
    const consumer = {
      restart(): void {
        part = begin(start);
      },
      addBatch(): void {
        if (segments.hasClosedOuterElement) part = undefined;
        unlessTooLarge(() => part?.pass.walkBatch());
      },
    };
    return segments.scan(range, consumer, ({ end, opened, lastToken }) => {
      if (opened.length > 0 || !lastToken.isTag) return undefined;
      const result = unlessTooLarge(() => part?.visitor.endPart());
      if (!part || result === undefined) return undefined;
      const { feed, finder } = part.pass;
      return {
        start,
        end: contextOf(feed, end.offset),
        lastNodeStart: finder?.lastNodeStart ?? -1,
        result,
        output: output.bytes.slice(0, output.length),
      };
    });
  };
}

/** What the helpers of one pass are to do. */
export interface PartWork {
  /** It is posted to each helper, as the `work` of its setup. */
  readonly description: unknown;
  readonly newVisitor: PartVisitors;
  /**
   * Set for a visitor that needs true ordinals. Those cannot be guessed, so its parts start only
   * where the parts of the last pass without this flag did.
   */
  readonly needsOrdinals: boolean;
}

/** Drives passes over one document in parts. */
export class Splitter {
  /** Where the parts of an earlier pass met, in order. */
  private cuts: Context[] = [];

  constructor(
    private readonly source: ByteSource,
    private readonly helpers: Helpers,
  ) {}

  /** For `StreamedContent.visit`. */
  driver(work: PartWork): PassDriver<SplittableVisitor> {
    return (visitor, startPass) => {
      if (!work.needsOrdinals) this.cuts = [];
      const { source, helpers, cuts } = this;
      return new SplitPass(source, helpers, work, cuts, visitor, startPass).run();
    };
  }
}

class SplitPass implements SegmentedWork<PartProduct> {
  readonly description: unknown;
  private readonly partBytes: number;
  private readonly boundaries: BoundaryFinder | undefined;
  private readonly pass: TapePass;
  private refusalsInRow = 0;
  private pausedUntil = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly helpers: Helpers,
    private readonly work: PartWork,
    private readonly cuts: Context[],
    private readonly visitor: SplittableVisitor,
    startPass: (visitor: ContentVisitor) => TapePass,
  ) {
    this.description = work.description;
    this.partBytes = helpers.partBytes ?? PART_BYTES;
    if (!work.needsOrdinals) this.boundaries = new BoundaryFinder(visitor, source, this.partBytes);
    this.pass = startPass(this.boundaries ?? visitor);
  }

  run(): Job<void> {
    const { helpers } = this;
    return new SegmentedReading(this.pass.scanner, wholeText(this.source), this, {
      threads: helpers.threads(),
      segmentBytes: this.partBytes,
      maxWaiting: WAITING_PER_THREAD * (helpers.count + 1),
    }).run();
  }

  rangeScanner(setup: SegmentSetup): RangeScanner<PartProduct> {
    return partScanner(setup, this.source, this.work.newVisitor);
  }

  addBatch(): void {
    this.pass.walkBatch();
  }

  boundaryAfter(from: number): number | undefined {
    if (this.boundaries) return this.boundaries.boundaryAfter(from, this.pass.scanner.offset);
    return this.cutFrom(from)?.offset ?? Infinity;
  }

  isReady(): boolean {
    const { pass, boundaries } = this;
    const { offset } = pass.scanner;
    const { depth } = pass.feed;
    if (pass.isDropped || offset < this.pausedUntil || depth > MAX_OPEN_ELEMENTS) return false;
    const isAtCut =
      boundaries?.isBetweenChildren(offset) ?? this.cutFrom(offset)?.offset === offset;
    return isAtCut && this.visitor.canSplit();
  }

  guess(from: number, to: number): Context | undefined {
    // The open elements are likely to be the same further on.
    if (this.boundaries) return contextOf(this.pass.feed, from);
    const cut = this.cutFrom(from);
    // Cuts that lie far apart have something between them that could not be read as a part.
    return cut?.offset === from && to - from <= 4 * this.partBytes ? cut : undefined;
  }

  fits({ product, summary }: ScannedSegment<PartProduct>): boolean {
    const { pass, visitor } = this;
    const to = summary.end.offset;
    const here = contextOf(pass.feed, summary.from);
    const isFit =
      product !== undefined &&
      readsAlike(product.start, here) &&
      (!this.work.needsOrdinals || product.start.ordinal === here.ordinal) &&
      pass.walker.nextMeantEnd > to &&
      visitor.canAppend?.(product.result) !== false;
    this.refusalsInRow = isFit ? 0 : this.refusalsInRow + 1;
    if (isFit) return true;
    // One wrong guess spoils every waiting part. If more than those are refused, guessing is paused.
    const excess = this.refusalsInRow - WAITING_PER_THREAD;
    this.pausedUntil =
      to + (excess > 0 ? Math.min(2 ** excess, MAX_PAUSE_PARTS) * this.partBytes : 0);
    return false;
  }

  addSegment({ product, summary }: ScannedSegment<PartProduct>): void {
    if (!product) return;
    const { feed, finder } = this.pass;
    const { start, end, result, output } = product;
    const before = contextOf(feed, summary.from);
    const ordinalShift = before.ordinal - start.ordinal;
    const layout = [...before.layout.slice(0, -1), ...end.layout.slice(-1)];
    const after = { ...before, offset: end.offset, layout, ordinal: end.ordinal + ordinalShift };
    this.visitor.append(result, output, ordinalShift);
    free(output);
    feed.resume({ ...after, dtd: feed.dtd });
    if (finder) finder.lastNodeStart = Math.max(finder.lastNodeStart, product.lastNodeStart);
    if (this.work.needsOrdinals) return;
    if (this.cuts.at(-1)?.offset !== before.offset) this.cuts.push(before);
    this.cuts.push(after);
  }

  /** The first cut from `offset` on. */
  private cutFrom(offset: number): Context | undefined {
    const { cuts } = this;
    return cuts.at(lastAtMost(cuts.length, (at) => cuts[at].offset, offset - 1) + 1);
  }
}
