import { concatenate } from '../text/bytes';
import { convertBlock, UtfError, type ConvertOptions, type UtfOptions } from './convert-block';
import {
  firstLength,
  layoutOf,
  wholeLength,
  type UtfEncoding,
} from '../text/unicode/utf-encodings';
import { decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';

export interface ConvertProgress {
  /** Bytes of input that were converted. */
  readonly read: number;
  /** Bytes put into the target. */
  readonly written: number;
}

/** Keeps the working buffers small, however large the input is. */
const BLOCK_BYTES = 64 * 1024;
/** One byte of UTF-8 may become four of UTF-32. */
const MAX_GROWTH = 4;

function checkEncodings({ from, to }: ConvertOptions): void {
  for (const encoding of [from, to]) layoutOf(encoding);
}

function convertFrom(offset: number, bytes: Uint8Array, options: ConvertOptions): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    const block = bytes.subarray(at, at + BLOCK_BYTES);
    const isLast = at + block.length === bytes.length;
    const length = isLast ? block.length : wholeLength(block, layoutOf(options.from));
    parts.push(convertBlock(block.subarray(0, length), options, offset + at));
    at += length;
  }
  return parts.length === 1 ? parts[0] : concatenate(parts);
}

/** Converts a whole text. A byte order mark is a character like any other. */
export function convertUtf(bytes: Uint8Array, options: ConvertOptions): Uint8Array {
  checkEncodings(options);
  return convertFrom(0, bytes, options);
}

/**
 * Converts as many whole characters as fit into `target`. With `stream`, an unfinished last
 * character is no fault, and is left unread.
 */
export function convertUtfInto(
  bytes: Uint8Array,
  target: Uint8Array,
  options: ConvertOptions & { readonly stream?: boolean },
): ConvertProgress {
  checkEncodings(options);
  const layout = layoutOf(options.from);
  const end = options.stream ? wholeLength(bytes, layout) : bytes.length;
  let read = 0;
  let written = 0;
  while (read < end && written < target.length) {
    const room = target.length - written;
    const rest = bytes.subarray(read, end);
    const sureToFit = rest.subarray(0, Math.min(BLOCK_BYTES, Math.floor(room / MAX_GROWTH)));
    const length = wholeLength(sureToFit, layout) || firstLength(rest, layout);
    const output = convertBlock(rest.subarray(0, length), options, read);
    if (output.length > room) break;
    target.set(output, written);
    read += length;
    written += output.length;
  }
  return { read, written };
}

/** Converts a text that comes in chunks, wherever they are split. */
export class UtfConverter {
  readonly #options: ConvertOptions;
  #carried = new Uint8Array(0);
  #offset = 0;

  constructor(options: ConvertOptions) {
    checkEncodings(options);
    this.#options = { ...options };
  }

  /** Gives every character that is whole so far, in an array that the caller may keep. */
  write(chunk: Uint8Array): Uint8Array {
    const bytes = this.#carried.length > 0 ? concatenate([this.#carried, chunk]) : chunk;
    const length = wholeLength(bytes, layoutOf(this.#options.from));
    const output = convertFrom(this.#offset, bytes.subarray(0, length), this.#options);
    this.#carried = Uint8Array.from(bytes.subarray(length));
    this.#offset += length;
    return output;
  }

  /** An unfinished character is now a fault. The converter is then ready for another text. */
  end(): Uint8Array {
    const bytes = this.#carried;
    const offset = this.#offset;
    this.#carried = new Uint8Array(0);
    this.#offset = 0;
    return convertFrom(offset, bytes, this.#options);
  }
}

export function decodeUtf(bytes: Uint8Array, from: UtfEncoding, options: UtfOptions = {}): string {
  return decodeUtf8(convertUtf(bytes, { from, to: 'utf-8', fatal: options.fatal }));
}

/** Half a surrogate pair is a fault, placed as if the string were UTF-16 bytes. */
export function encodeUtf(text: string, to: UtfEncoding, options: UtfOptions = {}): Uint8Array {
  if (options.fatal && !text.isWellFormed()) {
    throw new UtfError('utf-16le', 2 * text.search(/\p{Surrogate}/u));
  }
  const bytes = encodeUtf8(text);
  return to === 'utf-8' ? bytes : convertUtf(bytes, { from: 'utf-8', to });
}
