import { GREATER_THAN, QUOTE } from '../../parse/ascii';
import { encodeUtf8 } from '../../unicode/utf8';
import { ByteBuffer } from '../../collections/byte-buffer';
import type { Value } from '../structure/value';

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

  characters(value: Value): void {
    this.appendEscaped(value, IN_TEXT);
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
