import { closeSync } from 'node:fs';
import { chunksOf, memorySource, readBytes, type ByteSource } from '../../core/text/byte-source';
import { tableSource } from '../../core/change/piece-table';
import { ENCODINGS, UTF_8 } from '../../core/encoding/encodings';
import type { Job, Progress } from '../../core/job';
import type { InputFault } from '../../core/scan/options';
import type { GrowingText } from '../../core/scan/segments/segmented-reading';
import { checkedSource, startsAsChecked, type Checksums } from './checksums';
import { sleep } from './descriptor-io';
import {
  closeDiskFile,
  diskStateOf,
  descriptorSource,
  type DiskFile,
  type DiskState,
} from './disk-file';
import { FileError } from '../file-error';
import { isSameStamp, stampOf } from './file-stamp';
import {
  describeInput,
  IN_MEMORY_BYTES,
  type InputDescriptor,
  type InputOrigin,
  type OpenOptions,
  type Safeguard,
} from './input-descriptor';
import { inputState, PHASE, type InputState } from './input-state';
import { InputStream } from './input-stream';
import { joinedSource } from './joined-source';
import { openPrivateCopy, openPrivateCopyNow } from './private-copy';
import { runJob } from '../jobs/run-job';
import { Spool } from './spool';

export type { InputDescriptor, InputOrigin, OpenOptions };

/** How a document is stored. */
export interface FileForm {
  readonly encoding: string;
  readonly bom: boolean;
  readonly gzip: boolean;
}

const POLL_MS = 10;

/** Opens a document without reading any of it. The caller must close it. */
export function openInput(origin: InputOrigin, options: OpenOptions = {}): Input {
  return new Input(describeInput(origin, options), true);
}

/** The same input, on another thread. Its owner must keep it open meanwhile. */
export function attachInput(descriptor: InputDescriptor): Input {
  return new Input(descriptor, false);
}

/** A document's UTF-8 form: once as a stream, and at random as far as the stream has come. */
export class Input {
  readonly name: string;
  readonly source: ByteSource;
  /** The same, before any edits. */
  readonly original: ByteSource;
  /** The stored bytes, where they can be read at random. */
  readonly stored: ByteSource | undefined;
  /** Filled on the thread that reads the chunks. */
  readonly faults: readonly InputFault[];
  readonly #state: InputState;
  readonly #spool: Spool;
  readonly #file: DiskFile | undefined;
  readonly #stream: InputStream;
  #editedBytesGiven = 0;
  #growing: Generator<Uint8Array> | undefined;
  /** The file or its private copy, as it is now. */
  readonly #unguarded: ByteSource | undefined;
  #guarded: ByteSource | undefined;
  #safeguard: Safeguard | undefined;

  constructor(
    readonly descriptor: InputDescriptor,
    private ownsFiles: boolean,
  ) {
    const { name, store, edits } = descriptor;
    this.name = name;
    this.#state = inputState(descriptor.state);
    this.#spool = new Spool(descriptor.spool);
    if ('file' in store) {
      this.#file = store.file;
      const { path, stats } = store.file;
      const fd = (): number | undefined => this.#state.get('copyFd') || store.file.fd;
      const unguarded = (this.#unguarded = descriptorSource(fd, stats.size, name, path));
      this.stored = {
        size: unguarded.size,
        read: (target, offset) =>
          this.#guarded && !this.#state.get('copyFd')
            ? this.#readGuarded(this.#guarded, target, offset)
            : unguarded.read(target, offset),
      };
      if (store.snapshot) this.guard({ bytes: store.snapshot });
      if (edits?.safeguard) this.guard(edits.safeguard);
    } else if ('bytes' in store) {
      this.stored = memorySource(store.bytes);
    }
    this.#stream = new InputStream(descriptor, this.stored, this.#spool, this.#state);
    this.faults = edits?.faults ?? this.#stream.faults;
    this.original = joinedSource(this.stored, this.#spool, this.#state);
    this.source = edits
      ? tableSource(edits.table, this.original, new Spool(edits.added))
      : this.original;
  }

  get path(): string | undefined {
    return this.descriptor.edits?.file?.path ?? this.#file?.path;
  }

  /** Whether the original bytes come from a regular file. */
  get isFile(): boolean {
    return this.#file !== undefined;
  }

  get fileSize(): number | undefined {
    return this.stored?.size;
  }

  get progress(): Progress {
    if (this.descriptor.edits) return { done: this.#editedBytesGiven, total: this.source.size };
    return { done: this.#state.get('consumed'), total: this.fileSize ?? 0 };
  }

  /** Whether all of `source` can be read. */
  get complete(): boolean {
    return this.#state.get('phase') === PHASE.complete || this.#state.get('isPlainUtf8') === 1;
  }

  /** The encoding may change until the input is complete. */
  get form(): FileForm {
    return {
      encoding: (ENCODINGS[this.#state.get('encoding')] ?? UTF_8).name,
      bom: this.#state.get('bom') === 1,
      gzip: this.#state.get('gzip') === 1,
    };
  }

  /** True where U+FFFD stands for bytes that could not be decoded. */
  get lossy(): boolean {
    return this.#state.get('lossy') === 1;
  }

  /** Where the first character stands that would be written back with other bytes. */
  get firstInexactOffset(): number | undefined {
    const offset = this.#state.get('firstInexact') - 1;
    return offset < 0 ? undefined : offset;
  }

  diskState(): DiskState {
    const state = this.#file ? diskStateOf(this.#file) : 'same';
    const isOverwritten = state === 'changed' || state === 'shrunk';
    if (!this.hasPrivateCopy) {
      if (this.#state.get('failedCheck')) return 'changed';
      // With checksums, a file that was only touched or appended to can still be read.
      if (isOverwritten && !this.#safeguard) return state;
    }
    const file = this.descriptor.edits?.file;
    if (!file && isOverwritten)
      return this.#file && stampOf(this.#file.path) ? 'replaced' : 'vanished';
    if (!file) return state;
    const stamp = stampOf(file.path);
    return !stamp ? 'vanished' : isSameStamp(stamp, file.stamp) ? 'same' : 'replaced';
  }

  /** Whether the original bytes can be read whatever becomes of the file. */
  get hasPrivateCopy(): boolean {
    return this.#state.get('copyFd') !== 0 || 'bytes' in (this.#safeguard ?? {});
  }

  /** From then on, reading gives the bytes that the file had, or fails. */
  guard(safeguard: Safeguard): void {
    if (!this.#unguarded || 'bytes' in (this.#safeguard ?? {})) return;
    this.#safeguard = safeguard;
    this.#guarded =
      'bytes' in safeguard
        ? memorySource(safeguard.bytes)
        : checkedSource(this.#unguarded, safeguard.checksums, this.name);
  }

  /** Reads the whole file, so that `diskState` says whether it still has the original bytes. */
  *checkFile(checksums: Checksums): Job<void> {
    if (!this.#unguarded) return;
    this.#state.set('failedCheck', !(yield* startsAsChecked(this.#unguarded, checksums)));
  }

  /**
   * From then on, every thread reads a copy, which survives the file's being overwritten. Given
   * checksums, the copy is judged by them, and not by the file's size and date.
   */
  async keepPrivateCopy(checksums?: Checksums): Promise<void> {
    const file = this.#file;
    if (!file || this.hasPrivateCopy) return;
    const fd = await openPrivateCopy(file.path, file.stats.size);
    if (fd === undefined) return;
    const copy = descriptorSource(() => fd, file.stats.size, this.name);
    const isTrue = checksums
      ? await runJob(startsAsChecked(copy, checksums))
      : diskStateOf(file) === 'same';
    if (this.ownsFiles && isTrue) this.#state.set('copyFd', fd);
    else closeSync(fd);
  }

  /**
   * Closes the file, so that it can be replaced or overwritten, and reads on from a copy. It is for
   * an input that is not shared, since a file that a worker opens is closed when the worker ends.
   */
  detachFromFile(): void {
    const { stored } = this;
    if (!this.#file || !stored) return;
    if (!this.hasPrivateCopy) {
      const isInMemory = stored.size <= IN_MEMORY_BYTES && this.ownsFiles;
      if (isInMemory) this.guard({ bytes: readBytes(stored, 0, stored.size) });
      else this.#state.set('copyFd', openPrivateCopyNow(stored));
    }
    closeDiskFile(this.#file);
  }

  #readGuarded(guarded: ByteSource, target: Uint8Array, offset: number): number {
    try {
      return guarded.read(target, offset);
    } catch (error) {
      this.#state.set('failedCheck', true);
      throw error;
    }
  }

  /** For one thread, once. A chunk is valid until the next, and is in `source` when it is given. */
  *chunks(): Generator<Uint8Array> {
    if (!this.descriptor.edits) {
      yield* this.#stream.chunks();
      return;
    }
    for (const chunk of chunksOf(this.source)) {
      this.#editedBytesGiven += chunk.length;
      yield chunk;
    }
  }

  /** For one thread, once, in place of `chunks`: `source`, decoded as far as it is asked for. */
  growingText(): GrowingText {
    const { source } = this;
    let chunks = this.descriptor.edits ? undefined : (this.#growing = this.#stream.chunks());
    const reach = (offset: number): void => {
      while (chunks && source.size < offset) {
        const isKnown = chunks.next().done || this.#state.get('isPlainUtf8') === 1;
        if (isKnown) chunks = undefined;
      }
    };
    return { source, reach };
  }

  /** Runs a job on `growingText`. Its progress counts the stored bytes, whose total is known. */
  *withProgress<Result>(job: Job<Result>): Job<Result> {
    try {
      for (;;) {
        const step = job.next();
        if (step.done) return step.value;
        const isWhole = this.descriptor.edits ?? this.#state.get('isPlainUtf8') === 1;
        yield isWhole ? step.value : this.progress;
      }
    } finally {
      job.return(undefined as Result);
      this.#growing?.return(undefined);
    }
  }

  /** Makes all of `source` readable. A plain UTF-8 file is read only until that is known. */
  *load(): Job<void> {
    if (this.#state.get('phase') === PHASE.fresh) {
      const chunks = this.chunks();
      try {
        while (!chunks.next().done && !this.complete) yield this.progress;
      } finally {
        chunks.return(undefined);
      }
    }
    while (!this.complete) {
      if (this.#state.get('phase') === PHASE.abandoned) {
        throw new FileError('other', `Only part of ${this.name} was read. Open it again.`);
      }
      sleep(POLL_MS);
      yield this.progress;
    }
  }

  close(): void {
    if (!this.ownsFiles) return;
    this.ownsFiles = false;
    // Descriptor numbers are reused, so a late reader must find nothing rather than another file.
    this.#state.set('inPlace', 0);
    this.#spool.close();
    if (this.#file) closeDiskFile(this.#file);
    if (this.#state.get('copyFd')) closeSync(this.#state.get('copyFd'));
  }
}
