import { notationOf } from '../text/unicode/describe';

/** Control characters, which drive a terminal, and those that reorder or break the line. */
const HARMFUL = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const CONTROL_PICTURES = 0x2400;

/** A stand-in that shows which character it stands for. */
export function visibleForm(character: string): string {
  const codePoint = character.codePointAt(0) ?? 0;
  if (codePoint < 0x20) return String.fromCharCode(CONTROL_PICTURES + codePoint);
  return `<${notationOf(codePoint)}>`;
}

/** One line of text that a terminal will show and never obey. */
export function harmless(text: string): string {
  return text.replace(HARMFUL, visibleForm);
}

/** JSON that is harmless too, and that parses to the same value. */
export function harmlessJson(value: unknown): string {
  return JSON.stringify(value).replace(
    HARMFUL,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
