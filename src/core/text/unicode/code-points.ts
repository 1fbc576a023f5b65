import { stepLength, stepStart } from './validate-utf8';

/** The start of the code point that the UTF-16 unit at `index` belongs to. */
export function codePointStart(text: string, index: number): number {
  return unitsAt(text, index - 1) === 2 ? index - 1 : index;
}

function unitsAt(text: string, index: number): number {
  return (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
}

function lengthAt(text: string | Uint8Array, at: number): number {
  return typeof text === 'string' ? unitsAt(text, at) : stepLength(text, at);
}

function startAt(text: string | Uint8Array, at: number): number {
  return typeof text === 'string' ? codePointStart(text, at) : stepStart(text, at);
}

export function checkPosition(position: number, length: number): void {
  if (Number.isInteger(position) && position >= 0 && position <= length) return;
  throw new RangeError(`The position must be a whole number from 0 to ${length}, not ${position}`);
}

/** Counts in a string or in UTF-8. Each fault counts as the U+FFFD that would replace it. */
export function countCodePoints(text: string | Uint8Array): number {
  let count = 0;
  for (let at = 0; at < text.length; at += lengthAt(text, at)) count++;
  return count;
}

/**
 * The position `count` code points after `from`, or before it if `count` is negative: an index in
 * a string, an offset in UTF-8. Undefined if that is past either end. A position inside a
 * character stands for its start.
 */
export function seekCodePoints(
  text: string | Uint8Array,
  count: number,
  from: 'start' | 'end' | number = 'start',
): number | undefined {
  if (!Number.isInteger(count)) throw new RangeError(`Cannot move by ${count} code points`);
  let at = from === 'start' ? 0 : from === 'end' ? text.length : from;
  checkPosition(at, text.length);
  if (at < text.length) at = startAt(text, at);
  for (let left = Math.abs(count); left > 0; left--) {
    if (at === (count > 0 ? text.length : 0)) return undefined;
    at = count > 0 ? at + lengthAt(text, at) : startAt(text, at - 1);
  }
  return at;
}
