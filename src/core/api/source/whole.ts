import { concatenate } from '../../text/bytes';
import type { Codecs } from '../../encoding/codecs';
import type { Encoding } from '../../encoding/encodings';
import type { ParseOptions } from '../../scan/options';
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
