import { type Fault, guess, insert, replace, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { describeCharacter } from '../../text/unicode/describe';
import { EQUALS, HASH, SEMICOLON } from '../../text/ascii';
import { isXmlCharacter } from '../../text/characters';
import type { ScanInput } from '../input';

export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

export type Reference =
  | { readonly kind: 'character'; readonly end: number; readonly codePoint: number }
  | { readonly kind: 'entity'; readonly end: number; readonly name: string }
  | { readonly kind: 'fault'; readonly end: number; readonly fault: Fault };

/** XML 1.1 allows a reference to every control character but NULL. */
export function canBeReferenced(codePoint: number, isVersion11: boolean): boolean {
  return isXmlCharacter(codePoint) || (isVersion11 && codePoint > 0 && codePoint < 0x20);
}

/** The number in `123` or `x7B`, or NaN. */
export function referenceNumber(digits: string): number {
  if (/^[0-9]+$/.test(digits)) return Number(digits);
  return /^x[0-9a-fA-F]+$/.test(digits) ? Number.parseInt(digits.slice(1), 16) : NaN;
}

export function characterReference(codePoint: number): string {
  return `&#x${codePoint.toString(16).toUpperCase()};`;
}

const failed = (fault: Fault, end = fault.to): Reference => ({ kind: 'fault', end, fault });

/** [67] Reference ::= EntityRef | CharRef */
export function readReference(
  input: ScanInput,
  from: number,
  isVersion11: boolean,
  isDeclared: (name: string) => boolean,
): Reference {
  if (input.at(from + 1) === HASH) return readCharacterReference(input, from, isVersion11);
  const nameEnd = input.skipName(from + 1);
  const name = input.text(from + 1, nameEnd);
  if (name !== '' && input.at(nameEnd) === SEMICOLON)
    return { kind: 'entity', end: nameEnd + 1, name };

  const isKnown = PREDEFINED_ENTITIES.has(name) || name === 'nbsp' || isDeclared(name);
  if (isKnown && input.at(nameEnd) !== EQUALS)
    return failed(missingSemicolon(input, from, nameEnd));
  return failed({
    code: 'bare-ampersand',
    from,
    to: from + 1,
    message: '"&" starts a reference here, but none follows',
    help: 'write &amp; for the ampersand itself',
    fix: sure('Write &amp;', replace(from, from + 1, '&amp;')),
  });
}

function missingSemicolon(input: ScanInput, from: number, to: number): Fault {
  const written = clip(input.excerpt(from, to));
  return {
    code: 'missing-semicolon',
    from,
    to,
    message: `the reference ${written} has no ";" at its end`,
    help: `write ${written};`,
    fix: sure('Add ";"', insert(to, ';')),
  };
}

/** [66] CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';' */
function readCharacterReference(input: ScanInput, from: number, isVersion11: boolean): Reference {
  const wordEnd = input.skipNameCharacters(from + 2);
  const word = input.text(from + 2, wordEnd);
  const codePoint = referenceNumber(word);
  if (input.at(wordEnd) === SEMICOLON && !Number.isNaN(codePoint)) {
    if (canBeReferenced(codePoint, isVersion11))
      return { kind: 'character', end: wordEnd + 1, codePoint };
    return failed(forbiddenReference(input, from, wordEnd + 1, codePoint));
  }
  const digits = /^([0-9]+|x[0-9a-fA-F]+)/.exec(word)?.[0];
  if (digits && input.at(wordEnd) !== SEMICOLON && isXmlCharacter(referenceNumber(digits))) {
    return failed(missingSemicolon(input, from, from + 2 + digits.length));
  }
  const to = input.at(wordEnd) === SEMICOLON ? wordEnd + 1 : wordEnd;
  const meant = referenceNumber(`x${word.replace(/^(X|0x|U)/i, '')}`);
  const canMend = to > wordEnd && isXmlCharacter(meant);
  return failed({
    code: 'invalid-character-reference',
    from,
    to,
    message: `${clip(input.excerpt(from, to))} is not a character reference`,
    help: 'write &#233; in decimal or &#xE9; in hexadecimal, with a small x; or &amp; for a plain "&"',
    fix: canMend
      ? sure(`Write ${characterReference(meant)}`, replace(from, to, characterReference(meant)))
      : guess('Keep it as text', replace(from, from + 1, '&amp;')),
  });
}

function forbiddenReference(input: ScanInput, from: number, to: number, codePoint: number): Fault {
  const code = 'invalid-character-reference';
  const written = clip(input.excerpt(from, to));
  const isHighSurrogate = codePoint >= 0xd800 && codePoint < 0xdc00;
  const secondEnd = isHighSurrogate && input.has(to, '&#') ? input.skipNameCharacters(to + 2) : to;
  const low =
    secondEnd > to && input.at(secondEnd) === SEMICOLON
      ? referenceNumber(input.text(to + 2, secondEnd))
      : 0;
  if (low >= 0xdc00 && low < 0xe000) {
    const joined = characterReference(String.fromCharCode(codePoint, low).codePointAt(0) ?? 0);
    return {
      code,
      from,
      to: secondEnd + 1,
      message: 'this character is written as its two UTF-16 surrogates, which XML forbids',
      help: `refer to the whole character: ${joined}`,
      fix: sure(`Write ${joined}`, replace(from, secondEnd + 1, joined)),
    };
  }
  const substitute = substituteFor(codePoint);
  return {
    code,
    from,
    to,
    message:
      codePoint > 0x10ffff
        ? `${written} is past U+10FFFF, the last character there is`
        : `${written} refers to ${describeCharacter(codePoint)}, which XML forbids even as a reference`,
    help: `${substitute ? 'replace it with a space' : 'delete it'}; binary data belongs in base64`,
    fix: guess(substitute ? 'Use a space' : 'Delete it', replace(from, to, substitute)),
  };
}

/** Controls that part words leave a space behind, so that the words do not run together. */
export function substituteFor(codePoint: number): string {
  return codePoint === 0x0b || codePoint === 0x0c || (codePoint >= 0x1c && codePoint <= 0x1f)
    ? ' '
    : '';
}
