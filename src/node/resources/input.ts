import { tableSource, type PieceTable } from '../../core/change/piece-table';
import { DocumentDecoder } from '../../core/encoding/document-decoder';
import { ENCODINGS, findEncoding, UTF_8, type Encoding } from '../../core/encoding/encodings';
import { drain } from '../../core/encoding/stored-chunks';
import type { Job, Progress } from '../../core/job';
import type { InputFault } from '../../core/scan/options';
import type { GrowingText } from '../../core/scan/segments/segmented-reading';
import { chunksOf, type ByteSource } from '../../core/text/byte-source';
import { FileError, ifPossible } from '../file-error';
import { codecs } from '../libraries';
import type { FileMetadata } from '../save/file-metadata';
import { sleep } from './descriptor-io';
import type { DiskState } from './disk-file';
import { FileResource } from './file-resource';
import {
  attachResource,
  describeResource,
  inputTooLarge,
  MAX_INPUT_BYTES,
  type InputOrigin,
} from './open-resource';
import type { Resource, ResourceDescriptor, ResourceFile, Safeguard } from './resource';
import { SharedNumbers, Spool, type SpoolDescriptor } from './spool';

export type { InputOrigin };

export interface OpenOptions {
  /** Read the bytes in this encoding, whatever they declare. */
  readonly encoding?: string;
  /** Workers will attach to the input, so every file it needs must be opened on this thread. */
  readonly shared?: boolean;
  /** The chunks will be read once and `source` never, so nothing need be kept. */
  readonly streamOnly?: boolean;
}

/** All that another thread needs to read an input. It survives structured cloning. */
export interface InputDescriptor extends ResourceDescriptor {
  readonly options: OpenOptions;
  readonly state: SharedArrayBuffer;
  /** The part of the UTF-8 form that cannot be read in place. */
  readonly spool: SpoolDescriptor;
  /** For a resource that cannot be read twice: its bytes, from the first that decoding changed. */
  readonly undecoded: SpoolDescriptor | undefined;
  /** Makes it an edited version of the input, which must have been read to its end. */
  readonly edits?: EditedVersion;
}

export interface EditedVersion {
  readonly safeguard?: Safeguard | undefined;
  readonly table: PieceTable;
  readonly added: SpoolDescriptor;
  readonly faults: readonly InputFault[];
  readonly file: ResourceFile | undefined;
  /** What that file last had. A save takes it if the file has been deleted. */
  readonly lastMetadata?: FileMetadata | undefined;
}

/** How a document's text is stored. */
export interface FileForm {
  readonly encoding: string;
  readonly bom: boolean;
}

const POLL_MS = 10;
const PHASE = { fresh: 0, reading: 1, complete: 2, abandoned: 3 } as const;

/** What the thread that reads an input has found out, for every other thread to see. */
const STATE_FIELDS = [
  'phase',
  // How many of the store's bytes have been read.
  'consumed',
  // How much of the UTF-8 form is the store itself. The rest is in the spool.
  'inPlace',
  // How much of the UTF-8 form is the same as the undecoded bytes.
  'verbatim',
  'isPlainUtf8',
  'encoding',
  'bom',
  'lossy',
  // One more than the offset, so that 0 means none.
  'firstInexact',
] as const;

export function requireEncoding(label: string): Encoding {
  const encoding = findEncoding(label);
  if (encoding) return encoding;
  const examples = 'UTF-8, UTF-16, windows-1252, ISO-8859-1 or Shift_JIS';
  throw new FileError('encoding', `"${label}" is not a known encoding, such as ${examples}.`);
}

/** Opens a document without reading any of it. The caller must close it. */
export function openInput(origin: InputOrigin, options: OpenOptions = {}): Input {
  const { encoding, shared = false, streamOnly } = options;
  if (encoding !== undefined) requireEncoding(encoding);
  const resource = describeResource(origin, shared);
  const size = attachResource(resource, false).stored?.size;
  const newSpool = (expectedBytes: number): SpoolDescriptor => {
    const spool = new Spool(undefined, expectedBytes);
    // Most documents never need the file. One that does reports the failure then.
    if (shared) ifPossible(() => spool.openFile());
    return spool.descriptor;
  };
  // Decoding makes a text at most three times as long. What gzip adds may go to the disk.
  const spool = newSpool(streamOnly ? 0 : 3 * (size ?? Infinity) + 16 * 1024);
  const undecoded = size === undefined && !streamOnly ? newSpool(Infinity) : undefined;
  const state = new SharedNumbers(STATE_FIELDS).memory;
  return new Input({ ...resource, options, state, spool, undecoded }, true);
}

/** The same input, on another thread. Its owner must keep it open meanwhile. */
export function attachInput(descriptor: InputDescriptor): Input {
  return new Input(descriptor, false);
}

/** A document's UTF-8 form: once as a stream, and at random as far as the stream has come. */
export class Input {
  readonly name: string;
  readonly resource: Resource;
  readonly source: ByteSource;
  /** The UTF-8 form before any edits. */
  readonly original: ByteSource;
  /** Filled on the thread that reads the chunks. */
  readonly faults: readonly InputFault[];
  readonly #state: SharedNumbers<(typeof STATE_FIELDS)[number]>;
  readonly #spool: Spool;
  readonly #undecoded: Spool | undefined;
  readonly #decoder: DocumentDecoder;
  #editedBytesGiven = 0;
  #growing: Generator<Uint8Array> | undefined;

  constructor(
    readonly descriptor: InputDescriptor,
    private ownsFiles: boolean,
  ) {
    const { name, edits, options, undecoded } = descriptor;
    this.name = name;
    this.resource = attachResource(descriptor, ownsFiles, edits?.file);
    if (edits?.safeguard) this.exposed?.guard(edits.safeguard);
    this.#state = new SharedNumbers(STATE_FIELDS, descriptor.state);
    this.#spool = new Spool(descriptor.spool);
    this.#undecoded = undecoded && new Spool(undecoded);
    const forced = options.encoding === undefined ? undefined : requireEncoding(options.encoding);
    this.#decoder = new DocumentDecoder(codecs, forced);
    this.#decoder.onChangedChunk = (chunk) => this.#undecoded?.append(chunk);
    this.faults = edits?.faults ?? this.#decoder.faults;
    this.original = joinedSource(
      this.resource.stored,
      () => this.#state.get('inPlace'),
      this.#spool,
    );
    this.source = edits
      ? tableSource(edits.table, this.original, new Spool(edits.added))
      : this.original;
  }

  get path(): string | undefined {
    return this.resource.file?.path;
  }

  /** Whether the original bytes come from a regular file. */
  get isFile(): boolean {
    return this.exposed !== undefined;
  }

  /** The resource, where other programs can change its bytes. */
  get exposed(): FileResource | undefined {
    return this.resource instanceof FileResource ? this.resource : undefined;
  }

  get fileSize(): number | undefined {
    return this.resource.stored?.size;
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

  /** Whether encoding the decoded text would fail to give the stored bytes back. */
  get isIrregular(): boolean {
    return this.lossy || this.firstInexactOffset !== undefined;
  }

  diskState(): DiskState {
    return this.resource.diskState();
  }

  /** The bytes that were decoded, once more. The input must be complete. */
  *undecodedChunks(): Generator<Uint8Array> {
    if (!this.#undecoded) {
      yield* drain(this.resource.open());
      return;
    }
    yield* chunksOf(this.original, 0, this.#state.get('verbatim'));
    yield* chunksOf(this.#undecoded);
  }

  /**
   * Decodes the input; call it once, on one thread. A chunk is already in `source`, and valid
   * until the next.
   */
  *chunks(): Generator<Uint8Array> {
    if (!this.descriptor.edits) {
      yield* this.#decode();
      return;
    }
    for (const chunk of chunksOf(this.source)) {
      this.#editedBytesGiven += chunk.length;
      yield chunk;
    }
  }

  /** `source`, decoded as far as it is asked for. Call either this or `chunks`, once, on one thread. */
  growingText(): GrowingText {
    const { source } = this;
    let chunks = this.descriptor.edits ? undefined : (this.#growing = this.#decode());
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
    this.#undecoded?.close();
    this.resource.close();
  }

  /** The one pass that decodes the resource, and that fills the spool and the state. */
  *#decode(): Generator<Uint8Array> {
    const state = this.#state;
    if (!state.replace('phase', PHASE.fresh, PHASE.reading)) {
      throw new Error('An input can be streamed only once');
    }
    try {
      let [consumed, size] = [0, 0];
      const stored = this.resource.open((count) => state.set('consumed', (consumed += count)));
      for (const chunk of this.#decoder.decode(stored)) {
        size += chunk.length;
        if (size > MAX_INPUT_BYTES) throw inputTooLarge(this.name);
        this.#publishForm();
        this.#keep(chunk, size);
        yield chunk;
      }
      this.#publishForm();
      state.set('phase', PHASE.complete);
    } finally {
      state.replace('phase', PHASE.reading, PHASE.abandoned);
      this.resource.stopReading();
    }
  }

  /** Makes a chunk part of `source`, which is then `size` bytes long. */
  #keep(chunk: Uint8Array, size: number): void {
    const { verbatim, isPlainUtf8 } = this.#decoder;
    if (verbatim && this.resource.isDirect) {
      this.#state.set('inPlace', isPlainUtf8 ? (this.fileSize ?? size) : size);
      this.#state.set('isPlainUtf8', isPlainUtf8);
    } else if (!this.descriptor.options.streamOnly) {
      this.#spool.append(chunk);
    }
  }

  #publishForm(): void {
    const state = this.#state;
    const { encoding, bom, lossy, firstInexactOffset, verbatimBytes } = this.#decoder;
    state.set('encoding', ENCODINGS.indexOf(encoding));
    state.set('bom', bom);
    state.set('lossy', lossy);
    state.set('verbatim', verbatimBytes);
    state.set('firstInexact', (firstInexactOffset ?? -1) + 1);
  }
}

/** The part of the file that needed no decoding, followed by the spool. */
function joinedSource(
  stored: ByteSource | undefined,
  inPlaceBytes: () => number,
  spool: Spool,
): ByteSource {
  return {
    get size() {
      return inPlaceBytes() + spool.size;
    },
    read(target, offset) {
      // The part in place stops growing before the spool starts, so the spool is asked first.
      const spooled = spool.size;
      const inPlace = inPlaceBytes();
      const wanted = Math.max(0, inPlace - offset);
      const count = stored && wanted > 0 ? stored.read(target.subarray(0, wanted), offset) : 0;
      if (count === target.length || spooled === 0) return count;
      return count + spool.read(target.subarray(count), offset + count - inPlace);
    },
  };
}
