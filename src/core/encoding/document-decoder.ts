import type { ByteSink } from '../text/byte-source';
import { concatenate } from '../text/bytes';
import { sequenceLength } from '../text/unicode/utf8';
import type { Codecs } from './codecs';
import { createDecoder } from './create-decoder';
import type { DeclaredEncoding } from './declaration';
import type { Decoder } from './decoder';
import { detect, detectForced } from './detect';
import {
  bytesAfterGzip,
  foreignCharacter,
  type InputFault,
  REPLACEMENT_BYTES,
  undecodableBytes,
} from './encoding-faults';
import { extendsAscii, UTF_8, type Encoding } from './encodings';
import { guessEncoding } from './guess';
import { collectSample, tallyUtf8 } from './sample';
import { HEAD_BYTES } from './sniff';
import { NOT_YET, peek, type StoredChunks } from './stored-chunks';

/** Keeps memory flat on a file that is nothing but bad bytes. */
const MAX_FAULTS = 100_000;
/** This many valid characters in a row settle that a file is UTF-8. */
const PROOF_CHARACTERS = 16;
const SIGNATURE_BYTES = 4;
const ELEMENT_START = /<\0*[A-Za-z_:\x80-\xff]/;

/** The mark and the declaration have arrived once the first element starts. */
function isWholeHead(head: Uint8Array): boolean {
  if (head.length >= HEAD_BYTES) return true;
  return head.length >= SIGNATURE_BYTES && ELEMENT_START.test(String.fromCharCode(...head));
}

/**
 * The one way from stored bytes to the UTF-8 form, for the window, the command line and the library.
 * It works out a document's encoding as the bytes stream past.
 */
export class DocumentDecoder {
  encoding = UTF_8;
  bom = false;
  readonly faults: InputFault[] = [];
  /** True while every chunk given so far is the file's own bytes. */
  verbatim = true;
  /** True once U+FFFD stands for bytes that could not be decoded. */
  lossy = false;
  /** How many bytes at the start are the same in the UTF-8 form. */
  verbatimBytes = 0;
  /** Gets each stored chunk after those, for a caller that cannot read them again. */
  onChangedChunk: ByteSink | undefined;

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

  *decode(stored: StoredChunks): Generator<Uint8Array> {
    while (stored.isLive && !stored.hasEnded && !isWholeHead(peek(stored, HEAD_BYTES)))
      yield NOT_YET;
    let chunk = stored.next();
    if (chunk) this.#start(chunk, stored);
    for (; chunk; chunk = stored.next()) {
      const output = this.#convert(chunk, stored);
      this.#offset += output.length;
      if (this.verbatim) this.verbatimBytes = this.#offset;
      if (output.length > 0 || chunk === NOT_YET) yield output;
    }
    const rest = this.#decoder?.end();
    if (rest?.length) yield rest;
    if (stored.trailingBytes)
      this.faults.push(bytesAfterGzip(stored.trailingBytes, this.#offset + (rest?.length ?? 0)));
  }

  #start(first: Uint8Array, stored: StoredChunks): void {
    const head =
      first.length < HEAD_BYTES
        ? concatenate([first, peek(stored, HEAD_BYTES - first.length)])
        : first.subarray(0, HEAD_BYTES);
    const detection = this.forced
      ? detectForced(head, this.forced)
      : detect(
          head,
          () => (stored.isLive ? new Uint8Array(0) : this.#sample(first, stored)),
          this.codecs,
        );
    this.encoding = detection.encoding;
    this.bom = detection.bom;
    this.#unproven = stored.isLive ? undefined : detection.unproven;
    if (detection.fault) this.faults.push(detection.fault);
    if (!this.#unproven) this.#use(detection.encoding);
  }

  #convert(chunk: Uint8Array, stored: StoredChunks): Uint8Array {
    if (this.#unproven && !this.codecs.isAscii(chunk)) this.#prove(this.#unproven, chunk, stored);
    const decoder = this.#decoder;
    if (!decoder) return chunk;
    // ASCII is the same in most legacy encodings, so the file can serve as it is until then.
    if (this.verbatim && extendsAscii(this.encoding) && this.codecs.isAscii(chunk)) {
      decoder.offset += chunk.length;
      return chunk;
    }
    this.verbatim = false;
    this.onChangedChunk?.(chunk);
    return decoder.write(chunk);
  }

  /** Decides the encoding at the first byte beyond ASCII, however far into the file that is. */
  #prove(declaration: DeclaredEncoding, chunk: Uint8Array, stored: StoredChunks): void {
    this.#unproven = undefined;
    const expected = this.encoding;
    const plain = tallyUtf8(chunk, PROOF_CHARACTERS).invalid === 0;
    const actual = plain ? UTF_8 : guessEncoding(this.#sample(chunk, stored), this.codecs);
    this.#use(actual);
    if (actual === expected) return;
    const at = chunk.findIndex((byte) => byte >= 0x80);
    const first = chunk.subarray(at, at + 4);
    const decoded = createDecoder(actual)?.write(first) ?? first;
    const size = sequenceLength(decoded, 0, decoded.length) || 1;
    const offset = this.#offset + at;
    this.faults.push(foreignCharacter(declaration, actual, offset, offset + size));
  }

  #sample(current: Uint8Array, stored: StoredChunks): Uint8Array {
    function* onwards(): Generator<Uint8Array> {
      yield current;
      yield* stored.ahead();
    }
    return collectSample(onwards(), this.codecs);
  }

  #use(encoding: Encoding): void {
    this.encoding = encoding;
    this.#decoder = createDecoder(encoding);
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
