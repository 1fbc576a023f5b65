import { GREATER_THAN, QUOTE } from '../text/ascii';
import { encodeUtf8 } from '../text/unicode/utf8';
import { ByteBuffer } from '../text/byte-buffer';
import type { Value } from '../content/text';

type Escapes = readonly (Uint8Array | undefined)[];

function escapes(references: Record<string, string>): Escapes {
  return Array.from({ length: 256 }, (_, byte) => {
    const character = String.fromCharCode(byte);
    return character in references ? encodeUtf8(references[character]) : undefined;
  });
}

const IN_ANY = { '&': '&amp;', '<': '&lt;', '\r': '&#13;' };
const IN_TEXT = escapes({ ...IN_ANY, '>': '&gt;' });
const IN_ATTRIBUTE = escapes({ ...IN_ANY, '"': '&quot;', '\t': '&#9;', '\n': '&#10;' });

/** Writes content back as XML, for a cell that has to keep text and elements in their order. */
export class MarkupBuffer extends ByteBuffer {
  /** True while the latest start tag still lacks its ">". */
  isInTag = false;
  /** Where each run of white space starts and ends that is layout, or may yet prove to be. */
  readonly blanks: number[] = [];

  startElement(name: string): void {
    this.text(`<${name}`);
    this.isInTag = true;
  }

  attribute(key: string, value: Value): void {
    this.text(` ${key.slice(1)}="`);
    this.appendEscaped(value, IN_ATTRIBUTE);
    this.byte(QUOTE);
  }

  closeTag(): void {
    this.byte(GREATER_THAN);
    this.isInTag = false;
  }

  characters(value: Value, isBlank: boolean): void {
    const from = this.length;
    this.appendEscaped(value, IN_TEXT);
    if (isBlank) this.blanks.push(from, this.length);
  }

  /** The bytes from `from` on, without the blanks from number `firstBlank` on. */
  withoutBlanks(from: number, firstBlank: number): Uint8Array {
    const { bytes, blanks, length } = this;
    if (firstBlank === blanks.length) return bytes.subarray(from, length);
    const kept = new ByteBuffer();
    let at = from;
    for (let blank = firstBlank; blank < blanks.length; blank += 2) {
      kept.append(bytes, at, blanks[blank]);
      at = blanks[blank + 1];
    }
    kept.append(bytes, at, length);
    return kept.bytes.subarray(0, kept.length);
  }

  /** Takes back all that follows the latest start tag, whose content started at `from`. */
  dropContent(from: number): void {
    if (!this.isInTag) this.length = from - '>'.length;
    this.isInTag = true;
  }

  endElement(name: string): void {
    this.text(this.isInTag ? '/>' : `</${name}>`);
    this.isInTag = false;
  }

  private appendEscaped(value: Value, table: Escapes): void {
    value.decode();
    const { bytes, to } = value;
    let { from } = value;
    for (let at = from; at < to; at++) {
      const reference = table[bytes[at]];
      if (!reference) continue;
      this.append(bytes, from, at);
      this.append(reference);
      from = at + 1;
    }
    this.append(bytes, from, to);
  }
}
