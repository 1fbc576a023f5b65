import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Events } from '../../shared/contract';
import type { ReadOptions } from '../../shared/settings';
import type { Store } from '../store';
import { BatchQueue } from './batch-queue';
import { OpenDocument, type Origin } from './open-document';

const DISK_CHECK_MS = 1000;

export type Send = <Name extends keyof Events>(name: Name, payload: Events[Name]) => void;

/** The open documents. Paths come only from the user: a dialog, a drop, an argument, a recent file. */
export class Workspace {
  private readonly documents = new Map<number, OpenDocument>();
  private readonly closing = new Set<Promise<void>>();
  private lastId = 0;
  private pasteCount = 0;
  readonly queue = new BatchQueue<number>((ids) =>
    this.send(
      'batch',
      ids.flatMap((id) => this.documents.get(id)?.news() ?? []),
    ),
  );

  constructor(
    private readonly store: Store,
    private readonly send: Send,
  ) {
    // Polling sees what file watchers miss: network drives, and a folder that is moved.
    setInterval(() => {
      for (const { reading } of this.documents.values()) reading.checkDisk();
    }, DISK_CHECK_MS).unref();
  }

  get(id: number): OpenDocument | undefined {
    return this.documents.get(id);
  }

  openPath(path: string): void {
    const known = [...this.documents.values()].find((document) => document.path === path);
    if (known && !known.reading.input) this.reload(known.id);
    const document = known ?? this.open({ path });
    if (known) this.send('activate', known.id);
    if (document.reading.input) this.store.addRecent(path);
    else this.store.removeRecent(path);
  }

  openText(text: string, name = `Pasted ${++this.pasteCount}`): void {
    this.open({ bytes: new TextEncoder().encode(text), name });
  }

  reload(id: number, options?: ReadOptions): void {
    this.release(this.documents.get(id)?.reload(options));
  }

  /** Reads again each document that a limit cut short. */
  applyLimits(): void {
    for (const { id, reading } of this.documents.values()) {
      const { stoppedEarly, errorCount, warningCount, listedProblems, schema } = reading.status();
      const count = errorCount + warningCount + schema.errorCount + schema.warningCount;
      if (stoppedEarly || count > listedProblems) this.reload(id);
    }
  }

  close(id: number): void {
    this.release(this.documents.get(id)?.close());
    this.documents.delete(id);
  }

  async closeAll(): Promise<void> {
    for (const id of this.documents.keys()) this.close(id);
    await Promise.all(this.closing);
  }

  /** Tells a window that has just started, or started again, of every document. */
  announce(): void {
    for (const id of this.documents.keys()) this.queue.mark(id);
    this.queue.release();
  }

  private open(origin: Origin): OpenDocument {
    const document = new OpenDocument(++this.lastId, origin, {
      store: this.store,
      onChange: (id) => this.queue.mark(id),
    });
    this.documents.set(document.id, document);
    document.changed();
    return document;
  }

  private release(closed: Promise<void> | undefined): void {
    if (!closed) return;
    this.closing.add(closed);
    void closed.finally(() => {
      this.closing.delete(closed);
      setImmediate(collectGarbage);
    });
  }
}

/** V8 does not count shared pages as pressure, so a closed index would stay until some later time. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
