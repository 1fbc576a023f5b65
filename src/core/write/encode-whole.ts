import { memorySource } from '../collections/byte-source';
import { collect } from '../collections/bytes';
import type { Codecs } from '../encoding/codecs';
import { Encoder, UnencodableError } from '../encoding/encoder';
import { type Encoding, isWide, UTF_8 } from '../encoding/encodings';
import { finish } from '../job';
import type { WholeDocument } from '../parse/source/whole';
import { startsWithByteOrderMark } from '../tree/position';
import { describeCharacter } from '../unicode/describe';
import { retarget } from './retarget';

function encode(bytes: Uint8Array, encoding: Encoding, codecs: Codecs): Uint8Array {
  if (encoding === UTF_8) return bytes;
  return collect((sink) => {
    const encoder = new Encoder(encoding, codecs, sink);
    encoder.write(bytes);
    encoder.end();
  });
}

/** Back into the encoding that it was read in, changing only what that cannot hold. */
export function encodeAsRead(bytes: Uint8Array, read: WholeDocument): Uint8Array {
  const { encoding = UTF_8, codecs, original } = read;
  if (
    original &&
    bytes.length === read.bytes.length &&
    bytes.every((byte, at) => byte === read.bytes[at])
  )
    return original.slice();
  try {
    return encode(bytes, encoding, codecs);
  } catch (error) {
    if (!(error instanceof UnencodableError)) throw error;
    return encodeAnew(bytes, encoding, codecs);
  }
}

/** Into another encoding, with a declaration and a mark that say so. */
export function encodeAnew(bytes: Uint8Array, encoding: Encoding, codecs: Codecs): Uint8Array {
  const encoder = new Encoder(encoding, codecs, () => undefined);
  const options = {
    label: encoding.name,
    bom: isWide(encoding) || (encoding === UTF_8 && startsWithByteOrderMark(bytes)),
    canEncode: (codePoint: number) => encoder.canEncode(codePoint),
  };
  const ready = collect((sink) => {
    const missing = finish(retarget(memorySource(bytes), sink, options));
    if (!missing) return;
    const { codePoint, where, line } = missing;
    throw new RangeError(
      `${encoding.name} cannot hold ${describeCharacter(codePoint)}, in ${where} on line ${line}`,
    );
  });
  return encode(ready, encoding, codecs);
}
