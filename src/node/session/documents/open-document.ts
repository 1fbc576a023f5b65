import { isDeepStrictEqual } from 'node:util';
import { basename } from 'node:path';
import { DependencyWatch } from '../../resources/dependencies';
import { FileError } from '../../file-error';
import { isSameStamp, stampOf, type FileStamp } from '../../resources/file-stamp';
import { isCompressed } from '../../resources/resource';
import type { Input } from '../../resources/input';
import type { SchemaChoice } from '../../../shared/query-views';
import { DEFAULT_READ_OPTIONS, type ReadChoices, type Settings } from '../../../shared/settings';
import type { Batch, DocumentStatus, OriginalState } from '../../../shared/views';
import { BackgroundChecker } from '../editing/checker';
import { EditableDocument } from '../editing/editable-document';
import { Backup } from '../recovery/backup';
import type { RecoveryStore } from '../recovery/recovery-store';
import { describeFailure } from '../../failure';
import type { ParseSettings, PreviousIndex } from '../jobs/parse-job';
import { JobSlot } from '../jobs/job-slot';
import { endUsedWorkers } from '../../jobs/pool';
import { Reading } from './reading';

/** The index of a larger document is too much to leave to an idle worker's garbage. */
const LARGE_BYTES = 20e6;

export type DocumentOrigin =
  | { readonly path: string }
  /** Text that is decoded already is UTF-8, whatever its declaration says. */
  | { readonly bytes: Uint8Array; readonly name: string; readonly isDecoded: boolean };

/** What the session needs of the user's stored settings. */
export interface SessionStore {
  readonly settings: Pick<Settings, 'limits'>;
  readonly catalogs: readonly string[];
  schemaOf(path: string | undefined): SchemaChoice;
  setSchema(path: string, choice: SchemaChoice): void;
  addRecent(path: string): void;
  removeRecent(path: string): void;
}

export interface DocumentHost {
  readonly store: SessionStore;
  readonly recovery: RecoveryStore;
  onChange(id: number): void;
  /** Takes clean-up that the app must wait for before it ends. Garbage is collected after it. */
  release(closing: Promise<unknown>): void;
}

/** What stands behind a tab. It outlives reloads and edits, each of which brings a new `Reading`. */
export class OpenDocument extends EditableDocument {
  reading: Reading;
  readonly backup: Backup;
  readonly checker = new BackgroundChecker({
    read: () => this.read(this.version, this.draft?.input()),
    show: (reading) => this.show(reading),
    retire: (reading) => this.retire(reading),
  });
  /** For the job that writes a file or works out an edit. */
  readonly work = new JobSlot({ onChange: () => this.changed() });
  schema: SchemaChoice;
  options = DEFAULT_READ_OPTIONS;
  /** A path that the user chose in Save As, while a question about it is open. */
  pendingSavePath: string | undefined;
  private original: OriginalState | undefined;
  private readonly parserFiles = new DependencyWatch();
  private readonly schemaFiles = new DependencyWatch();
  /** A value is being typed in Details. It is no edit yet, but a reload would lose it. */
  private isTypingValue = false;
  private disk: DocumentStatus['disk'] = 'same';
  private lastStamp: FileStamp | undefined;
  private readonly retiring = new Set<Promise<unknown>>();

  constructor(
    readonly id: number,
    private origin: DocumentOrigin,
    private readonly host: DocumentHost,
  ) {
    super();
    this.backup = new Backup(host.recovery, this);
    this.schema = host.store.schemaOf(this.path);
    this.reading = this.read(0);
    void this.reading.queries.schema.apply(this.schema);
  }

  get path(): string | undefined {
    return 'path' in this.origin ? this.origin.path : undefined;
  }

  get name(): string {
    const { origin } = this;
    return 'path' in origin ? basename(origin.path) || origin.path : origin.name;
  }

  /** The file is gone, and all that is left of it is open here. */
  get isOnlyCopy(): boolean {
    const { path, reading } = this;
    return path !== undefined && reading.input !== undefined && !reading.stale && !stampOf(path);
  }

  /** Whether closing the tab would lose text that is nowhere else. */
  get isUnsaved(): boolean {
    return this.isModified || (this.isOnlyCopy && this.canEdit);
  }

  readonly changed = (): void => this.host.onChange(this.id);

  /** Unsaved edits are kept, and only checked again, unless they are to be discarded. */
  reload(options: ReadChoices = this.options, discard = false): void {
    if (this.draft?.isModified && !discard) {
      this.options = { ...options, encoding: this.options.encoding };
      this.checker.restart();
    } else {
      if (this.isOnlyCopy)
        throw new FileError(
          'other',
          `${this.name} is no longer on disk, so it cannot be read again. Save it first.`,
        );
      const { version, reading: former } = this;
      this.closeFiles(false);
      this.options = options;
      this.revision++;
      this.disk = 'same';
      this.reading = this.read(version + 1);
      this.reading.queries.table.takeOver(former.queries.table, () => 0);
      void this.reading.queries.schema.apply(this.schema);
    }
    this.changed();
  }

  /** Without edits, a file that has changed is read again, once it has stopped changing. */
  watchDisk(): void {
    const before = this.disk;
    this.reading.checkDisk();
    const { draft, reading } = this;
    // A rewrite that keeps the size and the date shows only in the content.
    this.disk =
      draft?.disk ?? (reading.disk === 'same' ? (reading.known?.poll() ?? 'same') : reading.disk);
    // While a save is renaming its file into place, the change is our own.
    if (this.work.status) this.disk = before;
    if (this.disk !== before) {
      this.changed();
      if (this.isModified) this.backup.schedule();
    }
    const stamp =
      this.disk === 'changed' && this.path !== undefined ? stampOf(this.path) : undefined;
    const isSettled = stamp !== undefined && isSameStamp(stamp, this.lastStamp);
    this.lastStamp = stamp;
    if (this.work.status) return;
    // On Windows, saving a file that there was no room to copy replaces the bytes that are read.
    const isUnreadable = this.disk === 'same' && draft?.original.state === 'lost';
    if ((isSettled || isUnreadable) && !this.isModified && !this.isTypingValue) this.reload();
    else {
      this.watchOriginal();
      this.watchDependencies();
    }
  }

  private watchOriginal(): void {
    const { draft, reading, checker } = this;
    draft?.original.poll();
    const state = draft?.original.state;
    // The bytes are back, or their copy was completed after all.
    const isOutdated = reading.stale || reading.request.version !== this.version;
    if (isOutdated && (state === 'safe' || state === 'exposed') && !checker.isBehind)
      checker.restart();
    if (state === this.original) return;
    this.original = state;
    this.changed();
    if (this.isModified) this.backup.schedule();
  }

  /** A verdict holds only for the DTDs, schemas and catalogs as they were when it was reached. */
  private watchDependencies(): void {
    const { reading, checker } = this;
    if (reading.state !== 'ready' || reading.stale || checker.isBehind) return;
    const mustParse = this.parserFiles.poll(reading.dependencies);
    const mustValidate = this.schemaFiles.poll(reading.queries.schema.dependencies);
    if (mustParse && !this.draft && reading.known && !this.isOnlyCopy) this.reload();
    else if (mustParse) {
      // A draft can be read again where the file cannot, or must not be.
      this.requireDraft();
      checker.restart();
      this.changed();
    } else if (mustValidate) void reading.queries.schema.apply(this.schema);
  }

  setTypingValue(isTyping: boolean): void {
    this.isTypingValue = isTyping;
    // The value needs the private copy of the file as much as an edit does.
    if (isTyping) this.requireDraft();
  }

  /** Puts aside all that is unsaved, at once. Returns whether it could. */
  keepForShutdown(): boolean {
    if (!this.isModified && this.isUnsaved) {
      const draft = this.requireDraft();
      draft.saved = undefined;
      this.changed();
    }
    return this.backup.flushForShutdown();
  }

  async savedAs(path: string, hasNewEncoding: boolean): Promise<void> {
    const isNew = path !== this.path;
    this.origin = { path };
    this.disk = 'same';
    this.draft?.history.endTyping();
    if (isNew) {
      this.host.store.addRecent(path);
      this.host.store.setSchema(path, this.schema);
    }
    await this.backup.flush();
    if (hasNewEncoding) this.reload({ ...this.options, encoding: undefined });
    // Its DTD and schema are looked for beside the new file.
    else if (isNew) this.checker.restart();
    this.changed();
  }

  useSchema(choice: SchemaChoice): void {
    this.schema = choice;
    if (this.path !== undefined) this.host.store.setSchema(this.path, choice);
    void this.reading.queries.schema.apply(choice);
  }

  /** Edits that the user was not asked about are kept for the next start. */
  close(keepsEdits: boolean): void {
    this.work.control('cancel');
    this.closeFiles(keepsEdits);
  }

  /** The document's status, with the rows that are on screen. */
  news(): Batch[number] {
    const { id, revision, name, path, options, reading, draft, work } = this;
    let pages: Batch[number]['pages'] | undefined;
    try {
      pages = reading.view((views) => views.watchedPages());
    } catch (error) {
      reading.fail(describeFailure(error));
    }
    const read = reading.status();
    const status = {
      id,
      revision,
      name,
      path,
      options,
      ...read,
      work: work.status,
      edit: this.editStatus,
      original: draft?.original.state ?? (reading.wouldBeExposed ? 'exposed' : 'safe'),
      disk: draft ? this.disk : read.disk,
      fileBytes: draft?.file?.stamp?.size ?? read.fileBytes,
      compressed: draft?.file ? isCompressed(draft.file.layers) : read.compressed,
    };
    return { status, pages: pages ?? {} };
  }

  private read(version: number, edited?: Input): Reading {
    const { origin, host } = this;
    const { microxml, externalEntities } = this.options;
    const encoding =
      'path' in origin ? this.options.encoding : origin.isDecoded ? 'UTF-8' : undefined;
    const { limits } = host.store.settings;
    const settings = { limits, catalogs: host.store.catalogs, microxml, externalEntities };
    const previous = edited && this.previousIndex(settings);
    return new Reading({ origin, encoding, settings, version, edited }, this.changed, previous);
  }

  /** The index on screen, most of whose segments an edit leaves as they are. */
  private previousIndex(settings: ParseSettings): PreviousIndex | undefined {
    const { reading } = this;
    if (reading.state !== 'ready' || !isDeepStrictEqual(settings, reading.request.settings))
      return undefined;
    const map = this.sinceCheck;
    const index = reading.view((views) => views.index.snapshot());
    return map && index && { index, steps: map.steps };
  }

  private show(reading: Reading): void {
    const former = this.reading;
    // The original was overwritten during the check, so there is nothing new to show.
    if (this.draft?.original.state === 'lost' || reading.stale) {
      former.checkDisk();
      this.changed();
      this.retire(reading);
      return;
    }
    reading.takeOver(former, this.mapBetween(former.request.version, reading.request.version));
    this.reading = reading;
    this.checkCount++;
    this.retire(former);
    void reading.queries.schema.apply(this.schema);
    this.changed();
  }

  private retire(reading: Reading): void {
    const stopped: Promise<unknown> = reading.stop().then(() => this.retiring.delete(stopped));
    this.retiring.add(stopped);
    this.host.release(stopped);
  }

  /** Closes the files, once no worker can be reading them. An export that runs is left to end. */
  private closeFiles(keepsEdits: boolean): void {
    const { draft, reading } = this;
    const { input } = reading;
    this.checker.cancel();
    this.retire(reading);
    if (!keepsEdits) this.draft = this.fixPlan = undefined;
    const users = [...this.retiring, this.work.whenIdle(), draft && this.backup.flush()].filter(
      (one) => one !== undefined,
    );
    const isLarge = (input?.source.size ?? 0) > LARGE_BYTES;
    const close = async (): Promise<void> => {
      await Promise.all(users);
      if (isLarge) endUsedWorkers();
      if (draft) await draft.close();
      else input?.close();
    };
    this.host.release(close());
  }
}
