import type { ByteSink } from '../text/byte-source';
import { concatenate } from '../text/bytes';
import type { UtfLayout } from '../text/unicode/utf-encodings';
import { codePointAt, sequenceLength, strayByteCharacter } from '../text/unicode/utf8';
import { widen } from '../text/unicode/widen';
import { CharacterTable, type ByteSequence } from './character-table';
import { encodingNamed, isUnicode, isWide, unitBytes, type Encoding } from './encodings';
import { DESIGNATIONS, ESCAPE, locateInJis, type CharacterSet } from './iso-2022-jp';

/** Thrown rather than write a substitute. */
export class UnencodableError extends Error {
  constructor(readonly codePoint: number) {
    super('The encoding lacks a character');
  }
}

/** One byte of UTF-8 may become an escape sequence and a character of ISO-2022-JP. */
const MAX_GROWTH = 6;
const LONGEST_UTF8 = 4;
const NO_BYTES = new Uint8Array(0);

/** Turns the UTF-8 form into one encoding. A byte order mark is a character like any other. */
export class Encoder {
  readonly #table: CharacterTable;
  readonly #layout: UtfLayout;
  #output = new Uint8Array(0);
  #length = 0;
  #carried: Uint8Array = NO_BYTES;
  #set: CharacterSet = 'ascii';

  constructor(
    private readonly encoding: Encoding,
    private readonly sink: ByteSink,
  ) {
    const tabled = encoding.kind === 'iso-2022' ? encodingNamed('EUC-JP') : encoding;
    this.#table = new CharacterTable(tabled);
    this.#layout = { unitBytes: unitBytes(encoding), littleEndian: encoding.byteOrder !== 'BE' };
  }

  /** Whether to write a character as itself. Vendors' additions are safer as references. */
  canEncode(codePoint: number): boolean {
    if (codePoint < 0x80 || isUnicode(this.encoding)) return true;
    if (!this.#table.isPortable(codePoint)) return false;
    return (
      this.encoding.kind !== 'iso-2022' || locateInJis(codePoint, this.#table)?.set === 'jis0208'
    );
  }

  write(chunk: Uint8Array): void {
    if (this.encoding.kind === 'utf-8') {
      this.sink(chunk);
      return;
    }
    const bytes = this.#carried.length > 0 ? concatenate([this.#carried, chunk]) : chunk;
    // The last bytes wait for the next chunk, which may complete their character.
    this.#carried = new Uint8Array(bytes.subarray(this.#convert(bytes, LONGEST_UTF8 - 1)));
    this.#flush();
  }

  end(): void {
    this.#convert(this.#carried, 0);
    this.#carried = NO_BYTES;
    this.#select('ascii');
    this.#flush();
  }

  #flush(): void {
    if (this.#length > 0) this.sink(this.#output.subarray(0, this.#length));
  }

  #convert(bytes: Uint8Array, heldBack: number): number {
    const needed = (bytes.length + 1) * MAX_GROWTH;
    if (this.#output.length < needed) this.#output = new Uint8Array(needed + 64);
    const end = bytes.length - heldBack;
    if (isWide(this.encoding)) {
      const { read, written } = widen(bytes, end, this.#output, this.#layout);
      this.#length = written;
      return read;
    }
    this.#length = 0;
    let at = 0;
    while (at < end) {
      at = this.#copyAscii(bytes, at, end);
      if (at === end) break;
      const byte = bytes[at];
      const size = byte < 0x80 ? 1 : sequenceLength(bytes, at, bytes.length);
      if (byte < 0x80) this.#put(byte);
      else if (size > 0) this.#put(codePointAt(bytes, at));
      // A stray byte is written as the character that is shown for it.
      else this.#put(strayByteCharacter(byte).charCodeAt(0));
      at += size || 1;
    }
    return at;
  }

  /** Most of a document is markup, which needs no look-up. Returns where the run ends. */
  #copyAscii(bytes: Uint8Array, from: number, end: number): number {
    if (this.#set !== 'ascii' || this.encoding.kind === 'ebcdic') return from;
    const output = this.#output;
    let length = this.#length;
    let at = from;
    while (at < end && bytes[at] < 0x80) output[length++] = bytes[at++];
    this.#length = length;
    return at;
  }

  #put(codePoint: number): void {
    if (this.encoding.kind === 'iso-2022') this.#putSwitched(codePoint);
    else this.#putTabled(codePoint);
  }

  #putTabled(codePoint: number): void {
    const isSame = codePoint < 0x80 && this.encoding.kind !== 'ebcdic';
    const sequence = isSame ? codePoint : this.#table.sequenceOf(codePoint);
    if (sequence === undefined) throw new UnencodableError(codePoint);
    this.#putSequence(sequence);
  }

  #putSequence(sequence: ByteSequence): void {
    if (sequence > 0xff) this.#putSequence(sequence >>> 8);
    this.#output[this.#length++] = sequence;
  }

  #putSwitched(codePoint: number): void {
    if (codePoint < 0x80) {
      this.#select('ascii');
      this.#putSequence(codePoint);
      return;
    }
    const place = locateInJis(codePoint, this.#table);
    if (!place) throw new UnencodableError(codePoint);
    this.#select(place.set);
    this.#putSequence(place.sequence);
  }

  #select(set: CharacterSet): void {
    if (set === this.#set) return;
    this.#set = set;
    this.#putSequence(ESCAPE);
    for (const character of DESIGNATIONS[set]) this.#putSequence(character.charCodeAt(0));
  }
}
