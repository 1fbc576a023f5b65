/** Reads a whole document into memory, and encodes a new version of it. */
import type { Mapping } from '../../change/mapping';
import { UnencodableError } from '../../encoding/encoder';
import { type Encoding, isWide, UTF_8 } from '../../encoding/encodings';
import { adaptTo, encodeText, layoutMapping } from '../../format/encode';
import { finish } from '../../job';
import { chunksOf, memorySource } from '../../text/byte-source';
import { collect, concatenate } from '../../text/bytes';
import { startsWithByteOrderMark } from '../../text/position';
import { describeCharacter } from '../../text/unicode/describe';
import type { ParseOptions } from '../../scan/options';
import { drive } from './drive';
import type { ReadOptions, Source } from './source';

/** A document held in memory, in its UTF-8 form. */
export interface WholeDocument {
  readonly bytes: Uint8Array;
  readonly name: string;
  /** Undefined where the source was text. */
  readonly encoding: Encoding | undefined;
  /** The source's own bytes, where encoding `bytes` again would give others. */
  readonly original: Uint8Array | undefined;
  readonly parseOptions: ParseOptions;
}

export function readWhole(source: Source, options: ReadOptions): WholeDocument {
  return drive(source, options, function* (feeder) {
    const { decoder } = feeder;
    const changed: Uint8Array[] = [];
    decoder.onChangedChunk = (chunk) => changed.push(chunk);
    const parts: Uint8Array[] = [];
    for (let chunk = feeder.take(); chunk; chunk = feeder.take()) {
      if (chunk.length === 0) yield;
      parts.push(new Uint8Array(chunk));
    }
    const { name, encoding, parseOptions } = feeder;
    const bytes = concatenate(parts);
    const isIrregular = decoder.lossy || decoder.firstInexactOffset !== undefined;
    const original =
      isIrregular || encoding?.kind === 'iso-2022'
        ? concatenate([bytes.subarray(0, decoder.verbatimBytes), ...changed])
        : undefined;
    return { bytes, name, encoding, original, parseOptions };
  });
}

/** Back into the encoding that it was read in, changing only what that cannot hold. */
export function encodeAsRead(
  bytes: Uint8Array,
  { encoding = UTF_8, original }: WholeDocument,
  findMapping: () => Mapping,
): Uint8Array {
  if (encoding === UTF_8) return bytes;
  const chunks = original && ((): Iterable<Uint8Array> => chunksOf(memorySource(original)));
  const stored = { encoding, chunks, findMapping };
  try {
    return collect((sink) => finish(encodeText(memorySource(bytes), encoding, sink, stored)));
  } catch (error) {
    if (!(error instanceof UnencodableError)) throw error;
    return encodeAnew(bytes, encoding);
  }
}

export function whiteSpaceMapping(before: Uint8Array, after: Uint8Array): Mapping {
  return finish(layoutMapping(memorySource(before), memorySource(after)));
}

/** Into another encoding, with a declaration and a mark that say so. */
export function encodeAnew(bytes: Uint8Array, encoding: Encoding): Uint8Array {
  const bom = isWide(encoding) || (encoding === UTF_8 && startsWithByteOrderMark(bytes));
  const label = encoding.label ?? encoding.name;
  const adapted = collect((sink) => {
    const missing = finish(adaptTo({ encoding, bom }, memorySource(bytes), sink, { label }));
    if (!missing) return;
    const { codePoint, where, line } = missing;
    throw new RangeError(
      `${encoding.name} cannot hold ${describeCharacter(codePoint)}, in ${where} on line ${line}`,
    );
  });
  if (encoding === UTF_8) return adapted;
  return collect((sink) => finish(encodeText(memorySource(adapted), encoding, sink)));
}
