import { concatenate } from '../text/bytes';
import { putUtf8 } from '../text/unicode/utf8';

/** Told of bytes that stand for no character. U+FFFD takes their place, at `offset`. */
export type OnUndecodable = (offset: number, bytes: Uint8Array) => void;

const NO_BYTES = new Uint8Array(0);
/** No byte of any encoding becomes more than three of UTF-8. */
const MAX_GROWTH = 3;

/** Turns chunks of one encoding into UTF-8, wherever they are split. */
export abstract class Decoder {
  /** Where the first character stands that an encoder would spell with other bytes. */
  firstInexactOffset: number | undefined;
  /** All such characters, in an encoding that has no states. */
  readonly inexactCharacters = new Set<number>();
  /** The offset, in the UTF-8 form, of the next byte of output. */
  offset = 0;
  onUndecodable: OnUndecodable = () => undefined;

  protected output = NO_BYTES;
  protected length = 0;
  #carried: Uint8Array = NO_BYTES;

  /** How many bytes wait for the rest of their character. */
  get pending(): number {
    return this.#carried.length;
  }

  /** The result is valid until the next call. */
  write(chunk: Uint8Array): Uint8Array {
    const bytes = this.#carried.length > 0 ? concatenate([this.#carried, chunk]) : chunk;
    this.reserve(bytes.length);
    this.#carried = Uint8Array.from(bytes.subarray(this.convert(bytes, false)));
    return this.#take();
  }

  end(): Uint8Array {
    const bytes = this.#carried;
    this.#carried = NO_BYTES;
    this.reserve(bytes.length);
    const used = this.convert(bytes, true);
    if (used < bytes.length) this.reject(bytes.subarray(used));
    return this.#take();
  }

  /** Converts every whole character, and returns how many bytes that used. */
  protected abstract convert(bytes: Uint8Array, last: boolean): number;

  protected put(codePoint: number): void {
    this.length = putUtf8(this.output, this.length, codePoint);
  }

  protected reject(bytes: Uint8Array): void {
    this.onUndecodable(this.offset + this.length, bytes);
    this.put(0xfffd);
  }

  protected markInexact(codePoint?: number): void {
    if (codePoint !== undefined) this.inexactCharacters.add(codePoint);
    this.firstInexactOffset ??= this.offset + this.length;
  }

  /** Empties the output, and makes room for what so many bytes can become. */
  protected reserve(inputLength: number): void {
    const needed = inputLength * MAX_GROWTH;
    if (this.output.length < needed) this.output = new Uint8Array(needed + 64);
    this.length = 0;
  }

  #take(): Uint8Array {
    this.offset += this.length;
    return this.output.subarray(0, this.length);
  }
}
