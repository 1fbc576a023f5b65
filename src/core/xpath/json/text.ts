// The layout and the escapes of JSON text.

import type { TextBuilder } from '../values/text-builder';

/** What the letter after a backslash stands for. */
export const ESCAPED: Readonly<Record<string, string | undefined>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

export const ESCAPE_SEQUENCE = /\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})/g;

export function unicodeEscape(character: string): string {
  const escapeUnit = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return character.split('').map(escapeUnit).join('');
}

/** The shortest escape sequence for a character. */
export function escapeOf(character: string): string {
  const letter = Object.keys(ESCAPED).find((key) => ESCAPED[key] === character);
  return letter === undefined ? unicodeEscape(character) : `\\${letter}`;
}

/** The specification has "/" and the C1 controls escaped too, which JSON.stringify leaves alone. */
export const escapeJson = (text: string): string => text.replace(/["\\/\p{Cc}]/gu, escapeOf);

export const unescapeJson = (text: string): string =>
  text.replace(
    ESCAPE_SEQUENCE,
    (escape) => ESCAPED[escape[1]] ?? String.fromCharCode(parseInt(escape.slice(2), 16)),
  );

/** Puts commas, colons and indentation between keys and values that are already JSON. */
export class JsonText {
  private depth = 0;
  private last: 'bracket' | 'key' | 'value' = 'key';

  constructor(
    private readonly output: TextBuilder,
    private readonly isIndented = false,
  ) {}

  value(json: string): void {
    if (this.last === 'value') this.output.add(',');
    if (this.last !== 'key') this.startLine();
    this.output.add(json);
    this.last = 'value';
  }

  key(json: string): void {
    this.value(json);
    this.output.add(this.isIndented ? ': ' : ':');
    this.last = 'key';
  }

  open(bracket: '[' | '{'): void {
    this.value(bracket);
    this.depth++;
    this.last = 'bracket';
  }

  close(bracket: ']' | '}'): void {
    this.depth--;
    if (this.last === 'value') this.startLine();
    this.output.add(bracket);
    this.last = 'value';
  }

  private startLine(): void {
    if (this.isIndented) this.output.add(`\n${'  '.repeat(this.depth)}`);
  }
}
