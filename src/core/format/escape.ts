import { describeCharacter } from '../text/unicode/describe';
import { textFault, type TextResult } from './text-result';

export interface EscapeOptions {
  /** Also escape tab and line feed, which a parser turns into spaces in an attribute value. */
  readonly attribute?: boolean;
  /** Write every character outside ASCII as a reference. */
  readonly ascii?: boolean;
  /** Wrap the text in CDATA sections instead. It cannot then go into an attribute. */
  readonly cdata?: boolean;
}

export const FORBIDDEN_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const NON_ASCII = '\\u{80}-\\u{10FFFF}';

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

export function reference(character: string): string {
  return REFERENCES[character] ?? `&#x${character.codePointAt(0)?.toString(16).toUpperCase()};`;
}

/** Escapes text so that a parser reads back exactly the same characters. */
export function escapeXml(text: string, options: EscapeOptions = {}): TextResult {
  const index = text.search(FORBIDDEN_CHARACTER);
  if (index >= 0) {
    const character = describeCharacter(text.codePointAt(index) ?? 0);
    return textFault(text, index, `XML cannot hold ${character}, not even as a reference`);
  }
  const beyondAscii = options.ascii ? NON_ASCII : '';
  if (options.cdata) return { ok: true, text: wrapInCdata(text, beyondAscii) };
  const special = new RegExp(`[&<>"'\\r${options.attribute ? '\\t\\n' : ''}${beyondAscii}]`, 'gu');
  return { ok: true, text: text.replace(special, reference) };
}

const decimalReference = (character: string): string =>
  REFERENCES[character] ?? `&#${character.charCodeAt(0)};`;

/**
 * Escapes no more than an element's text needs. XML 1.1 takes U+0085 and U+2028 for line ends, and
 * allows other controls only as references.
 */
export function escapeText(text: string): string {
  return text.replace(/[&<>\u2028]|(?![\t\n])\p{Cc}/gu, decimalReference);
}

/** The same for an attribute's value, with its quotes. */
export function quoteValue(value: string, quote = '"'): string {
  const special = quote === '"' ? /[&<"\p{Cc}\u2028]/gu : /[&<'\p{Cc}\u2028]/gu;
  return quote + value.replace(special, decimalReference) + quote;
}

/** References mean nothing inside a section, so what needs one stands between two sections. */
function wrapInCdata(text: string, beyondAscii: string): string {
  if (text === '') return '<![CDATA[]]>';
  const outside = `\\r${beyondAscii}`;
  return text.replace(new RegExp(`([${outside}])|[^${outside}]+`, 'gu'), (run, single?: string) =>
    single ? reference(single) : `<![CDATA[${run.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`,
  );
}
