import { MappingChain } from '../../../core/change/mapping';
import { mappingBetween, sizeOf } from '../../../core/change/piece-table';
import { finish, type Job } from '../../../core/job';
import { runJob } from '../../jobs/run-job';
import { JobSlot } from '../jobs/job-slot';
import type { Draft } from '../editing/draft';
import { digestOf, type EditedFile, type RecoveryStore, unsavedOf } from './recovery-store';

const DELAY_MS = 300;
/** Backing up takes at most about a tenth of the time, however much has changed. */
const REST_FACTOR = 10;
/** A record with more than this is written by a worker. */
const MAX_ON_MAIN_THREAD = { splices: 2000, bytes: 4e6 };

interface BackedUp {
  readonly name: string;
  readonly options: { readonly encoding?: string };
  readonly draft: Draft | undefined;
  changed(): void;
}

/** Writes one document's unsaved edits to the recovery store, a moment after each change. */
export class Backup {
  /** The store could not bring back the present text. */
  hasFailed = false;
  key: string;
  private timer: NodeJS.Timeout | undefined;
  private work: Promise<void> = Promise.resolve();
  private running: AbortController | undefined;
  private delay = DELAY_MS;
  private readonly worker = new JobSlot({ onChange: () => undefined });

  constructor(
    private readonly store: RecoveryStore,
    private readonly document: BackedUp,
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
    // A backup that is under way holds an earlier version, which must not replace this one.
    this.running?.abort();
    this.worker.control('cancel');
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
    const large = this.largeDraft();
    const keeping = large ? this.keepOnWorker(large, signal) : runJob(this.keep(false), { signal });
    const isKept = await keeping.catch(() => false);
    this.delay = Math.max(DELAY_MS, REST_FACTOR * (performance.now() - start));
    if (!signal.aborted) this.setFailed(!isKept);
  }

  private largeDraft(): Draft | undefined {
    const { draft } = this.document;
    if (!draft?.isModified) return undefined;
    const base = this.baseOf(draft);
    const chain = new MappingChain(base?.steps);
    if (chain.count > MAX_ON_MAIN_THREAD.splices) return draft;
    const bytes = !base || base.hasChanged ? draft.size : (chain.flatten().inserted.at(-1) ?? 0);
    return bytes > MAX_ON_MAIN_THREAD.bytes ? draft : undefined;
  }

  private keepOnWorker(draft: Draft, signal: AbortSignal): Promise<boolean> {
    const { descriptor } = draft.input();
    const request = { descriptor, name: this.document.name, base: this.baseOf(draft) };
    return this.store.keepThrough(
      this.key,
      async (path, hasWhole) => {
        const outcome = await this.worker.run('keep', { ...request, path, hasWhole });
        return outcome.type === 'done' ? outcome.result : undefined;
      },
      signal,
    );
  }

  private *keep(isLast: boolean): Job<boolean> {
    const { store, key } = this;
    const { draft } = this.document;
    if (!draft?.isModified) {
      store.forget(key);
      return true;
    }
    try {
      const unsaved = unsavedOf(this.document.name, draft.source, this.baseOf(draft));
      return yield* store.keep(key, { ...unsaved, isLast });
    } catch {
      return false;
    }
  }

  private setFailed(hasFailed: boolean): void {
    if (hasFailed === this.hasFailed) return;
    this.hasFailed = hasFailed;
    this.document.changed();
  }

  private baseOf({ known, saved, table, disk, base }: Draft): EditedFile | undefined {
    const { options } = this.document;
    if (!known?.stamp || !saved) return undefined;
    const file = {
      path: known.path,
      size: known.stamp.size,
      mtimeMs: known.stamp.mtimeMs,
      digest: known.checksums && digestOf(known.checksums),
      encoding: base.isFile ? options.encoding : base.form.encoding,
      sourceBytes: sizeOf(saved),
    };
    return { file, steps: mappingBetween(saved, table).steps, hasChanged: disk !== 'same' };
  }
}
