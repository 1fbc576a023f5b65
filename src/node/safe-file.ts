import * as fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { writeAll } from './descriptor-io';
import { cleanUpOnExit } from './exit-cleanup';
import { attempt, FileError, ifPossible, systemCode } from './file-error';
import { removeLeftovers, temporaryPathFor } from './temporary-names';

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
 * A device or pipe cannot be replaced, and is written directly.
 */
export class SafeFile {
  /** Where the bytes are until `commit`; undefined for a device or pipe. */
  temporaryPath: string | undefined;
  #target: string;
  #fd: number;
  #mustClose = false;
  #release: (() => void) | undefined;

  /** `mode` is for a file that does not exist yet. One that does keeps its own. */
  constructor(
    private readonly path: string,
    private readonly mode?: number,
  ) {
    this.#target = path;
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
      this.#attempt(() => {
        if (temporaryPath !== undefined) fs.fsyncSync(this.#fd);
        this.#close();
        if (temporaryPath === undefined) return;
        fs.renameSync(temporaryPath, this.#target);
        this.temporaryPath = undefined;
        ifPossible(() => syncFolder(dirname(this.#target)));
      });
    } finally {
      this.discard();
    }
  }

  /** Removes what was written. After `commit` it does nothing. */
  discard(): void {
    const { temporaryPath } = this;
    this.temporaryPath = undefined;
    ifPossible(() => this.#close());
    if (temporaryPath !== undefined) ifPossible(() => fs.unlinkSync(temporaryPath));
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
    this.#createTemporary(existing ? 0o600 : (this.mode ?? 0o666));
    const { mode } = this;
    if (!existing && mode !== undefined) ifPossible(() => fs.fchmodSync(this.#fd, mode));
    if (!existing) return;
    ifPossible(() => fs.fchownSync(this.#fd, -1, existing.gid));
    ifPossible(() => fs.fchownSync(this.#fd, existing.uid, -1));
    ifPossible(() => fs.fchmodSync(this.#fd, existing.mode & 0o7777));
  }

  #createTemporary(mode: number): void {
    removeLeftovers(dirname(this.#target));
    const temporaryPath = temporaryPathFor(this.#target);
    try {
      this.#fd = fs.openSync(temporaryPath, 'wx', mode);
    } catch (error) {
      const start = `Cannot write ${this.path}:`;
      const code = systemCode(error);
      if (code === 'ENOENT') throw new FileError('missing', `${start} its folder does not exist.`);
      if (code !== 'EACCES') throw error;
      throw new FileError('denied', `${start} permission to add a file to its folder is denied.`);
    }
    this.#mustClose = true;
    this.temporaryPath = temporaryPath;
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

/** Makes the rename itself survive a power cut. */
function syncFolder(folder: string): void {
  const fd = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}
