/** The one set of rules for writing a document's text back: its encoding, its mark and its odd bytes. */
import { type Mapping, MappingBuilder } from '../change/mapping';
import { writeChanged } from '../change/write-changed';
import { createDecoder } from '../encoding/create-decoder';
import { Encoder } from '../encoding/encoder';
import { labelFor } from '../encoding/encoding-faults';
import { type Encoding, encodingNamed, isUnicode, isWide } from '../encoding/encodings';
import type { Job } from '../job';
import { type ByteSink, type ByteSource, CHUNK_BYTES, chunksOf } from '../text/byte-source';
import { isSpace } from '../text/characters';
import { isContinuation } from '../text/unicode/utf8';
import { retarget, type RetargetOptions, type Unencodable } from './retarget';

const REPLACEMENT = 0xfffd;
const END = -1;

export interface TextForm {
  readonly encoding: Encoding;
  readonly bom: boolean;
}

/** How a document was stored. */
export interface StoredText {
  readonly encoding: Encoding;
  /** Gives the stored bytes. Set only where decoding and encoding again would give others. */
  readonly chunks: (() => Iterable<Uint8Array>) | undefined;
}

/** What is left unsaid follows the document's own form, or else the custom of the chosen encoding. */
export function chooseForm(own: TextForm, chosen?: Encoding, bom?: boolean): TextForm {
  let encoding = chosen ?? own.encoding;
  if (isWide(encoding) && !encoding.byteOrder) {
    const isSameWidth = own.encoding.kind === encoding.kind;
    encoding = isSameWidth ? own.encoding : encodingNamed(`${encoding.name}LE`);
  }
  const usual = chosen && isWide(chosen) ? true : encoding === own.encoding && own.bom;
  return { encoding, bom: isUnicode(encoding) && (bom ?? usual) };
}

/**
 * Encodes a text, and keeps the stored bytes of its unchanged parts. `findMapping` leads from the
 * stored text to this one. It is asked only where encoding those parts again would alter them.
 */
export function* encodeText(
  text: ByteSource,
  encoding: Encoding,
  sink: ByteSink,
  stored?: StoredText & { findMapping(): Mapping },
): Job<void> {
  if (stored?.chunks && stored.encoding === encoding) {
    yield* writeChanged(text, stored.findMapping(), { encoding, chunks: stored.chunks() }, sink);
    return;
  }
  const encoder = new Encoder(encoding, sink);
  let done = 0;
  for (const chunk of chunksOf(text)) {
    encoder.write(chunk);
    done += chunk.length;
    yield { done, total: text.size };
  }
  encoder.end();
}

/** Gives a text the declaration, the mark and the character references that a form needs. */
export function adaptTo(
  { encoding, bom }: TextForm,
  text: ByteSource,
  sink: ByteSink,
  options: Partial<RetargetOptions> = {},
): Job<Unencodable | undefined> {
  const encoder = new Encoder(encoding, () => undefined);
  const canEncode = (codePoint: number): boolean => encoder.canEncode(codePoint);
  return retarget(text, sink, { label: labelFor(encoding, bom), ...options, bom, canEncode });
}

/**
 * The characters that may be stored otherwise than they would be encoded. Undefined for
 * ISO-2022-JP, whose odd bytes stand between characters.
 */
export function* oddCharactersOf(stored: StoredText): Job<ReadonlySet<number> | undefined> {
  const decoder = createDecoder(stored.encoding);
  if (!decoder || stored.encoding.kind === 'iso-2022') return undefined;
  for (const chunk of stored.chunks?.() ?? []) {
    decoder.write(chunk);
    yield { done: 0, total: 1 };
  }
  return new Set([REPLACEMENT, ...decoder.inexactCharacters]);
}

/**
 * The mapping between two texts that differ in nothing but white space. Given `odd`, changes are
 * joined unless one of those characters stands between them, which keeps the mapping small.
 */
export function* layoutMapping(
  before: ByteSource,
  after: ByteSource,
  odd?: ReadonlySet<number>,
): Job<Mapping> {
  const builder = new MappingBuilder();
  const [old, next] = [new ByteCursor(before), new ByteCursor(after)];
  // The change that may still grow, in the offsets of both texts.
  let [from, to, newFrom, newTo] = [END, 0, 0, 0];
  const flush = (): void => {
    if (from !== END) builder.add(from, to, newTo - newFrom);
    from = END;
  };
  while (old.byte !== END || next.byte !== END) {
    if (skipEqual(old, next, odd)) flush();
    if (old.byte === next.byte) {
      yield { done: old.offset, total: before.size };
      continue;
    }
    if (from === END) [from, newFrom] = [old.offset, next.offset];
    if (!isSpace(old.byte) && !isSpace(next.byte)) {
      [to, newTo] = [before.size, after.size];
      break;
    }
    while (isSpace(old.byte)) old.advance();
    while (isSpace(next.byte)) next.advance();
    to = old.offset;
    newTo = next.offset;
    if (old.isNewChunk()) yield { done: to, total: before.size };
  }
  flush();
  return builder.finish();
}

/** Passes equal bytes, up to about a chunk. Returns whether they hold one that must be kept. */
function skipEqual(old: ByteCursor, next: ByteCursor, odd?: ReadonlySet<number>): boolean {
  let mustKeep = odd === undefined;
  let codePoint = 0;
  for (let count = 0; old.byte === next.byte && old.byte !== END; count++) {
    const { byte } = old;
    if (isContinuation(byte)) {
      codePoint = (codePoint << 6) | (byte & 0x3f);
      mustKeep ||= odd?.has(codePoint) === true;
    } else if (count >= CHUNK_BYTES) break;
    else codePoint = byte & (byte >= 0xf0 ? 0x07 : byte >= 0xe0 ? 0x0f : 0x1f);
    old.advance();
    next.advance();
  }
  return mustKeep;
}

class ByteCursor {
  byte = END;
  #chunk: Uint8Array = new Uint8Array(0);
  #at = -1;
  #base = 0;
  #seenBase = 0;
  readonly #chunks: Iterator<Uint8Array, unknown>;

  constructor(source: ByteSource) {
    this.#chunks = chunksOf(source);
    this.advance();
  }

  get offset(): number {
    return this.#base + this.#at;
  }

  advance(): void {
    this.#at++;
    if (this.#at >= this.#chunk.length) {
      const step = this.#chunks.next();
      this.#base += this.#chunk.length;
      this.#chunk = step.done ? new Uint8Array(0) : step.value;
      this.#at = 0;
    }
    this.byte = this.#chunk.length > 0 ? this.#chunk[this.#at] : END;
  }

  /** Whether another chunk has been reached since this was last asked. */
  isNewChunk(): boolean {
    const isNew = this.#seenBase !== this.#base;
    this.#seenBase = this.#base;
    return isNew;
  }
}
