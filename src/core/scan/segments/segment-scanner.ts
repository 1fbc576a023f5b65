import { type ByteSource, CHUNK_BYTES, readBytes } from '../../text/byte-source';
import type { Dtd } from '../dtd/dtd';
import { NEEDS_HISTORY } from '../input';
import { INDENT, LEAST_OUTER_INDENT, MAX_REPEAT_BYTES, SPACE_BEFORE } from '../kernel/layout';
import type { Limits } from '../options';
import { RELATIVE_START } from '../../text/position';
import { MAX_MISALIGNED, setMisalignedEndTags } from '../recovery/alignment';
import { LOOKBEHIND_BYTES } from '../scan-window';
import { Scanner } from '../scanner';
import { MAX_SEGMENT_DEPTH, OuterLevels } from './outer-levels';
import type { SegmentSummary } from './summary';

/** What every segment of one document is scanned with. It can be posted to another thread. */
export interface SegmentSetup {
  readonly dtd: Dtd;
  readonly limits: Limits;
  /** The names so far, so that most keep their numbers. */
  readonly names: readonly string[];
  /** The work's own `description`. */
  readonly work?: unknown;
}

/** A stretch that starts, by the look of it, just after a tag; and guesses at the state there. */
export interface SegmentRange {
  readonly from: number;
  readonly to: number;
  readonly watchesAlignment: boolean;
  readonly acceptsErrors: boolean;
  readonly maxDiagnostics: number;
  /** What the work's own `guess` gave for this range. */
  readonly guess?: unknown;
}

export interface ScannedSegment<Product> {
  readonly summary: SegmentSummary;
  /** What was made of its tokens. */
  readonly product: Product;
}

/** What one range came to. It can be posted to another thread. */
export interface ScannedRange<Product> {
  readonly from: number;
  /** The names that its scanner has numbered since its last range. */
  readonly newNames: readonly string[];
  readonly segment: ScannedSegment<Product> | undefined;
}

export interface TapeConsumer {
  /** What was read so far is void, and the tokens from `offset` on are to come. */
  restart(offset: number): void;
  addBatch(): void;
}

/** Enough to finish nearly any construct that stands across the end of the range. */
export const READ_AHEAD_BYTES = 4096;
/** One that goes on for longer than this is left to the scanner of the whole document. */
const MAX_OVERRUN_BYTES = 1 << 20;

/** Scans stretches of a document by themselves, one after another. It keeps the names that it has learnt. */
export class SegmentScanner {
  readonly scanner: Scanner;
  private namesGiven: number;

  constructor(
    { dtd, limits, names }: SegmentSetup,
    private readonly source: ByteSource,
  ) {
    const maxDepth = Math.min(limits.maxDepth, MAX_SEGMENT_DEPTH);
    const options = { fragmentOf: dtd, isSegment: true, names, limits: { ...limits, maxDepth } };
    this.scanner = new Scanner(options);
    this.namesGiven = names.length;
  }

  /** Whether the range that is being scanned has ended an element that started before it. */
  get hasClosedOuterElement(): boolean {
    return (this.scanner.state.outerLevels?.all().length ?? 0) > 1;
  }

  /** Scans a range. `consumer` reads the tape, and `finish` then gives what it has made. */
  scan<Product>(
    range: SegmentRange,
    consumer: TapeConsumer | undefined,
    finish: (summary: SegmentSummary) => Product,
  ): ScannedRange<Product> {
    const summary = this.scanPrefix(range, consumer);
    const newNames = this.scanner.names.slice(this.namesGiven);
    this.namesGiven += newNames.length;
    return {
      from: range.from,
      newNames,
      segment: summary && { summary, product: finish(summary) },
    };
  }

  /** Scans as much of the range as can be read by itself. Undefined where that is nothing. */
  private scanPrefix(range: SegmentRange, consumer?: TapeConsumer): SegmentSummary | undefined {
    const { scanner } = this;
    // A construct may have changed the state by the time it is refused, so the scan is made again.
    for (let { to } = range; to > range.from; to = Math.min(scanner.constructStart, to - 1)) {
      try {
        const outer = this.read(range, to, consumer);
        return scanner.offset > range.from ? this.summarize(range, outer) : undefined;
      } catch (error) {
        if (error !== NEEDS_HISTORY) throw error;
      }
    }
    return undefined;
  }

  private read(range: SegmentRange, to: number, consumer: TapeConsumer | undefined): OuterLevels {
    const { scanner, source } = this;
    const { state } = scanner;
    const { from } = range;
    const outer = new OuterLevels(state, range.acceptsErrors);
    state.startSegment(outer);
    setMisalignedEndTags(state, range.watchesAlignment ? 0 : MAX_MISALIGNED);
    scanner.log.clear(range.maxDiagnostics);
    scanner.jumpTo(from, { ...RELATIVE_START, offset: from });
    state.window.prepend(readBytes(source, Math.max(0, from - MAX_REPEAT_BYTES), from));
    scanner.pauseAt = to;
    consumer?.restart(from);

    while (scanner.offset < to && state.window.end < to + MAX_OVERRUN_BYTES) {
      const wanted = Math.max(to - state.window.end, 0) + READ_AHEAD_BYTES;
      if (scanner.readFrom(source, Math.min(wanted, CHUNK_BYTES)) === 0) break;
      while (scanner.scan()) consumer?.addBatch();
    }
    return outer;
  }

  private summarize({ from, watchesAlignment }: SegmentRange, outer: OuterLevels): SegmentSummary {
    const { scanner } = this;
    const { state, offset } = scanner;
    const { kernel, elements } = state;
    scanner.settleState();
    return {
      from,
      lookbehind: scanner.locate(Math.max(from, offset - LOOKBEHIND_BYTES)),
      end: scanner.locate(offset),
      readTo: state.window.end,
      levels: outer.all(),
      leastIndent: kernel.int(LEAST_OUTER_INDENT),
      opened: elements.frames(),
      bindings: state.scope.bindings(),
      lastToken: {
        isTag: scanner.isAfterTag,
        indent: kernel.int(INDENT),
        spaceAfter: kernel.int(SPACE_BEFORE),
      },
      misalignedEndTags: watchesAlignment ? state.misalignedEndTags : undefined,
      expandedBytes: state.expandedBytes,
      searchedBytes: state.searchedBytes,
      hasErrors: outer.hasErrors,
      log: scanner.log.part(),
      usage: elements.usage.slice(),
    };
  }
}
