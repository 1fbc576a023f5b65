import { sizeOf } from '../../core/edit/piece-table';
import { PositionMap } from '../../core/edit/position-map';
import { runJob } from '../../node/run-job';
import type { Draft } from './draft';
import type { RecoveryStore, Unsaved } from './recovery-store';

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
  hasFailed = false;
  key: string;
  private timer: NodeJS.Timeout | undefined;
  private work: Promise<void> = Promise.resolve();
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
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.work = this.work.then(() => this.keep()));
  }

  private async keep(): Promise<void> {
    const { store, document, key, hasFailed } = this;
    const { draft } = document;
    const start = performance.now();
    try {
      if (draft?.isModified) this.hasFailed = !(await runJob(store.keep(key, this.unsaved(draft))));
      else {
        store.forget(key);
        this.hasFailed = false;
      }
    } catch {
      this.hasFailed = true;
    }
    this.delay = Math.max(DELAY_MS, REST_FACTOR * (performance.now() - start));
    if (hasFailed !== this.hasFailed) document.changed();
  }

  private unsaved({ file, saved, table, source, disk, base }: Draft): Unsaved {
    const { name, options } = this.document;
    if (!file?.stamp || !saved || disk !== 'same') return { name, source, base: undefined };
    const { size, mtimeMs } = file.stamp;
    const encoding = base.isFile ? options.encoding : base.form.encoding;
    const facts = { path: file.path, size, mtimeMs, encoding, sourceBytes: sizeOf(saved) };
    return { name, source, base: { file: facts, map: PositionMap.between(saved, table) } };
  }
}
