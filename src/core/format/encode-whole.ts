import { type Mapping, MappingBuilder } from '../change/mapping';
import { writeChanged } from '../change/write-changed';
import { chunksOf, memorySource } from '../text/byte-source';
import { collect } from '../text/bytes';
import type { Codecs } from '../encoding/codecs';
import { Encoder, UnencodableError } from '../encoding/encoder';
import { type Encoding, isWide, UTF_8 } from '../encoding/encodings';
import { finish } from '../job';
import { isSpace } from '../text/characters';
import type { WholeDocument } from '../api/source/whole';
import { startsWithByteOrderMark } from '../text/position';
import { describeCharacter } from '../text/unicode/describe';
import { retarget } from './retarget';

function encode(bytes: Uint8Array, encoding: Encoding, codecs: Codecs): Uint8Array {
  if (encoding === UTF_8) return bytes;
  return collect((sink) => {
    const encoder = new Encoder(encoding, codecs, sink);
    encoder.write(bytes);
    encoder.end();
  });
}

/**
 * Back into the encoding that it was read in, changing only what that cannot hold. `findMapping`
 * tells which parts are unchanged. It is asked only where encoding them again would alter them.
 */
export function encodeAsRead(
  bytes: Uint8Array,
  read: WholeDocument,
  findMapping: () => Mapping,
): Uint8Array {
  const { encoding = UTF_8, codecs, original } = read;
  try {
    if (!original) return encode(bytes, encoding, codecs);
    const form = { encoding, codecs, chunks: chunksOf(memorySource(original)) };
    return collect((sink) => finish(writeChanged(memorySource(bytes), findMapping(), form, sink)));
  } catch (error) {
    if (!(error instanceof UnencodableError)) throw error;
    return encodeAnew(bytes, encoding, codecs);
  }
}

/** The mapping between two texts that differ in nothing but white space. */
export function whiteSpaceMapping(before: Uint8Array, after: Uint8Array): Mapping {
  const builder = new MappingBuilder();
  const skipSpace = (bytes: Uint8Array, from: number): number => {
    let at = from;
    while (at < bytes.length && isSpace(bytes[at])) at++;
    return at;
  };
  for (let old = 0, next = 0; old < before.length || next < after.length;) {
    if (before[old] === after[next]) {
      old++;
      next++;
      continue;
    }
    let [oldEnd, nextEnd] = [skipSpace(before, old), skipSpace(after, next)];
    if (oldEnd === old && nextEnd === next) [oldEnd, nextEnd] = [before.length, after.length];
    builder.add(old, oldEnd, nextEnd - next);
    [old, next] = [oldEnd, nextEnd];
  }
  return builder.finish();
}

/** Into another encoding, with a declaration and a mark that say so. */
export function encodeAnew(bytes: Uint8Array, encoding: Encoding, codecs: Codecs): Uint8Array {
  const encoder = new Encoder(encoding, codecs, () => undefined);
  const options = {
    label: encoding.label ?? encoding.name,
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
