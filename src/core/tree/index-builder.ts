import { type ByteSource, CHUNK_BYTES, chunksOf } from '../collections/byte-source';
import { PAGE_BITS, ROW_MASK, TableWriter } from '../collections/shared-table';
import type { Findings } from '../diagnostics/diagnostic';
import { grouped } from '../diagnostics/wording';
import type { Job } from '../job';
import type { Dtd } from '../parse/dtd/dtd';
import { beyondReach } from '../parse/limit';
import type { ParseOptions } from '../parse/options';
import { Scanner } from '../parse/scanner';
import type { MeantEnd } from '../parse/scan-state';
import * as kinds from '../parse/token-kinds';
import { EarlyEnds } from './early-ends';
import * as format from './index-format';
import { LineMarker } from './line-marker';
import { NodeIndex } from './node-index';
import { type GrowingIndex, RowRuns } from './row-runs';

const { BLOCK_MASK, HAS_END_TAG, TEXT_AT_END, TEXT_BEFORE } = format;
const { FOUR_GB, LENGTH, PACKED, ROW_COLUMNS, SIZE, START } = format;
/** 8 GB of rows, which is half of what Electron lets a process have. */
const MAX_ROWS = 500_000_000;

const packedKind = (kind: format.NodeKind): number =>
  format.NODE_KINDS.indexOf(kind) << format.KIND_SHIFT;
const ELEMENT = packedKind('element');
const OTHER_ROWS = new Map([
  [kinds.COMMENT, packedKind('comment')],
  [kinds.INSTRUCTION, packedKind('processingInstruction')],
  [kinds.DOCTYPE, packedKind('doctype')],
  [kinds.DECLARATION, packedKind('declaration')],
]);

/** Builds the node index of a document that arrives in blocks of UTF-8. */
export class IndexBuilder implements GrowingIndex {
  private readonly scanner: Scanner;
  private readonly runs: RowRuns;
  readonly rows = new TableWriter(Uint32Array, ROW_COLUMNS);
  readonly blockParents = new TableWriter(Uint32Array, 1);
  private readonly tokenMarks = new TableWriter(Float64Array, 2);
  private readonly irregular = new TableWriter(Float64Array, 3);
  private readonly lines = new LineMarker();
  private readonly longEnds = new Map<number, number>();
  private readonly meantEnds = new Map<number, MeantEnd>();
  private readonly earlyEnds = new EarlyEnds(this.rows, this.blockParents);
  private rowsPublished = 0;
  readonly open = [0];
  hasText = false;
  elementCount = 0;
  /** The start of the document is token 0. */
  tokenCount = 1;
  private complete = false;
  private namesSent = 0;
  private dtdSent: Dtd | undefined;

  constructor(options: ParseOptions = {}) {
    this.scanner = new Scanner({ ...options, meantEnds: this.meantEnds });
    this.runs = new RowRuns(this.scanner, this);
    this.addRow(packedKind('document'), 0);
  }

  /** True once a limit or a file of another type has ended the tree. Lines are still counted. */
  get stopped(): boolean {
    return this.scanner.stoppedEarly;
  }

  write(block: Uint8Array): void {
    for (let from = 0; from < block.length; from += CHUNK_BYTES) {
      const chunk = block.subarray(from, from + CHUNK_BYTES);
      if (this.stopped) this.lines.countUnscanned(chunk);
      else {
        this.scanner.write(chunk);
        this.drain();
      }
    }
  }

  end(): Findings {
    if (!this.stopped) {
      this.scanner.end();
      this.drain();
    }
    while (this.open.length > 0) this.closeRow(this.scanner.offset, 0);
    this.lines.finish();
    this.tokenCount++;
    this.complete = true;
    return this.findings();
  }

  findings(): Findings {
    return this.scanner.findings();
  }

  takeUpdate(): format.IndexUpdate {
    const { scanner, elementCount, tokenCount, complete } = this;
    const { offset: bytesIndexed, line: lineCount } = this.lines.reached;
    const newNames = scanner.names.slice(this.namesSent);
    this.namesSent += newNames.length;
    // External entities gain their text as they are met, so the last update has the DTD again.
    const dtd =
      complete || scanner.dtd !== this.dtdSent || this.rows.length < 4 ? scanner.dtd : undefined;
    this.dtdSent = scanner.dtd;
    this.rowsPublished = this.rows.length;
    return {
      extent: {
        rowCount: this.rows.length,
        elementCount,
        tokenCount,
        bytesIndexed,
        lineCount,
        complete,
        revision: this.earlyEnds.revision,
      },
      rows: this.rows.takeUpdate(),
      blockParents: this.blockParents.takeUpdate(),
      lineMarks: this.lines.marks.takeUpdate(),
      tokenMarks: this.tokenMarks.takeUpdate(),
      irregular: this.irregular.takeUpdate(),
      newNames,
      longEnds: this.longEnds,
      dtd,
    };
  }

  private drain(): void {
    const { scanner } = this;
    let isScanning = true;
    while (isScanning) {
      isScanning = scanner.scan();
      if (isScanning) this.addBatch();
      if (this.rows.length > MAX_ROWS && !scanner.isDone) {
        const what = `there are more than ${grouped(MAX_ROWS)} nodes, which is the limit for a tree`;
        scanner.abort(beyondReach(what, scanner.offset, scanner.offset));
      }
    }
    this.lines.countScanned(scanner);
    if (this.stopped) this.lines.countUnscanned(scanner.unread());
  }

  private addBatch(): void {
    const { tape, base } = this.scanner;
    const count = tape.length;
    if (tape.end(0) > tape.start(0) && this.elementCount > 0) {
      this.tokenMarks.appendRow(this.tokenCount, base + tape.start(0));
    }
    for (let token = 0; token < count; token++) {
      if (this.elementCount > 0) token = this.runs.add(token);
      if (token < count) this.addToken(token);
    }
    this.tokenCount += count;
    this.earlyEnds.mendBlockParents();
    this.meantEnds.clear();
  }

  private addToken(token: number): void {
    const { tape, base } = this.scanner;
    const type = tape.type(token);
    const kind = type & kinds.KIND_MASK;
    const from = base + tape.start(token);
    const to = base + tape.end(token);
    const otherRow = OTHER_ROWS.get(kind);
    if (kind === kinds.STRAY || type === (kinds.CDATA | kinds.BROKEN))
      this.irregular.appendRow(from, to, type);
    if (kind === kinds.START_TAG) {
      if (this.elementCount++ === 0) this.tokenMarks.appendRow(this.tokenCount + token, from);
      this.open.push(this.addRow(ELEMENT | tape.nameId(token), from));
      if (!(type & kinds.EMPTY)) return;
      this.closeRow(to, 0);
      this.tokenCount++;
    } else if (kind === kinds.END_TAG) {
      if (to > from) this.closeRow(to, HAS_END_TAG);
      else this.closeUnclosed(to);
    } else if (otherRow !== undefined) {
      this.open.push(this.addRow(otherRow | tape.nameId(token), from));
      this.closeRow(to, 0);
    } else if (kind === kinds.STRAY || kind === kinds.BYTE_ORDER_MARK) this.tokenCount--;
    else if (!(type & kinds.BLANK)) this.hasText = true;
  }

  private closeUnclosed(latest: number): void {
    const { open, earlyEnds } = this;
    const [parent, row] = open.slice(-2);
    const meant = this.meantEnds.get(earlyEnds.startOf(row));
    if (meant && earlyEnds.close(row, parent, meant, this.rowsPublished)) open.pop();
    else this.closeRow(latest, 0);
  }

  private addRow(packed: number, start: number): number {
    const row = this.rows.append();
    if ((row & BLOCK_MASK) === 0)
      this.blockParents.set(this.blockParents.append(), 0, this.open[this.open.length - 1]);
    const page = this.rows.pages[row >>> PAGE_BITS];
    const slot = (row & ROW_MASK) * ROW_COLUMNS;
    const high = start < FOUR_GB ? 0 : Math.floor(start / FOUR_GB) << format.HIGH_START_SHIFT;
    page[slot + START] = start;
    page[slot + PACKED] = packed | high | (this.hasText ? TEXT_BEFORE : 0);
    this.hasText = false;
    return row;
  }

  private closeRow(end: number, flags: number): void {
    const row = this.open.pop() ?? 0;
    const page = this.rows.pages[row >>> PAGE_BITS];
    const slot = (row & ROW_MASK) * ROW_COLUMNS;
    const packed = page[slot + PACKED];
    const length = end - page[slot + START] - (packed >>> format.HIGH_START_SHIFT) * FOUR_GB;
    if (length >= format.VERY_LONG) this.longEnds.set(row, end);
    page[slot + PACKED] = packed | flags | (this.hasText ? TEXT_AT_END : 0);
    page[slot + LENGTH] = length < format.VERY_LONG ? length : format.VERY_LONG;
    page[slot + SIZE] = this.rows.length - row;
    this.hasText = false;
  }
}

/** Indexes a whole source on this thread. */
export function* buildIndex(
  source: ByteSource,
  options: ParseOptions = {},
): Job<{ index: NodeIndex; findings: Findings }> {
  const builder = new IndexBuilder(options);
  let done = 0;
  for (const chunk of chunksOf(source)) {
    builder.write(chunk);
    done += chunk.length;
    yield { done, total: source.size };
  }
  const findings = builder.end();
  const index = new NodeIndex();
  index.apply(builder.takeUpdate());
  return { index, findings };
}
