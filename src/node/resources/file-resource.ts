import { closeSync } from 'node:fs';
import { resolve } from 'node:path';
import { seekableChunks, type StoredChunks } from '../../core/encoding/stored-chunks';
import type { Job } from '../../core/job';
import { memorySource, readBytes, type ByteSource } from '../../core/text/byte-source';
import { runJob } from '../jobs/run-job';
import { checkedSource, startsAsChecked, type Checksums } from './checksums';
import {
  closeDiskFile,
  descriptorSource,
  diskStateOf,
  openDiskFile,
  type DiskFile,
  type DiskState,
} from './disk-file';
import { stampOf } from './file-stamp';
import { openPrivateCopy, openPrivateCopyNow } from './private-copy';
import {
  Resource,
  type ResourceDescriptor,
  type ResourceFile,
  type Safeguard,
  type Store,
} from './resource';

/** Up to this size, a file's private copy is kept in memory, which is instant and cannot fail. */
export const IN_MEMORY_BYTES = 16e6;

type FileStore = Extract<Store, { file: DiskFile }>;

/** `isForLong` is true for a document in a tab, which may stay open for hours. */
export function openFileStore(path: string, isForLong: boolean): FileStore {
  const file = openDiskFile(resolve(path));
  // On Windows, other programs cannot replace a file while it is open.
  if (!isForLong || process.platform !== 'win32') return { file };
  const { size } = file.stats;
  try {
    if (size > IN_MEMORY_BYTES) return { file };
    const snapshot = new Uint8Array(new SharedArrayBuffer(size));
    descriptorSource(() => file.fd, size, file.path).read(snapshot, 0);
    return { file, snapshot };
  } finally {
    closeDiskFile(file);
  }
}

/** A regular file. Other programs can change it, so it has ways to keep hold of the bytes it had. */
export class FileResource extends Resource {
  readonly stored: ByteSource;
  readonly #file: DiskFile;
  /** The file or its private copy, as it is now. */
  readonly #unguarded: ByteSource;
  #guarded: ByteSource | undefined;
  #safeguard: Safeguard | undefined;

  /** `isOwner` is true on the thread that opened the file. Only that one may close it or its copy. */
  constructor(
    descriptor: ResourceDescriptor,
    { file, snapshot }: FileStore,
    private isOwner: boolean,
    savedTo?: ResourceFile,
  ) {
    super(descriptor, savedTo);
    this.#file = file;
    const fd = (): number | undefined => this.state.get('copyFd') || file.fd;
    this.#unguarded = descriptorSource(fd, file.stats.size, this.name, file.path);
    this.stored = { size: file.stats.size, read: (target, offset) => this.#read(target, offset) };
    if (snapshot) this.guard({ bytes: snapshot });
  }

  override get file(): ResourceFile {
    return this.savedTo ?? { path: this.#file.path, stamp: this.#file.stats, layers: this.layers };
  }

  protected openStore(): StoredChunks {
    return seekableChunks(this.stored);
  }

  override diskState(): DiskState {
    const state = diskStateOf(this.#file);
    const isOverwritten = state === 'changed' || state === 'shrunk';
    if (!this.hasPrivateCopy) {
      if (this.state.get('failedCheck')) return 'changed';
      // With checksums, a file that was only touched or appended to can still be read.
      if (isOverwritten && !this.#safeguard) return state;
    }
    if (this.savedTo) return super.diskState();
    if (isOverwritten) return stampOf(this.#file.path) ? 'replaced' : 'vanished';
    return state;
  }

  /** Whether the original bytes can be read whatever becomes of the file. */
  get hasPrivateCopy(): boolean {
    return this.state.get('copyFd') !== 0 || 'bytes' in (this.#safeguard ?? {});
  }

  /** From then on, reading gives the bytes that the file had, or fails. */
  guard(safeguard: Safeguard): void {
    if ('bytes' in (this.#safeguard ?? {})) return;
    this.#safeguard = safeguard;
    this.#guarded =
      'bytes' in safeguard
        ? memorySource(safeguard.bytes)
        : checkedSource(this.#unguarded, safeguard.checksums, this.name);
  }

  /** Reads the whole file, so that `diskState` says whether it still has the original bytes. */
  *checkFile(checksums: Checksums): Job<void> {
    this.state.set('failedCheck', !(yield* startsAsChecked(this.#unguarded, checksums)));
  }

  /**
   * From then on, every thread reads a copy, which survives the file's being overwritten. Given
   * checksums, the copy is judged by them, and not by the file's size and date.
   */
  async keepPrivateCopy(checksums?: Checksums): Promise<void> {
    const file = this.#file;
    if (this.hasPrivateCopy) return;
    const fd = await openPrivateCopy(file.path, file.stats.size);
    if (fd === undefined) return;
    const copy = descriptorSource(() => fd, file.stats.size, this.name);
    const isTrue = checksums
      ? await runJob(startsAsChecked(copy, checksums))
      : diskStateOf(file) === 'same';
    if (this.isOwner && isTrue) this.state.set('copyFd', fd);
    else closeSync(fd);
  }

  /**
   * Closes the file, so that it can be replaced or overwritten, and reads on from a copy. It is for
   * a resource that is not shared, since a file that a worker opens is closed when the worker ends.
   */
  detachFromFile(): void {
    const { stored } = this;
    if (!this.hasPrivateCopy) {
      const isInMemory = stored.size <= IN_MEMORY_BYTES && this.isOwner;
      if (isInMemory) this.guard({ bytes: readBytes(stored, 0, stored.size) });
      else this.state.set('copyFd', openPrivateCopyNow(stored));
    }
    closeDiskFile(this.#file);
  }

  override close(): void {
    if (!this.isOwner) return;
    this.isOwner = false;
    closeDiskFile(this.#file);
    if (this.state.get('copyFd')) closeSync(this.state.get('copyFd'));
  }

  #read(target: Uint8Array, offset: number): number {
    if (!this.#guarded || this.state.get('copyFd')) return this.#unguarded.read(target, offset);
    try {
      return this.#guarded.read(target, offset);
    } catch (error) {
      this.state.set('failedCheck', true);
      throw error;
    }
  }
}
