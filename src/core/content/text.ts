// The one way from source text to the value that it stands for: line ends, references, CDATA marks
// and the white space of attributes. Nothing here fails. A reference that stands for nothing stays
// as it was written, and an entity with markup gives the text within it.

import type { ByteRange } from '../text/position';
import { type Dtd, emptyDtd } from '../scan/dtd/dtd';
import { sectionBounds, type SectionKind, sectionText } from '../scan/sections';
import { expandText, normalizeAttribute, normalizeLineEnds } from '../scan/values';
import { AMPERSAND, CR, SPACE } from '../text/ascii';
import { decodeUtf8, encodeKeepingFaults, encodeUtf8, sequenceLength } from '../text/unicode/utf8';

export type { Dtd };
export {
  characterReference,
  PREDEFINED_ENTITIES,
  referenceNumber,
} from '../scan/syntax/references';
export { normalizeLineEnds, REFERENCE } from '../scan/values';

/**
 * What a stretch of source is, which decides how it reads:
 * - `text`: character data with references;
 * - `attribute`: what stands between the quotes; `token` is the same with its spaces folded;
 * - `literal`: the inside of a CDATA section, in which only line ends change;
 * - `cdata`, `comment`, `instruction`: the whole construct with its marks, which may be broken;
 * - `decoded`: the value itself.
 */
export type ValueForm =
  'text' | 'attribute' | 'token' | 'literal' | 'cdata' | 'comment' | 'instruction' | 'decoded';

export interface DecodeOptions {
  /** The replacement text of an entity has had its line ends normalised already. */
  readonly isEntityText?: boolean;
  /** Past this many characters, references may be left as they are. */
  readonly maxLength?: number;
  /** The target of an instruction. */
  readonly target?: string;
}

export function decodeValue(
  source: string,
  form: ValueForm,
  dtd: Dtd,
  options?: DecodeOptions,
): string {
  if (form === 'decoded') return source;
  const text = options?.isEntityText ? source : normalizeLineEnds(source, dtd.isVersion11);
  switch (form) {
    case 'text':
      return expandText(text, dtd, options?.maxLength);
    case 'attribute':
    case 'token':
      return normalizeAttribute(text, dtd, form === 'token' ? 'NMTOKENS' : 'CDATA');
    case 'literal':
      return text;
    default:
      return sectionText(text, form, options?.target);
  }
}

/** The indexes of what stands between the marks of a comment, a CDATA section or an instruction. */
export function sectionContent(
  bytes: Uint8Array,
  from: number,
  to: number,
  kind: SectionKind,
  target?: string,
): ByteRange {
  const source = decodeUtf8(bytes, from, to);
  const [start, end] = sectionBounds(source, kind, target);
  return {
    from: from + encodeKeepingFaults(source.slice(0, start)).length,
    to: to - encodeKeepingFaults(source.slice(end)).length,
  };
}

/**
 * A value that is still a span of bytes. It is reused, and good only during the call that it is
 * given to. Most values are their own source, and can be copied without ever becoming a string.
 */
export class Value implements DecodeOptions {
  bytes: Uint8Array = new Uint8Array(0);
  from = 0;
  to = 0;
  /** Where its source lies in the document. For a default, or inside an entity, see ContentVisitor. */
  offset = 0;
  endOffset = 0;
  dtd: Dtd = emptyDtd();
  /** False once the source may hold bytes that are not UTF-8. */
  isValidUtf8 = false;
  isEntityText = false;
  target = '';
  private form: ValueForm = 'decoded';

  set(bytes: Uint8Array, from: number, to: number, form: ValueForm): void {
    this.bytes = bytes;
    this.from = from;
    this.to = to;
    this.form = form;
  }

  /** Makes the bytes from `from` to `to` the value itself, in valid UTF-8. */
  decode(): void {
    if (this.form === 'decoded' || this.isOwnSource()) this.form = 'decoded';
    else {
      const bytes = encodeUtf8(this.toString());
      this.set(bytes, 0, bytes.length, 'decoded');
    }
  }

  toString(): string {
    return decodeValue(decodeUtf8(this.bytes, this.from, this.to), this.form, this.dtd, this);
  }

  private isOwnSource(): boolean {
    const { bytes, to, form, isValidUtf8 } = this;
    const isText = form === 'text' || form === 'literal';
    if (!(isText || form === 'attribute' || form === 'token') || this.dtd.isVersion11) return false;
    const highestFolded = isText ? -1 : form === 'token' ? SPACE : CR;
    for (let at = this.from; at < to; at++) {
      const byte = bytes[at];
      if (byte <= AMPERSAND) {
        if (byte <= highestFolded || byte === CR) return false;
        if (byte === AMPERSAND && form !== 'literal') return false;
      } else if (byte >= 0x80 && !isValidUtf8) {
        const length = sequenceLength(bytes, at, to);
        if (length === 0) return false;
        at += length - 1;
      }
    }
    return true;
  }
}
