import { extname } from 'node:path';
import type { Job } from '../../core/job';
import type { ByteSink } from '../../core/text/byte-source';
import { FileError, isClosedPipe } from '../file-error';
import { changedError } from '../resources/disk-file';
import { stampOf, stateSince, type FileStamp } from '../resources/file-stamp';
import type { Input } from '../resources/input';
import { layersNamedBy, type ContentWriter, type Layer } from '../resources/resource';
import { NativeComparison } from './comparison';
import { metadataForCopy, readMetadata } from './file-metadata';
import { SafeFile } from './safe-file';

/** From this size, syncing is worth running beside the verification. */
const SLOW_SYNC_BYTES = 8 << 20;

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
  return 'path' in target && input.resource.isAt(target.path);
}

/** Takes the bytes of something made from `input`, wraps them as the target needs, and puts them in place. */
export class Output {
  readonly name: string;
  bytesWritten = 0;
  readonly layers: readonly Layer[];
  readonly #inPlace: boolean;
  readonly #comparison: NativeComparison | undefined;
  readonly #file: SafeFile | undefined;
  readonly #content: ContentWriter;
  readonly #isSave: boolean;
  /** Standard input has no stamp of its own, so that of the file it comes from is kept here. */
  readonly #stdinStamp: FileStamp | undefined;

  constructor(
    private readonly input: Input,
    target: OutputTarget,
    /** A save under another name also takes the compression and permissions along. */
    { isSave = false }: { isSave?: boolean | undefined } = {},
  ) {
    const { resource } = input;
    this.name = 'path' in target ? target.path : 'the output';
    this.#inPlace = isInPlace(input, target);
    this.#isSave = isSave;
    if (this.#inPlace && input.path === undefined) this.#stdinStamp = stampOf(this.name);
    // After an earlier save, the stored bytes are no longer those of the file.
    if (this.#inPlace && resource.stored && !input.descriptor.edits)
      this.#comparison = new NativeComparison(resource.stored);
    const store: ByteSink = (bytes) => {
      this.#comparison?.write(bytes);
      this.bytesWritten += bytes.length;
      if ('sink' in target) target.sink(bytes);
      else this.#writeFile(bytes, target);
    };
    const model = isSave ? input.path : undefined;
    const isAlike = this.#inPlace || (model !== undefined && extname(model) === extname(this.name));
    this.layers = isAlike ? (resource.file ?? resource).layers : layersNamedBy(this.name);
    this.#content = resource.replace(store, this.layers);
    this.#file = 'path' in target ? this.#openFile(target, model) : undefined;
  }

  /** Where the finished bytes can be read back before `commit`, if anywhere. */
  get temporaryPath(): string | undefined {
    return this.#file?.temporaryPath;
  }

  readonly write: ByteSink = (bytes) => this.#content.write(bytes);

  end(): void {
    this.#content.end();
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

  /** Runs a job that writes everything, and puts the result in place only if it gets to its end. */
  *complete(writing: Job<void>): Job<void> {
    try {
      yield* writing;
      this.end();
      this.commit();
    } finally {
      this.discard();
    }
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
    const state = this.#stdinStamp
      ? stateSince(this.#stdinStamp, stampOf(name))
      : input.diskState();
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
    if (!options.shared) input.exposed?.detachFromFile();
    else if (edits && !this.#isSave && !input.exposed?.hasPrivateCopy) {
      // After a save, the document can be read again from the file. After an export it cannot.
      const cause = 'its unsaved edits depend on that file. Save them first';
      throw new FileError('other', `Cannot write ${this.name}: ${cause}.`);
    }
  }
}
