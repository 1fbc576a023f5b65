import { type ByteSource, CHUNK_BYTES, readBytes } from '../../text/byte-source';
import type { Position } from '../../diagnostics/diagnostic';
import type { Job } from '../../job';
import { GREATER_THAN, LESS_THAN, SLASH } from '../../text/ascii';
import type { Scanner } from '../scanner';
import { SegmentJoiner } from './joiner';
import {
  READ_AHEAD_BYTES,
  type ScannedRange,
  type ScannedSegment,
  type SegmentRange,
  type SegmentSetup,
} from './segment-scanner';

/** A document's UTF-8 form, which may still be on its way. */
export interface GrowingText {
  readonly source: ByteSource;
  /** Makes `source` at least this long, unless the document is shorter. */
  reach(offset: number): void;
}

export const wholeText = (source: ByteSource): GrowingText => ({ source, reach: () => undefined });

export type RangeScanner<Product> = (range: SegmentRange) => ScannedRange<Product>;

/** Other threads, each with a RangeScanner of its own. */
export interface RangeThreads<Product> {
  start(setup: SegmentSetup): void;
  /** Whether a thread could take another range now. */
  readonly hasRoom: boolean;
  give(range: SegmentRange): void;
  /** A result that has come, in the order of each thread. With `waits`, it waits a moment for one. */
  take(
    waits: boolean,
  ): { readonly thread: number; readonly result: ScannedRange<Product> } | undefined;
  stop(): void;
}

/** A segment from an earlier version, whose bytes are now those from `from` up to `to`. */
export interface KnownSegment<Product> {
  readonly from: number;
  readonly to: number;
  load(): ScannedSegment<Product>;
}

/** The part of a segmented reading that depends on what is made of the document. */
export interface SegmentedWork<Product> {
  /** What other threads need to know of this work. It is posted with the setup. */
  readonly description?: unknown;
  rangeScanner(setup: SegmentSetup): RangeScanner<Product>;
  /** In order, and with the scanner's name numbers. It is asked once the DTD has been read. */
  knownSegments?(): readonly KnownSegment<Product>[];
  /** Gives a product the scanner's name numbers in place of its own. */
  renumber?(product: Product, numbers: readonly number[]): void;
  /** A place from `offset` on where segments should meet. By default, any end of an element does. */
  boundaryAfter?(offset: number): number | undefined;
  /** Whether the work could take a segment where the scanner stands. */
  isReady?(): boolean;
  /** What else the scan of a range is to take for granted. It is posted with the range. */
  guess?(from: number, to: number): unknown;
  /** Whether that guess has proved right. It is asked only of a segment that fits the scanner. */
  fits?(segment: ScannedSegment<Product>): boolean;
  /** The scanner has filled its tape. */
  addBatch?(): void;
  /** The scanner is about to pass over a segment that starts at `start`. */
  addSegment?(segment: ScannedSegment<Product>, start: Position): void;
}

export interface SegmentOptions<Product> {
  readonly threads?: RangeThreads<Product>;
  /** For tests, which want many segments in a small document. */
  readonly segmentBytes?: number;
  /** How many segments may wait for an earlier one. Large products call for few. */
  readonly maxWaiting?: number;
}

/** About three milliseconds of scanning: little to do again after an edit, and yet few segments. */
export const SEGMENT_BYTES = 1 << 20;
const MAX_WAITING = 64;
/** How far the end of a tag is looked for. */
const TAG_SEARCH_BYTES = 64 * 1024;

interface Planned<Product> {
  readonly from: number;
  readonly to: number;
  /** Undefined while a thread has the range. */
  load: (() => ScannedSegment<Product> | undefined) | undefined;
}

/**
 * Takes a scanner through a document, passing over every segment that fits: one that another thread
 * has scanned on a guess, or that an edit has left alone. The scanner itself reads the start, the end,
 * and whatever no segment covers, so the result is the same as if it had read it all.
 */
export class SegmentedReading<Product> {
  private readonly joiner: SegmentJoiner;
  private readonly segmentBytes: number;
  private readonly maxWaiting: number;
  private readonly threads: RangeThreads<Product> | undefined;
  private readonly planned: Planned<Product>[] = [];
  private plannedTo = 0;
  private known: readonly KnownSegment<Product>[] = [];
  private nextKnown = 0;
  private setup: SegmentSetup | undefined;
  private scanRange: RangeScanner<Product> | undefined;
  private hasThreads = false;
  /** For each thread, and for this one at -1: our number for each of its names. */
  private readonly numberings = new Map<number, { numbers: number[]; differs: boolean }>();

  constructor(
    private readonly scanner: Scanner,
    private readonly text: GrowingText,
    private readonly work: SegmentedWork<Product>,
    {
      threads,
      segmentBytes = SEGMENT_BYTES,
      maxWaiting = MAX_WAITING,
    }: SegmentOptions<Product> = {},
  ) {
    this.joiner = new SegmentJoiner(scanner);
    this.threads = threads;
    this.segmentBytes = segmentBytes;
    this.maxWaiting = maxWaiting;
  }

  get position(): Position {
    return this.joiner.position;
  }

  *run(): Job<void> {
    const { scanner, joiner, work, segmentBytes } = this;
    const leastStretch = Math.ceil(segmentBytes / 64);
    // How much the scanner reads itself. It doubles while segments fail, so that few are wasted.
    let stretch = leastStretch;
    try {
      yield* this.readUpTo(this.boundaryAfter(segmentBytes / 4));
      while (!scanner.isDone) {
        const from = scanner.offset;
        const isReady = joiner.isReady && work.isReady?.() !== false;
        const segment = isReady ? yield* this.segmentAt(from) : undefined;
        const to = segment ? from + segment.summary.end.offset - segment.summary.from : from;
        if (segment && joiner.fits(segment.summary) && work.fits?.(segment) !== false) {
          work.addSegment?.(segment, joiner.position);
          joiner.join(segment.summary);
          yield { done: to, total: this.text.source.size };
          if (to - from >= segmentBytes / 16) stretch = leastStretch;
          if (joiner.isReady && this.nextStart(to) === to) continue;
        }
        const next = this.nextStart(Math.max(to, scanner.offset + 1));
        yield* this.readUpTo(next <= to + stretch ? next : this.boundaryAfter(to + stretch));
        stretch = Math.min(2 * stretch, 8 * segmentBytes);
      }
    } finally {
      this.threads?.stop();
    }
  }

  /** In place of `run`, where no thread helps and no later reading will want the segments. */
  readAlone(): Job<void> {
    return this.readUpTo(Infinity);
  }

  /** Lets the scanner read on until it is at `limit`, or just past it. */
  private *readUpTo(limit: number): Job<void> {
    const { scanner, text, work } = this;
    const { window } = scanner.state;
    scanner.pauseAt = limit;
    while (scanner.scan()) work.addBatch?.();
    while (!scanner.isDone && (scanner.offset < limit || scanner.isSettling)) {
      const missing = limit - window.end;
      const count = missing > 0 ? Math.min(missing + READ_AHEAD_BYTES, CHUNK_BYTES) : CHUNK_BYTES;
      text.reach(window.end + count);
      if (scanner.readFrom(text.source, count) === 0) scanner.end();
      while (scanner.scan()) work.addBatch?.();
      yield { done: scanner.offset, total: text.source.size };
    }
  }

  /** The first place from `offset` on where a segment is planned, or will be. */
  private nextStart(offset: number): number {
    const planned = this.planned.find(({ from }) => from >= offset)?.from;
    if (planned !== undefined || this.plannedTo >= offset) return planned ?? this.plannedTo;
    return this.knownFrom(offset)?.from ?? Infinity;
  }

  private knownFrom(offset: number): KnownSegment<Product> | undefined {
    while (this.known[this.nextKnown]?.from < offset) this.nextKnown++;
    return this.known.at(this.nextKnown);
  }

  private *segmentAt(from: number): Job<ScannedSegment<Product> | undefined> {
    const { planned, threads } = this;
    if (!this.setup) {
      this.setup = { ...this.joiner.setup(), work: this.work.description };
      this.known = this.work.knownSegments?.() ?? [];
    }
    while (planned.length > 0 && planned[0].from < from) planned.shift();
    this.plannedTo = Math.max(this.plannedTo, from);
    if (planned.length === 0 && this.plannedTo === from && !this.plan()) return undefined;
    if (planned.at(0)?.from !== from)
      return this.scanHere(from, planned.at(0)?.from ?? this.plannedTo);

    const [wanted] = planned;
    for (;;) {
      this.collect(false);
      while (threads?.hasRoom && planned.length < this.maxWaiting && this.plan());
      if (wanted.load) break;
      // Rather than wait for another thread, this one takes a range further on.
      if (planned.length >= this.maxWaiting || !this.plan()) this.collect(true);
      yield { done: from, total: this.text.source.size };
    }
    planned.shift();
    return wanted.load();
  }

  /** Takes the next known segment, or has the next range scanned. False at the end of the text. */
  private plan(): boolean {
    const { threads, segmentBytes, plannedTo: from } = this;
    const known = this.knownFrom(from);
    if (known?.from === from) {
      this.planned.push(known);
      this.plannedTo = known.to;
      return true;
    }
    const isLastBeforeKnown = known && known.from < from + 1.5 * segmentBytes;
    const to = isLastBeforeKnown ? known.from : this.boundaryAfter(from + segmentBytes);
    this.text.reach(to + READ_AHEAD_BYTES);
    if (to >= this.text.source.size) return false;

    const range: Planned<Product> = { from, to, load: undefined };
    this.planned.push(range);
    this.plannedTo = to;
    if (this.setup && threads && !this.hasThreads && !isLastBeforeKnown) {
      threads.start(this.setup);
      this.hasThreads = true;
    }
    if (threads?.hasRoom) threads.give(this.range(from, to));
    else {
      const segment = this.scanHere(from, to);
      range.load = () => segment;
    }
    return true;
  }

  private range(from: number, to: number): SegmentRange {
    return { ...this.joiner.range(from, to), guess: this.work.guess?.(from, to) };
  }

  private scanHere(from: number, to: number): ScannedSegment<Product> | undefined {
    this.scanRange ??= this.work.rangeScanner((this.setup ??= this.joiner.setup()));
    return this.adopt(-1, this.scanRange(this.range(from, to)));
  }

  private collect(waits: boolean): void {
    for (let taken = this.threads?.take(waits); taken; taken = this.threads?.take(false)) {
      const { thread, result } = taken;
      const segment = this.adopt(thread, result);
      const range = this.planned.find(({ from }) => from === result.from);
      if (range) range.load = () => segment;
    }
  }

  /** Each scanner numbers names as it meets them, so a segment's numbers may have to be changed. */
  private adopt(
    thread: number,
    { newNames, segment }: ScannedRange<Product>,
  ): ScannedSegment<Product> | undefined {
    const { names } = this.scanner.state;
    const numbering = this.numberings.get(thread) ?? {
      numbers: this.setup?.names.map((_, at) => at) ?? [],
      differs: false,
    };
    this.numberings.set(thread, numbering);
    const { numbers } = numbering;
    for (const name of newNames) {
      const number = names.intern(name);
      numbering.differs ||= number !== numbers.length;
      numbers.push(number);
    }
    if (!segment || !numbering.differs) return segment;

    const usage = new Uint8Array(names.names.length);
    const ownUsage = segment.summary.usage;
    for (let at = 0; at < ownUsage.length; at++) usage[numbers[at]] = ownUsage[at];
    this.work.renumber?.(segment.product, numbers);
    return { summary: { ...segment.summary, usage }, product: segment.product };
  }

  private boundaryAfter(offset: number): number {
    return this.work.boundaryAfter?.(Math.floor(offset)) ?? this.tagEndAfter(offset);
  }

  /** What looks like the end of the next end tag or empty tag; or, where none is near, `offset` itself. */
  private tagEndAfter(offset: number): number {
    const from = Math.floor(offset);
    for (let size = 1024; size <= TAG_SEARCH_BYTES; size *= 8) {
      this.text.reach(from + size);
      const bytes = readBytes(this.text.source, from, from + size);
      for (let at = bytes.indexOf(SLASH, 1); at >= 0; at = bytes.indexOf(SLASH, at + 1)) {
        if (bytes[at - 1] !== LESS_THAN && bytes[at + 1] !== GREATER_THAN) continue;
        const last = bytes.indexOf(GREATER_THAN, at);
        if (last < 0) break;
        return from + last + 1;
      }
      if (bytes.length < size) break;
    }
    return from;
  }
}
