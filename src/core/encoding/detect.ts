import type { Codecs } from './codecs';
import { findDeclaredEncoding, type DeclaredEncoding } from './declaration';
import { ebcdicText, guessEbcdicPage, withLineEnd } from './ebcdic';
import { unlabelledFile, foreignCharacter, type InputFault, wrongLabel } from './encoding-faults';
import { encodingNamed, findEncoding, isWide, UTF_8, type Encoding } from './encodings';
import { guessEncoding, undecodableShare } from './guess';
import { tallyUtf8 } from './sample';
import {
  findJisEscape,
  isOtherFileType,
  readSignature,
  unitsAsText,
  type EncodingSignature,
} from './sniff';

export interface Detection {
  readonly encoding: Encoding;
  readonly bom: boolean;
  readonly fault?: InputFault;
  /** Set where the encoding holds only until the first byte beyond ASCII has been seen. */
  readonly unproven?: DeclaredEncoding;
}

const MARK_IN_UTF8_BYTES = 3;

/** The user's choice wins. The bytes settle only what it leaves open: the byte order. */
export function detectForced(head: Uint8Array, chosen: Encoding): Detection {
  if (chosen.kind === 'ebcdic') return { encoding: withLineEnd(chosen, head), bom: false };
  const signature = readSignature(head);
  if (signature && fits(chosen, signature.encoding)) {
    return { encoding: signature.encoding, bom: signature.markLength > 0 };
  }
  const open = isWide(chosen) && !chosen.byteOrder;
  return { encoding: open ? encodingNamed(`${chosen.name}LE`) : chosen, bom: false };
}

/** Reads a document's mark and label. `sample` is called only where they cannot be trusted. */
export function detect(head: Uint8Array, sample: () => Uint8Array, codecs: Codecs): Detection {
  const signature = readSignature(head);
  if (signature) return detectSigned(head, signature);
  const inEbcdic = ebcdicText(head);
  if (inEbcdic !== undefined) return detectEbcdic(head, findDeclaredEncoding(inEbcdic, 0));

  const text = unitsAsText(head, UTF_8);
  if (isOtherFileType(text)) return { encoding: UTF_8, bom: false };
  const declaration = findDeclaredEncoding(text, 0);
  const declared = declaration.label === undefined ? UTF_8 : findEncoding(declaration.label);

  if (declared === UTF_8 || declared?.name === 'US-ASCII') {
    const escape = findJisEscape(text);
    if (escape < 0 || !codecs.isAscii(head)) {
      return { encoding: declared, bom: false, unproven: declaration };
    }
    const encoding = encodingNamed('ISO-2022-JP');
    return {
      encoding,
      bom: false,
      fault: foreignCharacter(declaration, encoding, escape, escape + 3),
    };
  }

  const usable = declared && !isWide(declared) && declared.kind !== 'ebcdic';
  const encoding = usable ? confirm(declared, sample(), codecs) : guessEncoding(sample(), codecs);
  const fault =
    encoding !== declared && declaration.wellSpelled
      ? wrongLabel(declaration, declared !== undefined, { encoding, markLength: 0 })
      : undefined;
  return { encoding, bom: false, fault };
}

function detectSigned(head: Uint8Array, signature: EncodingSignature): Detection {
  const { encoding, markLength } = signature;
  const bom = markLength > 0;
  const text = unitsAsText(head.subarray(markLength), encoding);
  const declaration = findDeclaredEncoding(text, bom ? MARK_IN_UTF8_BYTES : 0);
  if (declaration.label === undefined) {
    return { encoding, bom, fault: bom ? undefined : unlabelledFile(declaration, encoding) };
  }
  const declared = findEncoding(declaration.label);
  if (!declaration.wellSpelled || (declared && fits(declared, encoding))) return { encoding, bom };
  return { encoding, bom, fault: wrongLabel(declaration, declared !== undefined, signature) };
}

function detectEbcdic(head: Uint8Array, declaration: DeclaredEncoding): Detection {
  const { label, wellSpelled } = declaration;
  const declared = label === undefined ? undefined : findEncoding(label);
  if (declared?.kind === 'ebcdic') return { encoding: withLineEnd(declared, head), bom: false };
  const encoding = withLineEnd(guessEbcdicPage(head), head);
  const fault =
    label === undefined
      ? unlabelledFile(declaration, encoding)
      : wrongLabel(declaration, declared !== undefined, { encoding, markLength: 0 });
  return { encoding, bom: false, fault: wellSpelled ? fault : undefined };
}

export function namesEncoding(label: string, actual: Encoding): boolean {
  const named = findEncoding(label);
  return named !== undefined && fits(named, actual);
}

function fits(named: Encoding, actual: Encoding): boolean {
  return (
    named === actual ||
    named.name === actual.label ||
    (isWide(named) && !named.byteOrder && named.kind === actual.kind)
  );
}

/** A legacy label is believed unless the bytes speak clearly against it. */
function confirm(declared: Encoding, sample: Uint8Array, codecs: Codecs): Encoding {
  if (sample.length === 0) return declared;
  const sevenBit = declared.kind === 'iso-2022';
  const undecodable = sevenBit ? 1 : undecodableShare(sample, declared);
  const { valid, invalid, long, western } = tallyUtf8(sample);
  if (invalid === 0 && valid > 0) {
    // A word or two of a legacy encoding can be valid UTF-8 by chance.
    const tellsAtOnce = declared.kind === 'single-byte' && (long > 0 || valid >= 4);
    const garbled = declared.script === 'Western' && western > 0;
    if (undecodable > 0 || tellsAtOnce || garbled || valid + 2 * long >= 6) return UTF_8;
  }
  // A few damaged bytes do not make a label wrong.
  if (undecodable < 0.15 || valid + invalid < 8) return declared;
  const guess = guessEncoding(sample, codecs);
  return guess === UTF_8 || undecodableShare(sample, guess) === 0 ? guess : declared;
}
