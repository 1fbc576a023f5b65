import { CHUNK_BYTES } from '../../text/byte-source';
import { concatenate } from '../../text/bytes';
import type { Codecs } from '../../encoding/codecs';
import { DocumentDecoder } from '../../encoding/document-decoder';
import type { Encoding } from '../../encoding/encodings';
import { HEAD_BYTES } from '../../encoding/sniff';
import { encodeKeepingFaults, encodeUtf8 } from '../../text/unicode/utf8';
import type { Block } from './source';

const NOTHING = new Uint8Array(0);
/** How much is read ahead for evidence of an encoding, where that needs no waiting. */
const LOOK_AHEAD_CHUNKS = 32;
const SIGNATURE_BYTES = 4;
const ELEMENT_START = /<\0*[A-Za-z_:\x80-\xff]/;

const encode = (text: string): Uint8Array =>
  text.isWellFormed() ? encodeUtf8(text) : encodeKeepingFaults(text);

/** Takes blocks of text or bytes as they come, and gives the document's UTF-8 form. */
export class BlockDecoder {
  readonly decoder: DocumentDecoder;
  hasEnded = false;
  /** True where there is nothing to decode: the blocks are text, or were decoded already. */
  isDecoded: boolean;
  /** True for written blocks and streams, which cannot be read ahead at will. */
  isLive = false;
  /** Where it is set, every chunk that goes to be decoded is added to it. */
  originals: Uint8Array[] | undefined;
  private queue: Uint8Array[] = [];
  private taken = 0;
  private output: Iterator<Uint8Array, unknown> | undefined;
  private isFirst = true;
  private halfCharacter = '';

  /** `supply` adds a block or ends the input, and returns false if it cannot without waiting. */
  constructor(
    codecs: Codecs,
    forced: Encoding | undefined,
    isDecoded: boolean,
    private readonly supply: () => boolean,
  ) {
    this.decoder = new DocumentDecoder(codecs, forced);
    this.isDecoded = isDecoded;
  }

  /** Bytes are copied, unless the caller promises to leave them alone. */
  add(block: Block, isKept = false): void {
    if (block.length === 0) return;
    if (this.isFirst && typeof block === 'string') this.isDecoded = true;
    this.isFirst = false;
    if (typeof block !== 'string') {
      this.enqueue(isKept ? block : new Uint8Array(block));
      return;
    }
    const text = this.halfCharacter + block;
    const isCut = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.halfCharacter = isCut ? text.slice(-1) : '';
    this.enqueue(encode(isCut ? text.slice(0, -1) : text));
  }

  end(): void {
    if (!this.hasEnded) this.enqueue(encode(this.halfCharacter));
    this.hasEnded = true;
  }

  /** The next chunk, valid until the one after. Empty until more is added; undefined at the end. */
  take(): Uint8Array | undefined {
    this.reach(0);
    if (this.isDecoded) return this.shift();
    if (!this.output) {
      while (!this.hasEnded && !this.hasHead()) if (!this.supply()) return NOTHING;
      this.output = this.decoder.decode({
        next: () => this.shift(),
        ahead: () => this.ahead(),
        isLive: this.isLive,
      });
    }
    const step = this.output.next();
    return step.done ? undefined : step.value;
  }

  private enqueue(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length; from += CHUNK_BYTES)
      this.queue.push(bytes.subarray(from, from + CHUNK_BYTES));
  }

  /** Whether the chunk so many places ahead has come, or can be had without waiting. */
  private reach(index: number): boolean {
    while (this.taken + index >= this.queue.length)
      if (this.hasEnded || !this.supply()) return false;
    return true;
  }

  private shift(): Uint8Array | undefined {
    if (!this.reach(0)) return this.hasEnded ? undefined : NOTHING;
    const chunk = this.queue[this.taken++];
    this.originals?.push(chunk);
    if (2 * this.taken >= this.queue.length) {
      this.queue = this.queue.slice(this.taken);
      this.taken = 0;
    }
    return chunk;
  }

  private *ahead(): Generator<Uint8Array> {
    let bytes = 0;
    for (let index = 0; bytes < LOOK_AHEAD_CHUNKS * CHUNK_BYTES && this.reach(index); index++) {
      const chunk = this.queue[this.taken + index];
      bytes += chunk.length;
      yield chunk;
    }
  }

  /** The mark and the declaration have come once the first element starts. */
  private hasHead(): boolean {
    if (this.queue.reduce((sum, chunk) => sum + chunk.length, 0) >= HEAD_BYTES) return true;
    const head = concatenate(this.queue);
    this.queue = head.length > 0 ? [head] : [];
    return head.length >= SIGNATURE_BYTES && ELEMENT_START.test(String.fromCharCode(...head));
  }
}
