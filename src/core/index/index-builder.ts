import type { OffsetMap } from '../change/mapping';
import { type ByteSource, chunksOf } from '../text/byte-source';
import { concatenate } from '../text/bytes';
import type { Findings, Position } from '../diagnostics/diagnostic';
import { grouped } from '../diagnostics/wording';
import type { Job } from '../job';
import type { Dtd } from '../scan/dtd/dtd';
import { MAX_REPEAT_BYTES } from '../scan/kernel/layout';
import { beyondReach } from '../scan/limit';
import type { ParseOptions } from '../scan/options';
import { advancePosition, FIRST_POSITION, RELATIVE_START } from '../text/position';
import type { MeantEnd } from '../scan/scan-state';
import { Scanner } from '../scan/scanner';
import { SegmentScanner, type SegmentSetup } from '../scan/segments/segment-scanner';
import {
  type GrowingText,
  type KnownSegment,
  type RangeScanner,
  SEGMENT_BYTES,
  SegmentedReading,
  type SegmentOptions,
  wholeText,
} from '../scan/segments/segmented-reading';
import { packSummary, unpackSummary } from '../scan/segments/summary';
import { type IndexUpdate, NO_ROW, NodeIndex } from './node-index';
import { TEXT_AT_END } from './row-layout';
import { type LongElement, type PlacedSegment, renumberNames, unpackSegment } from './segment';
import { SegmentBuilder } from './segment-builder';

/** 8 GB of rows, which is half of what Electron lets a process have. */
const MAX_ROWS = 500_000_000;

/** The index's share of one scanned range. `summary` is packed already where it comes from an earlier index. */
export interface IndexedRange {
  readonly buffer: ArrayBufferLike;
  readonly summary?: ArrayBufferLike;
}

export interface IndexOptions extends SegmentOptions<IndexedRange> {
  /** The index may become the `previous` of another. That takes a little longer to build. */
  readonly isReusable?: boolean;
  /** The index of an earlier version, read with the same options, and the way from its text to this one. */
  readonly previous?: { readonly index: IndexUpdate; readonly mapping: OffsetMap };
  /** Where unclosed elements end, by their starts, in place of what recovery would choose. */
  readonly meantEndOf?: (start: number) => MeantEnd | undefined;
}

/** Builds a document's index, which can be shown while it grows. */
export class IndexBuilder {
  /** What has been built so far, for this thread. */
  readonly index = new NodeIndex();
  private readonly scanner: Scanner;
  private readonly builder: SegmentBuilder;
  private readonly reading: SegmentedReading<IndexedRange>;
  private readonly meantEnds = new Map<number, MeantEnd>();
  private readonly meantEndOf: (start: number) => MeantEnd | undefined;
  /** The elements that are open at the end of the last finished segment, the document first. */
  private readonly open: LongElement[] = [];
  private readonly unsent = {
    segments: [] as PlacedSegment[],
    longElements: [] as LongElement[],
    rowsWithoutText: [] as number[],
  };
  private namesSent = 0;
  private rowsSent = 0;
  private revision = 0;
  private dtdSent: Dtd | undefined;
  private isComplete = false;

  constructor(
    private readonly text: GrowingText,
    parseOptions: ParseOptions = {},
    private readonly options: IndexOptions = {},
  ) {
    const { meantEnds } = this;
    this.meantEndOf = options.meantEndOf ?? ((start) => meantEnds.get(start));
    const names = options.previous?.index.names;
    this.scanner = new Scanner({ ...parseOptions, meantEnds, names });
    const closeUnclosed = (offset: number): void => this.closeUnclosed(offset);
    this.builder = new SegmentBuilder(this.scanner, { meantEndOf: this.meantEndOf, closeUnclosed });
    this.builder.addDocumentRow();
    this.reading = new SegmentedReading<IndexedRange>(
      this.scanner,
      text,
      {
        rangeScanner: (setup) => rangeIndexer(setup, text.source),
        knownSegments: () => this.knownSegments(),
        renumber: ({ buffer }, numbers) => renumberNames(buffer, numbers),
        addBatch: () => this.addBatch(),
        addSegment: ({ summary, product }, start) => {
          this.finishSegment(start);
          this.addSegment(product.buffer, product.summary ?? packSummary(summary));
          this.builder.begin(this.index.reached);
        },
      },
      options,
    );
  }

  *run(): Job<Findings> {
    const { scanner, open } = this;
    const { threads, isReusable, segmentBytes } = this.options;
    const isSegmented = threads !== undefined || isReusable === true || segmentBytes !== undefined;
    this.builder.findsRuns = isSegmented;
    for (const progress of isSegmented ? this.reading.run() : this.reading.readAlone()) {
      if (this.index.rowCount > MAX_ROWS && !scanner.isDone) {
        const what = `there are more than ${grouped(MAX_ROWS)} nodes, which is the limit for a tree`;
        scanner.abort(beyondReach(what, scanner.offset, scanner.offset));
      }
      yield progress;
    }
    const end = this.finishSegment(this.reading.position);
    while (open.length > 0) {
      this.close(end.offset, this.index.rowCount, this.builder.hasText ? TEXT_AT_END : 0);
      this.builder.hasText = false;
    }
    if (scanner.stoppedEarly) yield* this.countUnscannedLines();
    this.isComplete = true;
    this.applyHere({ firstName: 0, names: scanner.usedNames(), dtd: scanner.dtd, complete: true });
    return this.findings();
  }

  findings(): Findings {
    return this.scanner.findings();
  }

  /** All that has changed since the last update. Call it between the steps of `run`, or after them. */
  takeUpdate(): IndexUpdate {
    const { scanner, unsent, isComplete: complete, index } = this;
    if (!scanner.isDone) this.finishSegment(this.reading.position);
    const firstName = complete ? 0 : this.namesSent;
    const names = complete ? index.names : scanner.names.slice(firstName);
    this.namesSent = scanner.names.length;
    // External entities gain their text as they are met, so the last update has the DTD again.
    const hasNewDtd = complete || scanner.dtd !== this.dtdSent || index.rowCount < 4;
    this.dtdSent = scanner.dtd;
    this.rowsSent = index.rowCount;
    return {
      segments: unsent.segments.splice(0),
      longElements: unsent.longElements.splice(0),
      rowsWithoutText: unsent.rowsWithoutText.splice(0),
      ...{ firstName, names, dtd: hasNewDtd ? scanner.dtd : undefined },
      ...{ complete, revision: this.revision },
    };
  }

  private addBatch(): void {
    const { scanner, builder } = this;
    builder.addBatch();
    this.meantEnds.clear();
    if (scanner.offset - builder.start.offset >= (this.options.segmentBytes ?? SEGMENT_BYTES))
      this.finishSegment(scanner.locate(scanner.offset));
  }

  /** Ends the segment that the scanner has been reading itself, if it holds anything. */
  private finishSegment(end: Position): Position {
    const { builder } = this;
    if (end.offset > builder.start.offset || builder.rowCount > 0)
      this.addSegment(builder.finish(end), undefined);
    return end;
  }

  private addSegment(buffer: ArrayBufferLike, summary: ArrayBufferLike | undefined): void {
    const { index, open, builder } = this;
    const { rowCount: firstRow, bytesIndexed: offset } = index;
    const { closes, opens, hasTextAtEnd, endsInText } = unpackSegment(buffer);
    this.applyHere({ segments: [{ buffer, parent: open.at(-1)?.row ?? NO_ROW, summary }] });
    for (let at = 0; at < closes.length; at += 3)
      this.close(offset + closes[at], firstRow + closes[at + 1], closes[at + 2]);
    for (const row of opens) {
      const parent = open.at(-1)?.row ?? NO_ROW;
      open.push({ row: firstRow + row, parent, end: 0, size: 0, flags: 0 });
      this.applyHere({ longElements: open.slice(-1) });
    }
    builder.hasText = hasTextAtEnd === 1;
    builder.isInText = endsInText === 1;
  }

  /** Ends the innermost long element before the row `next`. */
  private close(end: number, next: number, flags: number): void {
    const element = this.open.pop();
    if (element)
      this.applyHere({ longElements: [{ ...element, end, size: next - element.row, flags }] });
  }

  /** As in SegmentBuilder, but for an element whose row is in a finished segment. */
  private closeUnclosed(offset: number): void {
    const { index, builder, open } = this;
    builder.markLines(offset);
    this.finishSegment(this.scanner.locate(offset));
    const meant = this.meantEndOf(index.start(open[open.length - 1].row));
    const next = meant ? index.rowBefore(meant.offset - 1) + 1 : index.rowCount;
    if (!meant || next === index.rowCount) {
      this.close(offset, next, builder.hasText ? TEXT_AT_END : 0);
      builder.hasText = false;
      return;
    }
    const takesText = meant.holdsText && index.hasTextBefore(next);
    if (takesText) this.applyHere({ rowsWithoutText: [next] });
    if (next < this.rowsSent) this.revision++;
    this.close(meant.offset, next, takesText ? TEXT_AT_END : 0);
  }

  /** Changes this thread's index, and keeps the change for the next update. */
  private applyHere(change: Partial<IndexUpdate>): void {
    const { unsent, revision } = this;
    const { segments = [], longElements = [], rowsWithoutText = [] } = change;
    unsent.segments.push(...segments);
    unsent.longElements.push(...longElements);
    unsent.rowsWithoutText.push(...rowsWithoutText);
    const lists = { segments, longElements, rowsWithoutText };
    const rest = { firstName: 0, names: [], dtd: undefined, complete: false, revision };
    this.index.apply({ ...lists, ...rest, ...change });
  }

  /** A limit or a file of another type has ended the tree, but the source is shown to its end. */
  private *countUnscannedLines(): Job<void> {
    const { builder, text } = this;
    let reached = this.index.reached;
    let waiting: Uint8Array = new Uint8Array(0);
    for (let isLast = false; !isLast;) {
      const from = reached.offset + waiting.length;
      text.reach(from + SEGMENT_BYTES);
      const [chunk] = chunksOf(text.source, from, Math.max(from, text.source.size));
      isLast = !chunk;
      let bytes = isLast ? waiting : concatenate([waiting, chunk]);
      // The last byte waits, since it may be the CR of a CR LF.
      while (bytes.length > (isLast ? 0 : 1)) {
        if (reached.offset === builder.nextLineMark) builder.addLineMark(reached);
        const count = Math.min(
          bytes.length - (isLast ? 0 : 1),
          builder.nextLineMark - reached.offset,
        );
        reached = advancePosition(reached, bytes, count);
        bytes = bytes.subarray(count);
      }
      waiting = bytes;
      this.finishSegment(reached);
      yield { done: reached.offset, total: text.source.size };
    }
  }

  /** The segments of the previous index that no change has come near. */
  private knownSegments(): KnownSegment<IndexedRange>[] {
    const { previous } = this.options;
    if (!previous || !isSameDtd(previous.index.dtd, this.scanner.dtd)) return [];
    const { index, mapping } = previous;
    const known: KnownSegment<IndexedRange>[] = [];
    let end = FIRST_POSITION.offset;
    for (const { buffer, summary: packed } of index.segments) {
      const start = end;
      const { length, readAhead } = unpackSegment(buffer);
      end += length;
      if (!packed || mapping.touches({ from: start - MAX_REPEAT_BYTES, to: end + readAhead }))
        continue;
      const from = mapping.map(start);
      const load: KnownSegment<IndexedRange>['load'] = () => ({
        summary: unpackSummary(packed),
        product: { buffer, summary: packed },
      });
      known.push({ from, to: from + length, load });
    }
    return known;
  }
}

function isSameDtd(one: Dtd | undefined, other: Dtd): boolean {
  const spelt = (dtd: Dtd | undefined): string =>
    JSON.stringify(dtd, (_, value: unknown) => (value instanceof Map ? [...value] : value));
  return spelt(one) === spelt(other);
}

/** Makes a segment of the index from each range that it is given. Each thread has one. */
export function rangeIndexer(setup: SegmentSetup, source: ByteSource): RangeScanner<IndexedRange> {
  const segments = new SegmentScanner(setup, source);
  const builder = new SegmentBuilder(segments.scanner);
  const restart = (offset: number): void => {
    builder.begin({ ...RELATIVE_START, offset });
    builder.hasText = builder.isInText = false;
  };
  const consumer = { restart, addBatch: () => builder.addBatch() };
  return (range) =>
    segments.scan(range, consumer, ({ end, readTo }) => ({ buffer: builder.finish(end, readTo) }));
}

/** Indexes a whole source. */
export function* buildIndex(
  source: ByteSource,
  parseOptions: ParseOptions = {},
  options: IndexOptions = {},
): Job<{ index: NodeIndex; findings: Findings }> {
  const builder = new IndexBuilder(wholeText(source), parseOptions, options);
  const findings = yield* builder.run();
  return { index: builder.index, findings };
}
