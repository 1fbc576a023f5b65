import { type ByteSource, CHUNK_BYTES, readBytes } from '../text/byte-source';
import type { Job } from '../job';
import { AMPERSAND } from '../text/ascii';
import { isXmlCharacter } from '../text/characters';
import { referenceNumber } from '../content/text';
import { characterStart, decodeUtf8 } from '../text/unicode/utf8';

const MAX_REFERENCE_BYTES = 32;

/** Replaces the references that a change of encoding may have brought in. */
export function withWideCharacters(source: string): string {
  return source.replace(/&#(\w+);/g, (written: string, digits: string) => {
    const codePoint = referenceNumber(digits);
    return codePoint >= 0x80 && isXmlCharacter(codePoint)
      ? String.fromCodePoint(codePoint)
      : written;
  });
}

/** Reads a source as text without its white space. */
class VisibleText {
  offset = 0;
  text = '';

  constructor(private readonly source: ByteSource) {}

  get isDone(): boolean {
    return this.text === '' && this.offset >= this.source.size;
  }

  fill(): void {
    if (this.text !== '') return;
    const bytes = readBytes(this.source, this.offset, this.offset + CHUNK_BYTES);
    let length = bytes.length;
    if (length === CHUNK_BYTES) {
      const ampersand = bytes.lastIndexOf(AMPERSAND);
      length =
        ampersand > length - MAX_REFERENCE_BYTES ? ampersand : characterStart(bytes, length - 1);
    }
    let text = decodeUtf8(bytes, 0, length);
    if (this.offset === 0)
      text = text.replace(/^\ufeff/, '').replace(/<\?xml(?![\w.:-])[^<>]*>?/gi, '');
    this.text = withWideCharacters(text).replace(/[ \t\r\n]+/g, '');
    this.offset = length > 0 ? this.offset + length : Infinity;
  }
}

/**
 * The comparison for broken documents, which have no certain structure: all but white space must
 * be the same. The offset is that of the end of the block that differs.
 */
export function* firstVisibleDifference(
  before: ByteSource,
  after: ByteSource,
): Job<number | undefined> {
  const [left, right] = [new VisibleText(before), new VisibleText(after)];
  while (!left.isDone || !right.isDone) {
    left.fill();
    right.fill();
    const shared = Math.min(left.text.length, right.text.length);
    const hasSurplus = (left.isDone && right.text !== '') || (right.isDone && left.text !== '');
    if (hasSurplus || left.text.slice(0, shared) !== right.text.slice(0, shared))
      return Math.min(left.offset, before.size);
    left.text = left.text.slice(shared);
    right.text = right.text.slice(shared);
    yield { done: Math.min(left.offset, before.size), total: before.size };
  }
  return undefined;
}
