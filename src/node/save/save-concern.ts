import { CHUNK_BYTES, readBytes } from '../../core/text/byte-source';
import type { Splice } from '../../core/diagnostics/diagnostic';
import { mappingFromOriginal } from '../../core/change/piece-table';
import { CharacterTable } from '../../core/encoding/character-table';
import { relabel } from '../../core/encoding/declaration';
import { Encoder } from '../../core/encoding/encoder';
import {
  encodingNamed,
  findEncoding,
  isUnicode,
  type Encoding,
} from '../../core/encoding/encodings';
import type { Job } from '../../core/job';
import { characterReference } from '../../core/scan/syntax/references';
import { type ByteRange, lineAt } from '../../core/text/position';
import { codePointAt, sequenceLength, strayByteCharacter } from '../../core/text/unicode/utf8';
import { declarationOf, isTruthful } from '../resources/edited-faults';
import type { Input } from '../resources/input';

const REPLACEMENT = 0xfffd;
const MAX_REFERENCES = 100_000;

/** What a save could not keep. The user is told before anything is written. */
export type SaveConcern =
  | {
      /** The encoding lacks a character. */
      readonly kind: 'unencodable';
      readonly codePoint: number;
      readonly line: number;
      /** A reference for each such character, unless there are too many. */
      readonly references: Splice[] | undefined;
    }
  /** Bytes that the file had would be written as others: invalid ones, or one of two spellings. */
  | { readonly kind: 'inexact'; readonly line: number; readonly isInvalid: boolean }
  /** The declaration no longer names the encoding. */
  | { readonly kind: 'mislabelled'; readonly label: string; readonly isKnown: boolean };

/** The first concern about saving an input in `encodingName`, or else in its own encoding. */
export function* saveConcern(input: Input, encodingName?: string): Job<SaveConcern | undefined> {
  const { source, form } = input;
  const encoding = encodingNamed(encodingName ?? form.encoding);
  const isOwn = encoding.name === form.encoding;
  const declaration = declarationOf(source);
  const { label } = declaration;
  // A label that was wrong on disk is a problem in the list already.
  const isNewLabel = !input.isFile || label !== declarationOf(input.original).label;
  if (encodingName === undefined && isNewLabel && !isTruthful(declaration, form)) {
    const named = label ?? 'UTF-8';
    return { kind: 'mislabelled', label: named, isKnown: findEncoding(named) !== undefined };
  }
  if (isUnicode(encoding) && !input.isIrregular) return undefined;

  const ranges = isOwn ? addedRanges(input) : [{ from: 0, to: source.size }];
  const canEncode = encodable(encoding);
  const references: Splice[] = [];
  const twoWays = isOwn ? inexactCharacter(input) : undefined;
  let first: { codePoint: number; offset: number } | undefined;
  let inexact: number | undefined;
  yield* forEachBeyondAscii(input, ranges, (codePoint, from, to) => {
    if (codePoint === 0xfeff && from === 0) return;
    if (!canEncode(codePoint)) {
      first ??= { codePoint, offset: from };
      if (references.length <= MAX_REFERENCES)
        references.push({ from, to, insert: characterReference(codePoint) });
    } else if (codePoint === twoWays || (codePoint === REPLACEMENT && input.lossy))
      inexact ??= from;
  });
  if (first) {
    const line = lineAt(source, first.offset);
    const listed = references.length > MAX_REFERENCES ? undefined : references;
    return { kind: 'unencodable', codePoint: first.codePoint, line, references: listed };
  }
  if (inexact === undefined) return undefined;
  const isInvalid = codePointAt(readBytes(source, inexact, inexact + 4), 0) === REPLACEMENT;
  return { kind: 'inexact', line: lineAt(source, inexact), isInvalid };
}

/** Makes the declaration say UTF-8, if it says anything else. */
export function declareUtf8({ source }: Input): readonly Splice[] {
  const declaration = declarationOf(source);
  const isUtf8 = /^utf-8$/i.test(declaration.label ?? 'UTF-8');
  return isUtf8 ? [] : relabel(declaration, 'UTF-8', false).splices;
}

function addedRanges({ descriptor: { edits } }: Input): Iterable<ByteRange> {
  return edits ? mappingFromOriginal(edits.table).inverse : [];
}

function inexactCharacter({ original, firstInexactOffset: at }: Input): number | undefined {
  return at === undefined ? undefined : codePointAt(readBytes(original, at, at + 4), 0);
}

/** Asks the encoder itself, since a vendor's addition that was typed can be written. */
function encodable(encoding: Encoding): (codePoint: number) => boolean {
  const known = new Map<number, boolean>();
  const table = new CharacterTable(encoding);
  const tryEncoding = (codePoint: number): boolean => {
    if (table.isLateAddition(codePoint)) return false;
    const encoder = new Encoder(encoding, () => undefined);
    try {
      encoder.write(Buffer.from(String.fromCodePoint(codePoint)));
      encoder.end();
      return true;
    } catch {
      return false;
    }
  };
  return (codePoint) => {
    const answer = known.get(codePoint) ?? tryEncoding(codePoint);
    known.set(codePoint, answer);
    return answer;
  };
}

function* forEachBeyondAscii(
  { source }: Input,
  ranges: Iterable<ByteRange>,
  visit: (codePoint: number, from: number, to: number) => void,
): Job<void> {
  for (const { from, to } of ranges) {
    for (let base = from; base < to;) {
      const bytes = readBytes(source, base, Math.min(to, base + CHUNK_BYTES + 3));
      let at = 0;
      while (at < Math.min(bytes.length, CHUNK_BYTES)) {
        const length = sequenceLength(bytes, at);
        if (length === 0)
          visit(strayByteCharacter(bytes[at]).charCodeAt(0), base + at, base + at + 1);
        else if (length > 1) visit(codePointAt(bytes, at), base + at, base + at + length);
        at += length || 1;
      }
      base += at || Infinity;
      yield { done: Math.min(base, to), total: source.size };
    }
  }
}
