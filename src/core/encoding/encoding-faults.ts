import type { Diagnostic } from '../diagnostics/diagnostic';
import { counted } from '../diagnostics/wording';
import { relabel, type DeclaredEncoding } from './declaration';
import { isUnicode, type Encoding } from './encodings';
import type { EncodingSignature } from './sniff';

/** A fault that was found before scanning, by the decoder. The scanner adds line and column. */
export type InputFault = Pick<
  Diagnostic,
  'code' | 'message' | 'help' | 'fix' | 'offset' | 'endOffset'
>;

/** A file with a mark is declared as plain UTF-16 or UTF-32; one without needs the byte order. */
export function labelFor(encoding: Encoding, hasMark: boolean): string {
  return hasMark ? encoding.name.replace(/[LB]E$/, '') : (encoding.label ?? encoding.name);
}

function remedy(
  declaration: DeclaredEncoding,
  actual: Encoding,
  label: string,
): Pick<InputFault, 'help' | 'fix'> {
  const declared = declaration.label ?? 'UTF-8';
  const known = /^utf-?8$/i.test(declared) && actual.kind !== 'utf-8';
  return {
    help: `declare encoding="${label}"${known ? ', or save the file as UTF-8' : ''}`,
    fix: relabel(declaration, label, !isUnicode(actual)),
  };
}

/** The label names an encoding that the file is not in, or none that is known. */
export function wrongLabel(
  declaration: DeclaredEncoding,
  labelIsKnown: boolean,
  { encoding, markLength }: EncodingSignature,
): InputFault {
  const truth =
    markLength > 0
      ? `starts with the byte order mark of ${encoding.name}`
      : `${isUnicode(encoding) ? 'is saved as' : 'looks like'} ${encoding.name}`;
  return {
    code: labelIsKnown ? 'encoding-mismatch' : 'unknown-encoding',
    message: labelIsKnown
      ? `the declared encoding is "${declaration.label}", but the file ${truth}`
      : `"${declaration.label}" is not a known encoding; the file reads as ${encoding.name}`,
    offset: declaration.from,
    endOffset: declaration.to,
    ...remedy(declaration, encoding, labelFor(encoding, markLength > 0)),
  };
}

/** The character from `offset` to `endOffset` is the first that the expected encoding lacks. */
export function foreignCharacter(
  declaration: DeclaredEncoding,
  actual: Encoding,
  offset: number,
  endOffset: number,
): InputFault {
  const { label } = declaration;
  return {
    code: label === undefined ? 'undeclared-encoding' : 'encoding-mismatch',
    message:
      label === undefined
        ? `the file looks like ${actual.name}, but declares no encoding and so must be UTF-8`
        : `this character is not in the declared encoding, ${label}; the file looks like ${actual.name}`,
    offset,
    endOffset,
    ...remedy(declaration, actual, actual.name),
  };
}

/** A file in UTF-16, UTF-32 or EBCDIC that does not say so. */
export function unlabelledFile(declaration: DeclaredEncoding, actual: Encoding): InputFault {
  return {
    code: 'undeclared-encoding',
    message: isUnicode(actual)
      ? `the file is saved as ${actual.name}, but has no byte order mark and declares no encoding`
      : `the file is in EBCDIC, perhaps ${actual.name}, but declares no encoding`,
    offset: 0,
    endOffset: 1,
    ...remedy(declaration, actual, labelFor(actual, false)),
  };
}

/** `offset` is the end of the document. */
export function bytesAfterGzip(count: number, offset: number): InputFault {
  return {
    code: 'bytes-after-gzip',
    message: `the gzip data is followed by ${counted(count, 'byte')} of something else, not read`,
    help: 'the document itself is whole; saving over this file leaves those bytes out',
    offset,
    endOffset: offset,
  };
}

export const REPLACEMENT_BYTES = 3;

export function undecodableBytes(
  encoding: Encoding,
  offset: number,
  bytes: Uint8Array,
): InputFault {
  const hex = Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  const subject = hex.length > 1 ? `the bytes ${hex.join(' ')} are` : `the byte ${hex[0]} is`;
  const endOffset = offset + REPLACEMENT_BYTES;
  const insert = isUnicode(encoding) ? '\uFFFD' : '&#xFFFD;';
  return {
    code: 'invalid-bytes',
    message: `${subject} not a character in the file's encoding, ${encoding.name}`,
    help: 'type the character that was meant, read the file in another encoding, or mark the loss with U+FFFD',
    offset,
    endOffset,
    fix: {
      title: 'Write the replacement character, U+FFFD',
      splices: [{ from: offset, to: endOffset, insert }],
      guess: true,
    },
  };
}
