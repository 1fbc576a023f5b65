import { realpathSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { encodeUtf8 } from '../../../core/text/unicode/utf8';
import type { Events } from '../../../shared/contract';
import type { ReadChoices } from '../../../shared/settings';
import type { Recovered, RecoveryStore } from '../recovery/recovery-store';
import { BatchQueue } from './batch-queue';
import { OpenDocument, type DocumentOrigin, type SessionStore } from './open-document';

const DISK_CHECK_MS = 400;
/** Garbage is collected when typing has paused, not between two keys. */
const COLLECT_AFTER_MS = 500;

export type Send = <Name extends keyof Events>(name: Name, payload: Events[Name]) => void;

/** The open documents. Paths come only from the user: a dialog, a drop, an argument, a recent file. */
export class Workspace {
  private readonly documents = new Map<number, OpenDocument>();
  private readonly closing = new Set<Promise<unknown>>();
  /** Edits from before a crash, which the user has yet to restore or discard. */
  readonly recovered: Recovered[];
  private collecting: NodeJS.Timeout | undefined;
  private lastId = 0;
  private pasteCount = 0;
  readonly queue = new BatchQueue<number>((ids) =>
    this.send(
      'batch',
      ids.flatMap((id) => this.documents.get(id)?.news() ?? []),
    ),
  );

  constructor(
    private readonly store: SessionStore,
    readonly recovery: RecoveryStore,
    private readonly send: Send,
  ) {
    this.recovered = recovery.abandoned();
    // Polling sees what file watchers miss: network drives, and a folder that is moved.
    setInterval(() => {
      for (const document of this.documents.values()) document.watchDisk();
    }, DISK_CHECK_MS).unref();
  }

  get(id: number): OpenDocument | undefined {
    return this.documents.get(id);
  }

  get newestId(): number {
    return Math.max(0, ...this.documents.keys());
  }

  get paths(): string[] {
    return [...this.documents.values()].flatMap(({ path }) => path ?? []);
  }

  get hasUnsavedEdits(): boolean {
    return [...this.documents.values()].some(({ isUnsaved }) => isUnsaved);
  }

  /** The documents of a file, by whatever link or spelling they were opened. */
  documentsOf(path: string): OpenDocument[] {
    const real = realPathOf(path);
    return [...this.documents.values()].filter(
      (document) => document.path !== undefined && realPathOf(document.path) === real,
    );
  }

  openPath(path: string): OpenDocument {
    const known = this.documentsOf(path).at(0);
    if (known && !known.reading.input) this.reload(known.id);
    const document = known ?? this.open({ path });
    if (known) this.send('activate', known.id);
    if (document.reading.input) this.store.addRecent(path);
    else this.store.removeRecent(path);
    return document;
  }

  openText(text: string, name = `Pasted ${++this.pasteCount}`): OpenDocument {
    return this.open({ bytes: encodeUtf8(text), name, isDecoded: true });
  }

  reload(id: number, options?: ReadChoices, discard = false): void {
    this.documents.get(id)?.reload(options, discard);
  }

  /** Reads again each document that a limit cut short. */
  applyLimits(): void {
    for (const { id, reading, isOnlyCopy } of this.documents.values()) {
      const { stoppedEarly, errorCount, warningCount, listedProblems, schema } = reading.status();
      const count = errorCount + warningCount + schema.errorCount + schema.warningCount;
      if (!isOnlyCopy && (stoppedEarly || count > listedProblems)) this.reload(id);
    }
  }

  close(id: number, keepsEdits = false): void {
    this.documents.get(id)?.close(keepsEdits);
    this.documents.delete(id);
  }

  /** Closes a tab that the user did not close, and tells the window. */
  dismiss(id: number): void {
    this.close(id);
    this.send('closed', id);
  }

  /** Returns whether all that is unsaved will be offered at the next start. */
  keepForShutdown(): boolean {
    const kept = [...this.documents.values()].map((document) => {
      try {
        return document.keepForShutdown();
      } catch {
        return false;
      }
    });
    return kept.every(Boolean);
  }

  async closeAll(): Promise<void> {
    for (const id of this.documents.keys()) this.close(id, true);
    await Promise.all(this.closing);
  }

  /** Tells a window that has just started, or started again, of every document. */
  announce(): void {
    for (const id of this.documents.keys()) this.queue.mark(id);
    this.queue.release();
  }

  open(origin: DocumentOrigin): OpenDocument {
    const document = new OpenDocument(++this.lastId, origin, {
      store: this.store,
      recovery: this.recovery,
      release: (closed) => this.release(closed),
      onChange: (id) => this.queue.mark(id),
    });
    this.documents.set(document.id, document);
    document.changed();
    return document;
  }

  private release(closed: Promise<unknown>): void {
    this.closing.add(closed);
    void closed.finally(() => {
      this.closing.delete(closed);
      clearTimeout(this.collecting);
      this.collecting = setTimeout(collectGarbage, COLLECT_AFTER_MS).unref();
    });
  }
}

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** V8 does not count shared pages as pressure, so a closed index would stay until some later time. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
