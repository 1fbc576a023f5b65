// XPath counts code points, where JavaScript counts UTF-16 units.

import { spend } from '../values/work';

const PIECE_LENGTH = 4096;
const SURROGATE = /[\ud800-\udfff]/;

export function codePointLength(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let length = 0;
  for (let at = 0; at < text.length; length++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return length;
}

/** The index that lies `count` code points after `from`, or the end of the text. */
function indexAfter(text: string, from: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at < text.length; left--)
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return at;
}

export function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const from = Math.max(first, 1) - 1;
  const to = (length === undefined ? Infinity : first + Math.round(length)) - 1;
  if (!(from < to)) return '';
  if (!SURROGATE.test(text)) return text.slice(from, to);
  const begin = indexAfter(text, 0, from);
  return text.slice(begin, indexAfter(text, begin, to - from));
}

/** Makes a `translate` that keeps its table for as long as the alphabets stay the same. */
export function translator(): (text: string, from: string, to: string) => string {
  const table = new Map<string, string>();
  let alphabets = ['', ''];
  return (text, from, to) => {
    if (from !== alphabets[0] || to !== alphabets[1]) {
      alphabets = [from, to];
      table.clear();
      const replacements = Array.from(to);
      Array.from(from).forEach((character, at) => {
        if (!table.has(character)) table.set(character, replacements[at] ?? '');
      });
    }
    // Joining piece by piece keeps a long text from becoming a chain with a link for each character.
    let result = '';
    for (let at = 0; at < text.length;) {
      const end = indexAfter(text, at, PIECE_LENGTH);
      const characters: string[] = [];
      for (const character of text.slice(at, end))
        characters.push(table.get(character) ?? character);
      spend(characters.length >>> 2);
      result += characters.join('');
      at = end;
    }
    return result;
  };
}
