import { isUtf8 } from 'node:buffer';
import { encodingNamed, isUnicode } from '../../core/encoding/encodings';
import { firstInputError } from '../../core/scan/options';
import { decodeUtf8 } from '../../core/text/unicode/utf8';
import { FileError } from '../file-error';
import { openInput, type InputOrigin } from './input';

export interface DecodedText {
  /** Without a byte order mark. */
  readonly text: string;
  readonly hadMark: boolean;
  /** Set where the bytes do not fit their encoding. */
  readonly fault: string | undefined;
  /** False where a character was guessed or replaced. A wrong label alone does not count. */
  readonly certain: boolean;
}

/** Reads a whole file as one string, finding its encoding as for a document. */
export function readText(
  origin: InputOrigin,
  options: { readonly maxBytes: number; readonly encoding?: string },
): DecodedText {
  const input = openInput(origin, { encoding: options.encoding, streamOnly: true });
  try {
    const parts: Buffer[] = [];
    let size = 0;
    for (const chunk of input.chunks()) {
      if ((size += chunk.length) > options.maxBytes) {
        const limit = `${options.maxBytes / 1024 ** 2} MB`;
        throw new FileError('too-large', `Cannot read ${input.name}: it is larger than ${limit}.`);
      }
      parts.push(Buffer.from(chunk));
    }
    const bytes = Buffer.concat(parts).subarray(input.form.bom ? 3 : 0);
    const valid = isUtf8(bytes);
    const error = firstInputError(input.faults);
    const unicode = isUnicode(encodingNamed(input.form.encoding));
    return {
      text: valid ? bytes.toString() : decodeUtf8(bytes, 0, bytes.length),
      hadMark: input.form.bom,
      certain: valid && !input.lossy && (unicode || !error),
      fault: error?.message ?? (valid ? undefined : 'it has bytes that are not UTF-8'),
    };
  } finally {
    input.close();
  }
}
