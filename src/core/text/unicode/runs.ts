import { patternOf, type CharacterClass } from './categories';
import { checkPosition } from './code-points';

const LOOKAHEAD_UNITS = 16;

let segmenter: Intl.Segmenter | undefined;

/**
 * The first grapheme boundary at or after `index`, in a text that starts at one. The segmenter
 * copies all that it is given, so it is given little more than it needs.
 */
function nextBoundary(text: string, index: number): number {
  const isAscii = (text.charCodeAt(index - 1) | text.charCodeAt(index)) < 0x80;
  if (isAscii) return text.startsWith('\r\n', index - 1) ? index + 1 : index;
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  for (let reach = index + LOOKAHEAD_UNITS; ; reach += reach - index) {
    const grapheme = segmenter.segment(text.slice(0, reach)).containing(index);
    if (!grapheme || grapheme.index === index) return index;
    const end = grapheme.index + grapheme.segment.length;
    // The unit just before `reach` may be half of a character that belongs to the grapheme.
    if (end < reach - 1 || reach >= text.length) return end;
  }
}

/**
 * How many UTF-16 units, from `fromIndex` on, are in any of the classes. A grapheme is taken whole
 * or not at all, and goes by its first character: an accent counts with its letter.
 */
export function runLength(
  text: string,
  classes: CharacterClass | readonly CharacterClass[],
  fromIndex = 0,
): number {
  checkPosition(fromIndex, text.length);
  const patterns = (typeof classes === 'string' ? [classes] : classes).map(patternOf);
  if (patterns.length === 0) return 0;
  const outsider = new RegExp(`(?!${patterns.join('|')})[^]`, 'u');
  for (let length = 0; ;) {
    const rest = text.slice(fromIndex + length);
    const stop = rest.search(outsider);
    if (stop <= 0) return stop === 0 ? length : length + rest.length;
    length += nextBoundary(rest, stop);
  }
}
