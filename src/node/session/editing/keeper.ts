import { sizeOf } from '../../../core/change/piece-table';
import { PositionMap } from '../../../core/change/position-map';
import { finish, type Job } from '../../../core/job';
import { runJob } from '../../jobs/run-job';
import type { Draft } from './draft';
import { digestOf, type RecoveryStore, type Unsaved } from './recovery-store';

const DELAY_MS = 300;
/** Keeping takes at most about a tenth of the time, however much has changed. */
const REST_FACTOR = 10;

interface Kept {
  readonly name: string;
  readonly options: { readonly encoding?: string };
  readonly draft: Draft | undefined;
  changed(): void;
}

/** Keeps one document's unsaved edits in the recovery store, a moment behind the typing. */
export class Keeper {
  /** The store could not bring back the present text. */
  hasFailed = false;
  key: string;
  private timer: NodeJS.Timeout | undefined;
  private work: Promise<void> = Promise.resolve();
  private running: AbortController | undefined;
  private delay = DELAY_MS;

  constructor(
    private readonly store: RecoveryStore,
    private readonly document: Kept,
  ) {
    this.key = store.newKey();
  }

  schedule(): void {
    this.timer ??= setTimeout(() => void this.flush(), this.delay);
  }

  /** Brings the store up to date. A document without edits has no record. */
  flush(): Promise<void> {
    this.stopTimer();
    return (this.work = this.work.then(() => this.keepInSlices()));
  }

  /** The same without a pause, for when the process is about to be ended. Returns whether it could. */
  flushForShutdown(): boolean {
    this.stopTimer();
    // It holds an earlier version, which must not land on top of this one.
    this.running?.abort();
    this.setFailed(!finish(this.keep(true)));
    return !this.hasFailed;
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async keepInSlices(): Promise<void> {
    const { signal } = (this.running = new AbortController());
    const { draft } = this.document;
    // Just after a save, the checksums that the record needs may still be on their way.
    if (draft?.isModified) await draft.known?.work;
    const start = performance.now();
    const isKept = await runJob(this.keep(false), { signal }).catch(() => false);
    this.delay = Math.max(DELAY_MS, REST_FACTOR * (performance.now() - start));
    if (!signal.aborted) this.setFailed(!isKept);
  }

  private *keep(isLast: boolean): Job<boolean> {
    const { store, key } = this;
    const { draft } = this.document;
    if (!draft?.isModified) {
      store.forget(key);
      return true;
    }
    try {
      return yield* store.keep(key, { ...this.unsaved(draft), isLast });
    } catch {
      return false;
    }
  }

  private setFailed(hasFailed: boolean): void {
    if (hasFailed === this.hasFailed) return;
    this.hasFailed = hasFailed;
    this.document.changed();
  }

  private unsaved({ known, saved, table, source, disk, base }: Draft): Unsaved {
    const { name, options } = this.document;
    if (!known?.stamp || !saved) return { name, source, base: undefined };
    const file = {
      path: known.path,
      size: known.stamp.size,
      mtimeMs: known.stamp.mtimeMs,
      digest: known.checksums && digestOf(known.checksums),
      encoding: base.isFile ? options.encoding : base.form.encoding,
      sourceBytes: sizeOf(saved),
    };
    const map = PositionMap.between(saved, table);
    return { name, source, base: { file, map, hasChanged: disk !== 'same' } };
  }
}
