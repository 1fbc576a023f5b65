import * as fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { chunksOf, type ByteSource } from '../../core/text/byte-source';
import { writeAll } from '../resources/descriptor-io';
import { descriptorSource } from '../resources/disk-file';
import { cleanUpOnExit } from './exit-cleanup';
import { attempt, causeOf, FileError, ifPossible, systemCode } from '../file-error';
import { retryWhileLocked } from './file-lock';
import { applyMetadata, hasUncopyableAcl, readMetadata, type FileMetadata } from './file-metadata';
import { removeLeftovers, rescuePathFor, temporaryPathFor } from './temporary-names';

/** What saving a user's document needs, and saving the app's own files does not. */
export interface DocumentSave {
  /** For a file that does not exist yet. One that does keeps its own. */
  readonly metadata?: FileMetadata;
  /** Asked before anything is written. If the answer is no, the other names keep the old content. */
  readonly keepsHardLinks: (otherNames: number) => boolean;
  /** Called just before each try at changing the target. It throws to stop the save. */
  readonly beforeChange: (method: 'rename' | 'overwrite') => void;
}

/** Windows gives these for a rename while either file is open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
/** The app's own files are written by its main thread, which must not stall. */
const BRIEF_PATIENCE_MS = 1000;

/** Names of descriptors that are open already. Renaming over one would miss its reader. */
function inheritedDescriptor(path: string): number | undefined {
  if (path === '/dev/stdout') return 1;
  if (path === '/dev/stderr') return 2;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number === undefined ? undefined : Number(number);
}

/** The file at the end of any symbolic links, even if it does not exist yet. */
function followLinks(path: string): string {
  let current = path;
  while (fs.lstatSync(current, { throwIfNoEntry: false })?.isSymbolicLink()) {
    current = resolve(fs.realpathSync(dirname(current)), fs.readlinkSync(current));
  }
  return current;
}

/**
 * A file that appears whole or not at all: it is written beside its target, synced, and renamed.
 * Where a new file could not be given all that the old one has, such as its owner, the finished
 * bytes are copied into the old one instead. A device or pipe is written directly.
 */
export class SafeFile {
  /** Where the bytes are until `commit`; undefined for a device or pipe. */
  temporaryPath: string | undefined;
  #target: string;
  #fd: number;
  #mustClose = false;
  #metadata: FileMetadata | undefined;
  #keepsHardLinks = false;
  #release: (() => void) | undefined;

  /** `mode` is for a file that does not exist yet. One that does keeps its own. */
  constructor(
    private readonly path: string,
    mode?: number,
    private readonly document?: DocumentSave,
  ) {
    this.#target = path;
    this.#metadata = mode === undefined ? document?.metadata : { mode };
    this.#fd = inheritedDescriptor(path) ?? -1;
    if (this.#fd >= 0) return;
    try {
      this.#attempt(() => this.#open());
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  write(bytes: Uint8Array): void {
    this.#attempt(() => writeAll(this.#fd, bytes));
  }

  /**
   * Has the disk start on what is written, while the caller does other work. It uses a descriptor
   * of its own, since a failure is reported once to each, and `commit` must still hear of it.
   */
  startSyncing(): void {
    const { temporaryPath } = this;
    if (temporaryPath === undefined || process.platform === 'win32') return;
    ifPossible(() => {
      const fd = fs.openSync(temporaryPath, 'r');
      fs.fsync(fd, () => fs.close(fd, () => undefined));
    });
  }

  commit(): void {
    const { temporaryPath } = this;
    try {
      this.#attempt(() => (temporaryPath === undefined ? this.#close() : this.#put(temporaryPath)));
    } finally {
      this.discard();
    }
  }

  /** Removes what was written. After `commit` it does nothing. */
  discard(): void {
    const { temporaryPath } = this;
    this.temporaryPath = undefined;
    ifPossible(() => this.#close());
    if (temporaryPath !== undefined) remove(temporaryPath);
    this.#release?.();
  }

  #open(): void {
    const existing = fs.statSync(this.path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(this.path)) {
      throw new FileError('folder', `Cannot write ${this.path}: it is a folder, not a file.`);
    }
    if (existing && !existing.isFile()) {
      this.#fd = fs.openSync(this.path, 'w');
      this.#mustClose = true;
      return;
    }
    // A rename would go through, but the owner has asked that this file not be changed.
    if (existing) fs.accessSync(this.path, fs.constants.W_OK);
    this.#target = followLinks(this.path);
    this.#release = cleanUpOnExit(() => this.discard());
    if (existing) this.#metadata = readMetadata(this.#target);
    if (existing && existing.nlink > 1)
      this.#keepsHardLinks = this.document?.keepsHardLinks(existing.nlink - 1) ?? false;
    this.#createTemporary(existing !== undefined);
  }

  #createTemporary(replaces: boolean): void {
    removeLeftovers(dirname(this.#target));
    const temporaryPath = temporaryPathFor(this.#target);
    this.temporaryPath = temporaryPath;
    try {
      this.#fd =
        replaces && this.document && process.platform === 'win32'
          ? openEmptiedCopy(this.#target, temporaryPath)
          : fs.openSync(temporaryPath, 'wx', this.#metadata ? 0o600 : 0o666);
    } catch (error) {
      const start = `Cannot write ${this.path}:`;
      const code = systemCode(error);
      if (code === 'ENOENT') throw new FileError('missing', `${start} its folder does not exist.`);
      if (code !== 'EACCES') throw error;
      throw new FileError('denied', `${start} permission to add a file to its folder is denied.`);
    }
    this.#mustClose = true;
  }

  #put(temporaryPath: string): void {
    const { document } = this;
    const present = readMetadata(this.#target);
    const metadata = present ?? this.#metadata;
    const mayOverwrite = document !== undefined && present !== undefined;
    const isAlike =
      !(mayOverwrite && (this.#keepsHardLinks || hasUncopyableAcl(this.#target))) &&
      (!metadata || applyMetadata(this.#fd, temporaryPath, metadata));
    fs.fsyncSync(this.#fd);
    this.#close();
    if (mayOverwrite && !isAlike) {
      this.#overwrite(temporaryPath);
      return;
    }
    try {
      this.#rename(temporaryPath, this.#target, () => document?.beforeChange('rename'));
    } catch (error) {
      // A file that is mounted by itself, as into a container, cannot be renamed over.
      const isMounted = process.platform === 'linux' && systemCode(error) === 'EBUSY';
      if (!mayOverwrite || !isMounted) throw error;
      this.#overwrite(temporaryPath);
    }
  }

  #rename(temporaryPath: string, path: string, beforeEachTry?: () => void): void {
    const rename = (): void => {
      beforeEachTry?.();
      fs.renameSync(temporaryPath, path);
    };
    retryWhileLocked(rename, {
      codes: IN_USE,
      patienceMs: this.document ? undefined : BRIEF_PATIENCE_MS,
    });
    this.temporaryPath = undefined;
    ifPossible(() => syncFolder(dirname(path)));
  }

  /** Until the target is whole again, the new version lies beside it under a visible name. */
  #overwrite(temporaryPath: string): void {
    const opened: number[] = [];
    const open = (path: string, flags: string): number => {
      opened.push(retryWhileLocked(() => fs.openSync(path, flags)));
      return opened[opened.length - 1];
    };
    const rescuePath = rescuePathFor(this.#target);
    try {
      const target = open(this.#target, 'r+');
      this.document?.beforeChange('overwrite');
      this.#rename(temporaryPath, rescuePath);
      this.temporaryPath = rescuePath;
      const source = open(rescuePath, 'r');
      const [oldSize, size] = [fs.fstatSync(target).size, fs.fstatSync(source).size];
      const bytes = descriptorSource(() => source, size, rescuePath);
      extend(target, oldSize, bytes);
      try {
        copyRange(bytes, target, 0, Math.min(size, oldSize));
        fs.ftruncateSync(target, size);
        fs.fsyncSync(target);
      } catch (error) {
        this.temporaryPath = undefined;
        const [kind, cause] = causeOf(error);
        const state = `It is only partly written. The whole new version is in ${rescuePath}`;
        throw new FileError(kind, `Cannot write ${this.path}: ${cause}. ${state}.`);
      }
    } finally {
      for (const fd of opened) fs.closeSync(fd);
    }
  }

  #close(): void {
    if (!this.#mustClose) return;
    const fd = this.#fd;
    this.#mustClose = false;
    this.#fd = -1;
    fs.closeSync(fd);
  }

  #attempt(calls: () => void): void {
    attempt(`write ${this.path}`, calls);
  }
}

function copyRange(source: ByteSource, fd: number, from: number, to: number): void {
  let position = from;
  for (const chunk of chunksOf(source, from, to)) {
    writeAll(fd, chunk, position);
    position += chunk.length;
  }
}

/** Writes the part beyond a file's end, so that a full disk is met while the old bytes are whole. */
function extend(fd: number, oldSize: number, source: ByteSource): void {
  try {
    copyRange(source, fd, oldSize, source.size);
  } catch (error) {
    fs.ftruncateSync(fd, oldSize);
    throw error;
  }
}

/** On Windows, only a copy gets a file's attributes and its alternate data streams. */
function openEmptiedCopy(path: string, copy: string): number {
  retryWhileLocked(() => fs.copyFileSync(path, copy, fs.constants.COPYFILE_EXCL));
  const fd = retryWhileLocked(() => fs.openSync(copy, 'r+'));
  fs.ftruncateSync(fd);
  return fd;
}

function remove(path: string): void {
  ifPossible(() => retryWhileLocked(() => fs.unlinkSync(path), { patienceMs: BRIEF_PATIENCE_MS }));
}

/** Makes the rename itself survive a power cut. */
function syncFolder(folder: string): void {
  const fd = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}
