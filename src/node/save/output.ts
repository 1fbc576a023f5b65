import { extname, resolve } from 'node:path';
import type { ByteSink } from '../../core/text/byte-source';
import { Encoder, UnencodableError } from '../../core/encoding/encoder';
import type { Encoding } from '../../core/encoding/encodings';
import { describeCharacter } from '../../core/text/unicode/describe';
import { Comparison } from './comparison';
import { changedError } from '../resources/disk-file';
import { FileError, isClosedPipe } from '../file-error';
import { metadataForCopy, readMetadata } from './file-metadata';
import { isSameStamp, stampOf, type FileStamp } from '../resources/file-stamp';
import { GzipWriter } from '../resources/gzip';
import type { Input } from '../resources/input';
import { codecs } from '../libraries';
import { SafeFile } from './safe-file';
import { isSameFile } from '../resources/same-file';

/** From this size, syncing is worth running beside the verification. */
const SLOW_SYNC_BYTES = 8 << 20;

const STDIN = 0;

export interface FileTarget {
  readonly path: string;
  /** Where the path names a pipe, its reader may stop early, as `head` does. */
  readonly mayBeCutShort?: boolean;
  /** With this, a file's other hard links keep the old content, and it is told so beforehand. */
  readonly onBreakingHardLinks?: (count: number) => void;
}

export type OutputTarget =
  | FileTarget
  /** Gets the encoded bytes, never compressed. Once it is closed, the rest may be left out. */
  | { readonly sink: ByteSink; readonly isClosed?: () => boolean };

/** Whether `target` is the very file that `input` is read from, or was until it was deleted. */
export function isInPlace(input: Input, target: OutputTarget): boolean {
  if (!('path' in target)) return false;
  const { path, descriptor } = input;
  if (path !== undefined) return resolve(target.path) === path || isSameFile(target.path, path);
  const { store } = descriptor;
  return 'streamPath' in store && isSameFile(target.path, store.streamPath ?? STDIN);
}

/** Takes a UTF-8 form made from `input`, encodes and compresses it, and puts it in place. */
export class Output {
  readonly name: string;
  bytesWritten = 0;
  readonly isCompressed: boolean;
  readonly #inPlace: boolean;
  readonly #comparison: Comparison | undefined;
  readonly #file: SafeFile | undefined;
  readonly #gzip: GzipWriter | undefined;
  readonly #encoder: Encoder;
  readonly #isSave: boolean;
  /** Standard input has no stamp of its own, so that of the file it comes from is kept here. */
  readonly #stdinStamp: FileStamp | undefined;

  constructor(
    private readonly input: Input,
    target: OutputTarget,
    private readonly encoding: Encoding,
    /** A save under another name also takes the compression and permissions along. */
    { isSave = false } = {},
  ) {
    this.name = 'path' in target ? target.path : 'the output';
    this.#inPlace = isInPlace(input, target);
    this.#isSave = isSave;
    if (this.#inPlace && input.path === undefined) this.#stdinStamp = stampOf(this.name);
    // After an earlier save, the stored bytes are no longer those of the file.
    if (this.#inPlace && input.stored && !input.descriptor.edits)
      this.#comparison = new Comparison(input.stored);
    const store: ByteSink = (bytes) => {
      this.#comparison?.write(bytes);
      this.bytesWritten += bytes.length;
      if ('sink' in target) target.sink(bytes);
      else this.#writeFile(bytes, target);
    };
    const model = isSave ? input.path : undefined;
    const isAlike = this.#inPlace || (model !== undefined && extname(model) === extname(this.name));
    const compressed = isAlike
      ? (input.descriptor.edits?.file?.gzip ?? input.form.gzip)
      : /\.(gz|svgz)$/i.test(this.name);
    this.isCompressed = compressed;
    const gzip = (this.#gzip = compressed ? new GzipWriter(store) : undefined);
    this.#encoder = new Encoder(encoding, codecs, gzip ? (bytes) => gzip.write(bytes) : store);
    this.#file = 'path' in target ? this.#openFile(target, model) : undefined;
  }

  /** Where the finished bytes can be read back before `commit`, if anywhere. */
  get temporaryPath(): string | undefined {
    return this.#file?.temporaryPath;
  }

  readonly write: ByteSink = (bytes) => this.#encode(() => this.#encoder.write(bytes));

  end(): void {
    this.#encode(() => this.#encoder.end());
    this.#gzip?.end();
    if (this.bytesWritten > SLOW_SYNC_BYTES && !this.#comparison?.same) this.#file?.startSyncing();
  }

  commit(): void {
    this.#requireUnchanged();
    // A file that would come out the same keeps its date, so that nothing is rebuilt for it.
    if (this.#comparison?.same) this.discard();
    else this.#file?.commit();
  }

  discard(): void {
    this.#file?.discard();
  }

  #openFile({ path, onBreakingHardLinks }: FileTarget, model?: string): SafeFile {
    const lastMetadata = this.input.descriptor.edits?.lastMetadata;
    const own = model === undefined ? undefined : (readMetadata(model) ?? lastMetadata);
    let linksToBreak = 0;
    return new SafeFile(path, undefined, {
      metadata: own && !this.#inPlace ? metadataForCopy(own) : own,
      keepsHardLinks(count) {
        linksToBreak = count;
        return !onBreakingHardLinks;
      },
      beforeChange: (method) => {
        this.#requireUnchanged();
        if (this.#inPlace && (method === 'overwrite' || process.platform === 'win32')) {
          this.#freeInputFile();
          // Copying takes time, and Windows may put off deleting a file until it is closed.
          this.#requireUnchanged();
        }
        if (method === 'rename' && linksToBreak > 0) onBreakingHardLinks?.(linksToBreak);
        linksToBreak = 0;
      },
    });
  }

  #writeFile(bytes: Uint8Array, { mayBeCutShort }: FileTarget): void {
    try {
      this.#file?.write(bytes);
    } catch (error) {
      if (!mayBeCutShort || !isClosedPipe(error)) throw error;
    }
  }

  #requireUnchanged(): void {
    const { input, name } = this;
    let state = input.diskState();
    if (this.#stdinStamp) {
      const stamp = stampOf(name);
      state = !stamp ? 'vanished' : isSameStamp(stamp, this.#stdinStamp) ? 'same' : 'replaced';
    }
    const isStale = state === 'changed' || state === 'shrunk';
    if (isStale || (this.#inPlace && state === 'replaced')) throw changedError(input.name);
    // In the window, writing a deleted file again is what the user means to do.
    if (this.#inPlace && state === 'vanished' && !this.#isSave && !input.descriptor.options.shared)
      throw new FileError('missing', `${name} was deleted meanwhile, so it was not written.`);
  }

  /** The input's own bytes are about to be overwritten, or on Windows must not be held open. */
  #freeInputFile(): void {
    const { input } = this;
    const { options, edits } = input.descriptor;
    if (!options.shared) input.detachFromFile();
    else if (edits && !this.#isSave && !input.hasPrivateCopy) {
      // After a save, the document can be read again from the file. After an export it cannot.
      const cause = 'its unsaved edits depend on that file. Save them first';
      throw new FileError('other', `Cannot write ${this.name}: ${cause}.`);
    }
  }

  #encode(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof UnencodableError)) throw error;
      const cause = `${this.encoding.name} has no ${describeCharacter(error.codePoint)}`;
      throw new FileError('encoding', `Cannot write ${this.name}: ${cause}. Convert it to UTF-8.`);
    }
  }
}
