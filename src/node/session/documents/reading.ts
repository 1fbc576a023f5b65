import type { OffsetMap } from '../../../core/change/mapping';
import { isSigned } from '../../../core/edit/signature';
import type { InputFault } from '../../../core/scan/options';
import { changeTagOf, type FileDependencies } from '../../resources/dependencies';
import { FileError } from '../../file-error';
import { openInput, type Input, type InputOrigin } from '../../resources/input';
import { isCompressed } from '../../resources/resource';
import type { JobAction } from '../../../shared/contract';
import type { DocumentStatus } from '../../../shared/views';
import { RELOAD_FIRST, wouldBeExposed } from '../editing/original';
import { describeFailure } from '../../failure';
import type { IndexedRequest } from '../jobs/indexed';
import type { ParseReport, ParseSettings, PreviousIndex } from '../jobs/parse-job';
import { JobSlot } from '../jobs/job-slot';
import { Queries } from '../queries/queries';
import { DocumentViews } from './document-views';
import { KnownFile } from './known-file';

export interface ReadingRequest {
  readonly origin: InputOrigin;
  readonly encoding: string | undefined;
  readonly settings: ParseSettings;
  readonly version: number;
  /** Read in place of the origin. */
  readonly edited: Input | undefined;
}

export type ReadingStatus = Omit<
  DocumentStatus,
  'id' | 'revision' | 'name' | 'path' | 'options' | 'work' | 'edit' | 'original'
>;

/** The first screen fills at once. Later news, which mostly changes counts, is shown less often. */
const FIRST_PAUSE_MS = 30;
const LAST_PAUSE_MS = 320;

/** One pass over a text: its input, the worker that indexes it, and the views of that index. */
export class Reading {
  readonly input: Input | undefined;
  readonly queries: Queries;
  /** Settles when `state` is final. */
  ended: Promise<void> = Promise.resolve();
  state: DocumentStatus['state'] = 'reading';
  disk: DocumentStatus['disk'] = 'same';
  stale = false;
  isSigned = false;
  inputFaults: readonly InputFault[] = [];
  /** The file that was read, once it has been read to its end. */
  known: KnownFile | undefined;
  wouldBeExposed = false;
  /** The DTDs, entities and catalogs that the parser read. */
  dependencies: FileDependencies = new Map();
  /** Workers, other than the parser's, that are reading the input. */
  private readonly readers = new Set<Promise<unknown>>();
  private isClosed = false;
  private readonly views: DocumentViews | undefined;
  private readonly parser = new JobSlot({ onChange: () => this.showProgress() });
  private progressDueAt = 0;
  private progressPause = FIRST_PAUSE_MS / 2;
  private failure: string | undefined;
  private lines: Pick<DocumentStatus, 'lineCount' | 'lineEnds'> = {
    lineCount: 0,
    lineEnds: undefined,
  };

  constructor(
    readonly request: ReadingRequest,
    private readonly onChange: () => void,
    previous?: PreviousIndex,
  ) {
    try {
      this.input = request.edited ?? this.openInput();
      this.views = new DocumentViews(this.input.source, request.version);
      this.parse(this.input, this.views, previous);
    } catch (error) {
      this.fail(describeFailure(error));
    }
    const { input, views } = this;
    const host = {
      whenRead: () => this.whenRead(),
      readSoFar: () => this.readSoFar(),
      whenEnded: () => this.ended,
      isReading: () => this.state === 'reading',
      bytesRead: () => views?.sourceBytes ?? 0,
      holdFor: this.holdFor,
      onChange,
    };
    this.queries = new Queries(host, input && views && { input, views });
  }

  private readonly holdFor = (work: Promise<unknown>): void => {
    const settled: Promise<unknown> = Promise.allSettled([work]).then(() =>
      this.readers.delete(settled),
    );
    this.readers.add(settled);
  };

  /** What a worker needs to query the document, once reading has ended for whatever reason. */
  async whenRead(): Promise<IndexedRequest | undefined> {
    await this.ended;
    return this.readSoFar();
  }

  private readSoFar(): IndexedRequest | undefined {
    const snapshot = this.isClosed ? undefined : this.view(({ index }) => index.snapshot());
    const { input, request } = this;
    return (
      input && snapshot && { descriptor: input.descriptor, settings: request.settings, snapshot }
    );
  }

  get fraction(): number {
    return this.parser.status?.fraction ?? 1;
  }

  /** Goes on where the user was in the reading of an earlier version. */
  takeOver(former: Reading, map: OffsetMap | undefined): void {
    const [before, after] = [former.views, this.views];
    if (!before || !after || after.index.count === 0) return;
    const follow = (row: number): number | undefined => {
      const start = map?.follow(before.index.start(row));
      const found = start === undefined ? 0 : after.index.rowBefore(start);
      return found > 0 && after.index.start(found) === start ? found : undefined;
    };
    after.takeOver(before, follow);
    this.queries.takeOver(former.queries, follow);
  }

  openInput(): Input {
    return openInput(this.request.origin, { encoding: this.request.encoding, shared: true });
  }

  /** Gives what `read` finds, unless the file's bytes no longer match the index. */
  view<Value>(read: (views: DocumentViews) => Value): Value | undefined {
    if (!this.views?.findings || this.stale) return undefined;
    try {
      const value = read(this.views);
      // Checked after reading, so that a write during the read is caught too.
      return this.checkDisk() ? value : undefined;
    } catch (error) {
      if (this.checkDisk()) throw error;
      return undefined;
    }
  }

  /** Returns whether the index still describes the bytes that are read. */
  checkDisk(): boolean {
    if (!this.input || this.stale) return false;
    const state = this.input.diskState();
    const disk = state === 'same' ? 'same' : state === 'vanished' ? 'missing' : 'changed';
    this.stale = state === 'changed' || state === 'shrunk';
    if (this.stale) {
      this.parser.control('cancel');
      this.queries.cancel();
    }
    if (disk !== this.disk || this.stale) {
      this.disk = disk;
      this.onChange();
    }
    return !this.stale;
  }

  /** Throws unless a new input would hold the bytes that are on screen. */
  requireUnchanged(): void {
    this.checkDisk();
    if (this.disk === 'same') return;
    throw new FileError('changed', RELOAD_FIRST);
  }

  control(action: JobAction): void {
    this.parser.control(action);
    this.onChange();
  }

  /** Called only when the figures are about to be shown, since counting lines reads the file. */
  status(): ReadingStatus {
    const { input, views } = this;
    this.lines =
      this.view(({ reader: { lines } }) => ({
        lineCount: lines.lineCount,
        lineEnds: lines.lineEnds === 'none' ? undefined : lines.lineEnds,
      })) ?? this.lines;
    const findings = views?.findings;
    const { state, failure, disk, stale } = this;
    return {
      ...this.lines,
      ...this.queries.status,
      state,
      failure,
      disk,
      stale,
      reading: this.parser.status,
      fileBytes: input?.fileSize ?? input?.source.size ?? 0,
      sourceBytes: views?.sourceBytes ?? 0,
      encoding: findings && input?.form.encoding,
      compressed: isCompressed(input?.resource.layers ?? []),
      elementCount: views?.index.elementCount ?? 0,
      errorCount: findings?.errorCount ?? 0,
      warningCount: findings?.warningCount ?? 0,
      listedProblems: views?.problems.diagnostics.length ?? 0,
      stoppedEarly: findings?.stoppedEarly ?? false,
    };
  }

  fail(message: string): void {
    if (this.state === 'failed') return;
    this.state = 'failed';
    this.failure = message;
    this.parser.control('cancel');
    this.onChange();
  }

  /** Resolves when no worker is reading the input any more. */
  async stop(): Promise<void> {
    this.isClosed = true;
    this.known?.release();
    this.parser.control('cancel');
    this.queries.cancel();
    await Promise.all([this.ended, ...this.readers]);
  }

  private showProgress(): void {
    if (performance.now() < this.progressDueAt && !this.parser.status?.paused) return;
    this.progressDueAt = performance.now() + this.progressPause;
    this.progressPause = Math.min(2 * this.progressPause, LAST_PAUSE_MS);
    this.onChange();
  }

  private parse(input: Input, views: DocumentViews, previous?: PreviousIndex): void {
    const { descriptor } = input;
    const file = descriptor.edits ? undefined : input.resource.file;
    const tag = file ? changeTagOf(file.path) : undefined;
    const onReport = (report: ParseReport): void => {
      try {
        views.apply(report);
      } catch (error) {
        this.fail(describeFailure(error));
      }
    };
    const request = { descriptor, settings: this.request.settings, previous };
    const parsing = this.parser.run('parse', request, { onReport });
    // The first rows are shown as soon as they come.
    this.progressDueAt = 0;
    this.ended = parsing.then((outcome) => {
      if (outcome.type === 'done' && !this.isClosed) {
        const { faults, checksums, dependencies } = outcome.result;
        this.inputFaults = faults;
        this.dependencies = dependencies;
        if (file) {
          this.known = new KnownFile(file.path, file.stamp, tag, checksums);
          if (!checksums) this.known.sumInBackground(input, this.holdFor);
          this.wouldBeExposed = wouldBeExposed(input);
        }
        this.isSigned = this.view(({ reader }) => isSigned(reader)) ?? false;
      }
      if (outcome.type === 'failed') this.fail(outcome.message);
      else if (this.state === 'reading')
        this.state = outcome.type === 'done' ? 'ready' : 'cancelled';
      this.onChange();
    });
  }
}
