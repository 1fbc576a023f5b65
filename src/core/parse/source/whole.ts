import { type ByteSink, memorySource } from '../../collections/byte-source';
import type { Codecs } from '../../encoding/codecs';
import { concatenate } from '../../encoding/decoder';
import { Encoder, UnencodableError } from '../../encoding/encoder';
import { type Encoding, isWide, UTF_8 } from '../../encoding/encodings';
import { finish } from '../../job';
import { startsWithByteOrderMark } from '../../tree/position';
import { describeCharacter } from '../../unicode/describe';
import { retarget } from '../../write/retarget';
import type { ParseOptions } from '../options';
import { drive } from './drive';
import type { ReadOptions, Source } from './source';

/** A document held in memory, in its UTF-8 form. */
export interface WholeDocument {
  readonly bytes: Uint8Array;
  readonly name: string;
  /** Undefined where the source was text. */
  readonly encoding: Encoding | undefined;
  readonly codecs: Codecs;
  /** The source's own bytes, where encoding `bytes` again would give others. */
  readonly original: Uint8Array | undefined;
  readonly parseOptions: ParseOptions;
}

export function readWhole(source: Source, options: ReadOptions): WholeDocument {
  return drive(source, options, function* (intake) {
    const original = intake.keepOriginal();
    const parts: Uint8Array[] = [];
    for (let chunk = intake.take(); chunk; chunk = intake.take()) {
      if (chunk.length === 0) yield;
      parts.push(new Uint8Array(chunk));
    }
    const { name, encoding, codecs, parseOptions } = intake;
    return {
      bytes: concatenate(parts),
      name,
      encoding,
      codecs,
      original: original(),
      parseOptions,
    };
  });
}

/** All that `write` gives to its sink. */
export function collect(write: (sink: ByteSink) => void): Uint8Array {
  const parts: Uint8Array[] = [];
  write((bytes) => parts.push(new Uint8Array(bytes)));
  return concatenate(parts);
}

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
