import { type ByteSource, CHUNK_BYTES, chunksOf } from '../text/byte-source';
import type { Diagnostic, Findings, Position } from '../diagnostics/diagnostic';
import type { Fault } from '../diagnostics/fault';
import { DiagnosticLog } from '../diagnostics/log';
import type { Job } from '../job';
import { GREATER_THAN, LESS_THAN } from '../text/ascii';
import { readConstruct } from './constructs/construct';
import { abandonElements } from './constructs/element-stack';
import type { Dtd } from './dtd/dtd';
import type { ContentScanner, EntityChecker } from './dtd/entity-checker';
import { NEED_MORE } from './input';
import { adoptBindings } from './kernel/bindings';
import type { Kernel } from './kernel/kernel';
import { TEXT_PIECE_BYTES } from './kernel/layout';
import { beyondReach, StopReading } from './limit';
import { checkMicroXml } from './microxml';
import { findBadCharacters } from './recovery/bad-characters';
import { htmlPageFault } from './recovery/file-type';
import { finishDocument } from './recovery/truncation';
import { type ScanOptions, ScanState } from './scan-state';
import { BATCH_TOKENS, type Tape } from './tape';
import { END_TAG, KIND_MASK, START_TAG, TEXT } from './token-kinds';

/** A tag, comment or CDATA section must fit the window whole, and addresses stay below 2 GB. */
const MAX_CONSTRUCT_BYTES = 1e9;
const MAX_RETRY_STEP_BYTES = 128 << 20;
/** Up to this size an unfinished construct is tried again on every write, so nothing waits. */
const EAGER_RETRY_BYTES = 1024;
/** How far the kernel may look for a closing mark once one is known to be missing. */
const SHORT_REACH_BYTES = 4096;

/**
 * Turns UTF-8 into tokens on a tape, and faults into diagnostics. Call `write` or `end`, then
 * `scan` until it returns false, reading the tape after each call that returns true.
 */
export class Scanner {
  readonly tape: Tape;
  /**
   * The kernel, for a program that reads the tape. Once `scan` has ended, another scanner may
   * reuse it.
   */
  readonly kernel: Kernel;
  /** The address of that program's notes on each level of nesting. */
  readonly levels: number;
  /** Where the next token starts. */
  offset = 0;
  /** True once no more tokens will come. */
  isDone = false;
  stoppedEarly = false;
  /** Scanning pauses at the first end of a token from this offset on. */
  pauseAt = Infinity;
  /** Whether the last token is a start tag or an end tag. */
  isAfterTag = false;
  /** The start of the latest construct that the careful path began to read. */
  constructStart = 0;
  /** These two are for the code of this folder alone. */
  readonly state: ScanState;
  readonly log: DiagnosticLog;
  private readonly usesKernel: boolean;
  /** No character before this offset is bad, apart from those already reported. */
  private cleanEnd = 0;
  private nextInputFault = 0;
  private retryAt = 0;
  private lastChunkBytes = 0;
  private isReleased = false;
  /** The start of a construct whose faults wait for more input, which may show their cause. */
  private unsettled: number | undefined;

  constructor(private readonly options: ScanOptions = {}) {
    const state = new ScanState(options, Scanner.entityScanner);
    this.state = state;
    this.tape = state.tape;
    this.kernel = state.kernel;
    this.levels = state.levels;
    this.usesKernel = !options.withoutKernel && !options.microxml;
    const locate = (offset: number): Position => state.window.locate(offset);
    this.log = new DiagnosticLog(locate, state.limits.maxDiagnostics, options.onDiagnostic);
  }

  private static readonly entityScanner =
    (outer: ScanState): ContentScanner =>
    (text) => {
      const { dtd: fragmentOf, entities, limits } = outer;
      const inner = new Scanner({
        fragmentOf,
        entities,
        strict: true,
        limits: { ...limits, maxEntityExpansion: Infinity },
      });
      let isText = true;
      const look = (): void => {
        for (let token = 0; token < inner.tape.length; token++) {
          isText &&= (inner.tape.type(token) & KIND_MASK) === TEXT;
        }
      };
      inner.feed(text, look);
      inner.finish(look);
      const problem = inner.firstError ?? inner.findings().diagnostics.at(0);
      const { expandedBytes, unboundPrefixes } = inner.state;
      return { size: expandedBytes, isText, freePrefixes: [...unboundPrefixes], problem };
    };

  /** The bytes that the tape's indexes refer to. */
  get bytes(): Uint8Array {
    return this.state.window.bytes;
  }

  /** Added to an index into `bytes`, gives the offset in the document. */
  get base(): number {
    return this.state.window.base;
  }

  /** By the name numbers on the tape. */
  get names(): readonly string[] {
    return this.state.names.names;
  }

  /** The same, with the empty name in place of any that the document has not used. */
  usedNames(): string[] {
    return this.names.map((name) => (this.state.elements.hasSeen(name) ? name : ''));
  }

  /** True while the last construct's faults wait for more input. */
  get isSettling(): boolean {
    return this.unsettled !== undefined;
  }

  get nextInputFaultOffset(): number {
    return this.options.inputFaults?.[this.nextInputFault]?.offset ?? Infinity;
  }

  get dtd(): Dtd {
    return this.state.dtd;
  }

  get entities(): EntityChecker {
    return this.state.entities;
  }

  get errorCount(): number {
    return this.log.errorCount;
  }

  get firstError(): Diagnostic | undefined {
    return this.log.firstError;
  }

  /** For an offset within the latest batch. */
  locate(offset: number): Position {
    return this.state.window.locate(offset);
  }

  findings(): Findings {
    return this.log.findings(this.stoppedEarly);
  }

  /** Adds a fault that the reader of the tape has found. */
  report(fault: Fault): void {
    this.log.add(fault);
  }

  /** Ends the reading between two batches, for a limit of the reader's own. */
  abort(reason: StopReading): void {
    this.log.add(reason.fault);
    this.isDone = this.stoppedEarly = true;
  }

  /** For a reader that wants no more, so that the kernel can serve the next scanner. */
  abandon(): void {
    this.isDone = true;
    this.scan();
  }

  /** What was written but not scanned. */
  unread(): Uint8Array {
    const { bytes, base, end } = this.state.window;
    return bytes.subarray(this.offset - base, end - base);
  }

  write(chunk: Uint8Array): void {
    if (this.isDone) return;
    this.makeRoom();
    this.state.window.append(chunk);
    this.lastChunkBytes = chunk.length;
  }

  /** Writes up to `count` of the next bytes of the document, and returns how many there were. */
  readFrom(source: ByteSource, count: number): number {
    if (this.isDone || this.state.window.ended) return 0;
    this.makeRoom();
    return (this.lastChunkBytes = this.state.window.appendFrom(source, count));
  }

  /** Makes the state independent of the bytes in the window, so that those can be dropped. */
  settleState(): void {
    adoptBindings(this.state);
    this.state.elements.describe();
  }

  /** Goes on at `offset`. The next bytes to be written are those from `windowStart`, at or before it. */
  jumpTo(offset: number, windowStart: Position): void {
    this.state.window.restart(windowStart);
    this.offset = this.cleanEnd = this.constructStart = offset;
    this.retryAt = offset + 1;
    this.unsettled = undefined;
  }

  private makeRoom(): void {
    const { window } = this.state;
    if (window.ended) throw new Error('The input has already ended');
    if (this.unsettled !== undefined || window.end < this.offset) return;
    if (!window.isWorthSliding(this.offset)) return;
    this.settleState();
    window.slideTo(this.offset);
  }

  end(): void {
    this.state.window.ended = true;
  }

  /** Fills the tape with the next batch. False means that input is needed, or all is done. */
  scan(): boolean {
    if (this.isDone) {
      if (!this.isReleased) this.state.kernel.release();
      this.isReleased = true;
      return false;
    }
    const { tape } = this;
    tape.truncate(0);
    let canGoOn = true;
    while (canGoOn && tape.length < BATCH_TOKENS) canGoOn = this.advance();
    const last = tape.length - 1;
    if (last < 0) return this.isDone && this.scan();
    const kind = tape.type(last) & KIND_MASK;
    this.isAfterTag = (kind === START_TAG || kind === END_TAG) && tape.end(last) > tape.start(last);
    return true;
  }

  /** Writes a block of any size, and calls `onBatch` each time the tape has been filled. */
  feed(block: Uint8Array, onBatch?: () => void): void {
    for (let from = 0; from < block.length && !this.isDone; from += CHUNK_BYTES) {
      this.write(block.subarray(from, from + CHUNK_BYTES));
      while (this.scan()) onBatch?.();
    }
  }

  finish(onBatch?: () => void): Findings {
    this.end();
    while (this.scan()) onBatch?.();
    return this.findings();
  }

  *readAll(source: ByteSource, onBatch?: () => void): Job<Findings> {
    for (const chunk of chunksOf(source)) {
      this.feed(chunk, onBatch);
      if (this.isDone) break;
      yield { done: this.offset, total: source.size };
    }
    return this.finish(onBatch);
  }

  /** Lets the kernel run as far as it will, then reads one construct carefully. */
  private advance(): boolean {
    const { state } = this;
    const { window, kernel } = state;
    const { base } = window;
    if (!window.ended && window.end < this.retryAt) return false;
    if (this.unsettled !== undefined) return this.settle(this.unsettled);
    if (this.offset >= this.pauseAt) return false;
    const unchecked = Math.max(this.offset, this.cleanEnd);
    const { findBadCharacter, findBadCharacter11 } = kernel.call;
    const findBad = state.dtd.isVersion11 ? findBadCharacter11 : findBadCharacter;
    this.cleanEnd = base + findBad(unchecked - base, window.end - base);

    const isInContent = state.elements.depth > 0 || state.outerLevels !== undefined;
    if (this.usesKernel && isInContent && !state.dtd.omitsEndTags) {
      const reach = state.absentMarks.size > 0 ? this.offset + SHORT_REACH_BYTES : Infinity;
      const limit = Math.min(this.cleanEnd, this.nextInputFaultOffset, reach, this.pauseAt);
      this.offset = base + this.runKernel(this.offset - base, Math.max(this.offset, limit) - base);
      if (this.tape.length >= BATCH_TOKENS || this.offset >= this.pauseAt) return false;
      if (this.isInUnfinishedConstruct()) return false;
    }
    return (this.offset < window.end || window.ended) && this.readCarefully();
  }

  private runKernel(from: number, end: number): number {
    const { call } = this.kernel;
    for (let at = from; ;) {
      const stop = call.scan(at, end);
      at = this.tape.length < BATCH_TOKENS ? call.scanRare(stop, end) : stop;
      if (at === stop) return at;
    }
  }

  /** Spares the careful path a walk to the end of a large chunk, only to find that it must wait. */
  private isInUnfinishedConstruct(): boolean {
    const { ended, end } = this.state.window;
    const pending = end - this.offset;
    if (ended || Math.max(pending, this.lastChunkBytes) < EAGER_RETRY_BYTES) return false;
    const unread = this.unread();
    const closingByte = unread[0] === LESS_THAN ? GREATER_THAN : LESS_THAN;
    if (pending > TEXT_PIECE_BYTES || unread.includes(closingByte)) return false;
    this.waitForMore();
    return true;
  }

  private readCarefully(): boolean {
    const { state, tape, offset: from } = this;
    const { expandedBytes, searchedBytes, window } = state;
    const { isVersion11 } = state.dtd;
    const tokensBefore = tape.length;
    this.constructStart = from;
    adoptBindings(state);
    try {
      if (from < window.end) this.offset = readConstruct(state, from);
      else this.finishInput();
    } catch (error) {
      state.faults.length = 0;
      state.expandedBytes = expandedBytes;
      state.searchedBytes = searchedBytes;
      if (error instanceof StopReading) this.stop(error);
      else if (error === NEED_MORE) this.waitForMore();
      else throw error;
      return false;
    }
    if (this.options.microxml) checkMicroXml(state, tokensBefore);
    this.unsettled = from;
    const canGoOn = this.settle(from);
    // What follows the declaration has so far been checked by the rules of XML 1.0.
    if (state.dtd.isVersion11 !== isVersion11) this.cleanEnd = Math.min(this.cleanEnd, this.offset);
    const hasFailed = this.log.errorCount > 0 || this.unsettled !== undefined;
    if (this.options.strict && hasFailed) tape.truncate(tokensBefore);
    return canGoOn;
  }

  /** Logs the faults of the construct that was read last, once it is known what caused them. */
  private settle(from: number): boolean {
    const { state, offset: to } = this;
    const { searchedBytes } = state;
    // The kernel flags a bad sequence up to three bytes after its start.
    const mayHaveBadCharacters = this.cleanEnd - 3 < to;
    try {
      state.causes?.review(from, to, mayHaveBadCharacters);
    } catch (error) {
      if (error !== NEED_MORE) throw error;
      state.searchedBytes = searchedBytes;
      this.waitForMore();
      return false;
    }
    this.unsettled = undefined;
    this.commit(from, mayHaveBadCharacters);
    if (this.options.strict && this.log.errorCount > 0) this.isDone = true;
    if (this.isDone) this.explainAsHtml();
    return !this.isDone;
  }

  private commit(from: number, mayHaveBadCharacters: boolean): void {
    const { state, offset: to } = this;
    this.logCauses();
    const inputFaults = this.options.inputFaults ?? [];
    for (; this.nextInputFault < inputFaults.length; this.nextInputFault++) {
      const fault = inputFaults[this.nextInputFault];
      if (fault.offset >= to && !this.isDone) break;
      const position = state.window.locate(Math.max(from, Math.min(fault.offset, to)));
      this.logUnexplained({ ...fault, from: fault.offset, to: fault.endOffset, position });
    }
    if (mayHaveBadCharacters)
      findBadCharacters(state, from, to, (fault) => this.logUnexplained(fault));
    for (const fault of state.faults) this.logUnexplained(fault);
    while (state.faults.length > 0) state.faults.pop();
  }

  private logCauses(): void {
    const unreported = this.state.causes?.unreported;
    if (unreported?.length) for (const fault of unreported.splice(0)) this.log.add(fault);
  }

  private logUnexplained(fault: Fault): void {
    this.state.outerLevels?.vet(fault);
    if (!this.state.causes?.explains(fault)) this.log.add(fault);
  }

  private waitForMore(): void {
    const { end } = this.state.window;
    const pending = end - this.offset;
    if (pending > MAX_CONSTRUCT_BYTES) {
      const what =
        'this tag, comment or CDATA section is never closed, or is longer than the limit of 1 GB';
      this.stop(beyondReach(what, this.offset, this.offset + 1));
    }
    // Doubling keeps the time linear however small the chunks are.
    this.retryAt =
      end + (pending < EAGER_RETRY_BYTES ? 1 : Math.min(pending, MAX_RETRY_STEP_BYTES));
  }

  private finishInput(): void {
    finishDocument(this.state, this.log.errorCount > 0);
    this.closeAll();
  }

  private stop({ fault }: StopReading): void {
    this.state.requireHistory();
    this.logCauses();
    this.log.add(fault);
    this.stoppedEarly = true;
    if (this.options.strict) this.isDone = true;
    else this.closeAll();
  }

  private closeAll(): void {
    abandonElements(this.state, 0, this.offset);
    this.isDone = true;
  }

  private explainAsHtml(): void {
    const fault = this.log.errorCount > 0 ? htmlPageFault(this.state) : undefined;
    if (fault) this.log.replaceAll(fault);
  }
}
