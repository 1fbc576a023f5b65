import { concatenate } from '../text/bytes';
import type { InputFault } from '../scan/options';
import { sequenceLength } from '../text/unicode/utf8';
import type { Codecs } from './codecs';
import { createDecoder } from './create-decoder';
import type { DeclaredEncoding } from './declaration';
import type { Decoder } from './decoder';
import { detect, detectForced } from './detect';
import {
  bytesAfterGzip,
  foreignCharacter,
  REPLACEMENT_BYTES,
  undecodableBytes,
} from './encoding-faults';
import { extendsAscii, UTF_8, type Encoding } from './encodings';
import { guessEncoding } from './guess';
import { collectSample, tallyUtf8 } from './sample';
import { HEAD_BYTES } from './sniff';

/** A file's own bytes, in order. */
export interface RawChunks {
  /** Undefined at the end. The chunk is valid until the next call. */
  next(): Uint8Array | undefined;
  /** Some of what `next` will give, without using it up or disturbing the current chunk. */
  ahead(): Iterable<Uint8Array>;
  /** True where `ahead` gives only what has happened to arrive, so that a guess would be chance. */
  readonly isLive?: boolean;
}

/** Keeps memory flat on a file that is nothing but bad bytes. */
const MAX_FAULTS = 100_000;
/** This many valid characters in a row settle that a file is UTF-8. */
const PROOF_CHARACTERS = 16;

/** Works out a document's encoding as it streams past, and gives its UTF-8 form. */
export class DocumentDecoder {
  encoding = UTF_8;
  bom = false;
  readonly faults: InputFault[] = [];
  /** True while every chunk given so far is the file's own bytes. */
  verbatim = true;
  /** True once U+FFFD stands for bytes that could not be decoded. */
  lossy = false;
  /** For whoever expands the file to set, before the last chunk is asked for. */
  bytesAfterGzip = 0;

  #decoder: Decoder | undefined;
  #unproven: DeclaredEncoding | undefined;
  #offset = 0;

  constructor(
    private readonly codecs: Codecs,
    private readonly forced?: Encoding,
  ) {}

  /** True once it is known that the whole file is its own UTF-8 form. */
  get isPlainUtf8(): boolean {
    return this.#offset > 0 && !this.#decoder && !this.#unproven;
  }

  get firstInexactOffset(): number | undefined {
    return this.#decoder?.firstInexactOffset;
  }

  *decode(raw: RawChunks): Generator<Uint8Array> {
    let chunk = raw.next();
    if (chunk) this.#start(chunk, raw);
    for (; chunk; chunk = raw.next()) {
      const output = this.#convert(chunk, raw);
      this.#offset += output.length;
      if (output.length > 0 || chunk.length === 0) yield output; // Empty means "not yet".
    }
    const rest = this.#decoder?.end();
    if (rest?.length) yield rest;
    if (this.bytesAfterGzip > 0)
      this.faults.push(bytesAfterGzip(this.bytesAfterGzip, this.#offset + (rest?.length ?? 0)));
  }

  #start(first: Uint8Array, raw: RawChunks): void {
    let head = first;
    if (head.length < HEAD_BYTES) {
      for (const chunk of raw.ahead()) {
        head = concatenate([head, chunk]);
        if (head.length >= HEAD_BYTES) break;
      }
    }
    head = head.subarray(0, HEAD_BYTES);
    const detection = this.forced
      ? detectForced(head, this.forced)
      : detect(
          head,
          () => (raw.isLive ? new Uint8Array(0) : this.#sample(first, raw)),
          this.codecs,
        );
    this.encoding = detection.encoding;
    this.bom = detection.bom;
    this.#unproven = raw.isLive ? undefined : detection.unproven;
    if (detection.fault) this.faults.push(detection.fault);
    if (!this.#unproven) this.#use(detection.encoding);
  }

  #convert(chunk: Uint8Array, raw: RawChunks): Uint8Array {
    if (this.#unproven && !this.codecs.isAscii(chunk)) this.#prove(this.#unproven, chunk, raw);
    const decoder = this.#decoder;
    if (!decoder) return chunk;
    // ASCII is the same in most legacy encodings, so the file can serve as it is until then.
    if (this.verbatim && extendsAscii(this.encoding) && this.codecs.isAscii(chunk)) {
      decoder.offset += chunk.length;
      return chunk;
    }
    this.verbatim = false;
    return decoder.write(chunk);
  }

  /** Decides the encoding at the first byte beyond ASCII, however far into the file that is. */
  #prove(declaration: DeclaredEncoding, chunk: Uint8Array, raw: RawChunks): void {
    this.#unproven = undefined;
    const expected = this.encoding;
    const plain = tallyUtf8(chunk, PROOF_CHARACTERS).invalid === 0;
    const actual = plain ? UTF_8 : guessEncoding(this.#sample(chunk, raw), this.codecs);
    this.#use(actual);
    if (actual === expected) return;
    const at = chunk.findIndex((byte) => byte >= 0x80);
    const first = chunk.subarray(at, at + 4);
    const decoded = createDecoder(actual, this.codecs)?.write(first) ?? first;
    const size = sequenceLength(decoded, 0, decoded.length) || 1;
    const offset = this.#offset + at;
    this.faults.push(foreignCharacter(declaration, actual, offset, offset + size));
  }

  #sample(current: Uint8Array, raw: RawChunks): Uint8Array {
    function* onwards(): Generator<Uint8Array> {
      yield current;
      yield* raw.ahead();
    }
    return collectSample(onwards(), this.codecs);
  }

  #use(encoding: Encoding): void {
    this.encoding = encoding;
    this.#decoder = createDecoder(encoding, this.codecs);
    if (!this.#decoder) return;
    this.#decoder.offset = this.#offset;
    this.#decoder.onUndecodable = (offset, bytes) => this.#reportUndecodable(offset, bytes);
  }

  #reportUndecodable(offset: number, bytes: Uint8Array): void {
    this.lossy = true;
    const previous = this.faults.at(-1);
    if (previous?.code === 'invalid-bytes' && previous.endOffset === offset && previous.fix) {
      // A run of bad bytes is one fault.
      const endOffset = offset + REPLACEMENT_BYTES;
      const splices = previous.fix.splices.map((splice) => ({ ...splice, to: endOffset }));
      Object.assign(previous, { endOffset, fix: { ...previous.fix, splices } });
    } else if (this.faults.length < MAX_FAULTS) {
      this.faults.push(undecodableBytes(this.encoding, offset, bytes));
    }
  }
}
