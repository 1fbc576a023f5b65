import { realpathSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import type { ByteSink } from '../core/collections/byte-source';
import { Encoder, UnencodableError } from '../core/encoding/encoder';
import type { Encoding } from '../core/encoding/encodings';
import { describeCharacter } from '../core/unicode/describe';
import { Comparison } from './comparison';
import { changedError } from './disk-file';
import { FileError } from './file-error';
import { GzipWriter } from './gzip';
import type { Input } from './input';
import { codecs } from './libraries';
import { SafeFile } from './safe-file';

/** From this size, syncing is worth running beside the verification. */
const SLOW_SYNC_BYTES = 8 << 20;

export type OutputTarget =
  | { readonly path: string }
  /** Gets the encoded bytes, never compressed. */
  | { readonly sink: ByteSink };

/** Whether `target` is the very file that `input` was opened from. */
export function isInPlace(input: Input, target: OutputTarget): boolean {
  if (input.path === undefined || !('path' in target)) return false;
  try {
    return realpathSync(target.path) === realpathSync(input.path);
  } catch {
    return false;
  }
}

/** The owner may always write a copy, even of a file that is read-only. */
function modeOf(path: string | undefined): number | undefined {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  return stats && (stats.mode & 0o777) | 0o200;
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

  constructor(
    private readonly input: Input,
    target: OutputTarget,
    private readonly encoding: Encoding,
    /** A save under another name also takes the compression and permissions along. */
    { isSave = false } = {},
  ) {
    this.name = 'path' in target ? target.path : 'the output';
    this.#inPlace = isInPlace(input, target);
    // After an earlier save, the stored bytes are no longer those of the file.
    if (this.#inPlace && input.stored && !input.descriptor.edits)
      this.#comparison = new Comparison(input.stored);
    const store: ByteSink = (bytes) => {
      this.#comparison?.write(bytes);
      this.bytesWritten += bytes.length;
      if ('sink' in target) target.sink(bytes);
      else this.#file?.write(bytes);
    };
    const model = isSave ? input.path : undefined;
    const isAlike = this.#inPlace || (model !== undefined && extname(model) === extname(this.name));
    const compressed = isAlike
      ? (input.descriptor.edits?.file?.gzip ?? input.form.gzip)
      : /\.(gz|svgz)$/i.test(this.name);
    this.isCompressed = compressed;
    const gzip = (this.#gzip = compressed ? new GzipWriter(store) : undefined);
    this.#encoder = new Encoder(encoding, codecs, gzip ? (bytes) => gzip.write(bytes) : store);
    this.#file = 'path' in target ? new SafeFile(target.path, modeOf(model)) : undefined;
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
    const state = this.input.diskState();
    const stale = state === 'changed' || state === 'shrunk';
    if (stale || (this.#inPlace && state === 'replaced')) throw changedError(this.input.name);
    // A file that would come out the same keeps its date, so that nothing is rebuilt for it.
    if (this.#comparison?.same) this.discard();
    else this.#file?.commit();
  }

  discard(): void {
    this.#file?.discard();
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
