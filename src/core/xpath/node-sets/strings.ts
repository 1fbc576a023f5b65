// XPath counts code points, where JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

export function codePointLength(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let length = 0;
  for (let at = 0; at < text.length; length++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return length;
}

export function substring(text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const from = Math.max(first, 1) - 1;
  const to = (length === undefined ? Infinity : first + Math.round(length)) - 1;
  if (!(from < to)) return '';
  return SURROGATE.test(text) ? Array.from(text).slice(from, to).join('') : text.slice(from, to);
}

export function normalizeSpace(text: string): string {
  const spaced = text.replace(/[ \t\r\n]+/g, ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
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
    let result = '';
    for (const character of text) result += table.get(character) ?? character;
    return result;
  };
}
