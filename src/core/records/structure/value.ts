import { AMPERSAND, CR, SPACE } from '../../text/ascii';
import { type Dtd, emptyDtd } from '../../scan/dtd/dtd';
import { cdataText } from '../../scan/sections';
import { expandText, normalizeAttribute, normalizeLineEnds } from '../../scan/values';
import { decodeUtf8, encodeUtf8, sequenceLength } from '../../text/unicode/utf8';

/** How source bytes turn into the value. A token attribute has its spaces folded. */
export type ValueForm = 'text' | 'cdata' | 'brokenCdata' | 'attribute' | 'token' | 'decoded';

/**
 * An attribute's value or a piece of text, good only during the visit that it is given to. Most
 * values are their own source, so that they can be copied without ever becoming a string.
 */
export class Value {
  bytes: Uint8Array = new Uint8Array(0);
  from = 0;
  to = 0;
  dtd: Dtd = emptyDtd();
  /** False once the source may hold bytes that are not UTF-8. */
  isValidUtf8 = false;
  /** An entity's text has had its line ends normalised already. */
  isEntityText = false;
  private form: ValueForm = 'decoded';

  set(bytes: Uint8Array, from: number, to: number, form: ValueForm): void {
    this.bytes = bytes;
    this.from = from;
    this.to = to;
    this.form = form;
  }

  setText(text: string): void {
    const bytes = encodeUtf8(text);
    this.set(bytes, 0, bytes.length, 'decoded');
  }

  /** Makes the bytes from `from` to `to` the value itself, in valid UTF-8. */
  decode(): void {
    if (this.form === 'decoded' || this.isOwnSource()) this.form = 'decoded';
    else this.setText(this.toString());
  }

  toString(): string {
    const { form, dtd } = this;
    const source = decodeUtf8(this.bytes, this.from, this.to);
    if (form === 'decoded') return source;
    const text = this.isEntityText ? source : normalizeLineEnds(source, dtd.isVersion11);
    if (form === 'text') return expandText(text, dtd);
    if (form === 'cdata') return text;
    if (form === 'brokenCdata') return cdataText(text);
    return normalizeAttribute(text, dtd, form === 'token' ? 'NMTOKENS' : 'CDATA');
  }

  private isOwnSource(): boolean {
    const { bytes, to, form, isValidUtf8 } = this;
    if (form === 'brokenCdata' || this.dtd.isVersion11) return false;
    const highestFolded = form === 'token' ? SPACE : form === 'attribute' ? CR : -1;
    for (let at = this.from; at < to; at++) {
      const byte = bytes[at];
      if (byte <= AMPERSAND) {
        if (byte <= highestFolded || byte === CR) return false;
        if (byte === AMPERSAND && form !== 'cdata') return false;
      } else if (byte >= 0x80 && !isValidUtf8) {
        const length = sequenceLength(bytes, at, to);
        if (length === 0) return false;
        at += length - 1;
      }
    }
    return true;
  }
}
