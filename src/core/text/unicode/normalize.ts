import { codePointStart } from './code-points';
import { sortLongMarkRuns } from './mark-order';

export type NormalForm = 'NFC' | 'NFD' | 'NFKC' | 'NFKD';

export function normalize(text: string, form: NormalForm = 'NFC'): string {
  return sortLongMarkRuns(text, form.startsWith('NFK') ? 'NFKD' : 'NFD').normalize(form);
}

export function isNormalized(text: string, form: NormalForm = 'NFC'): boolean {
  return normalize(text, form) === text;
}

/** The index of the first character that normalising would change, or undefined if none would. */
export function findUnnormalized(text: string, form: NormalForm = 'NFC'): number | undefined {
  const normal = normalize(text, form);
  return normal === text ? undefined : firstDifference(text, normal);
}

function firstDifference(text: string, other: string): number {
  let index = 0;
  while (index < text.length && text[index] === other[index]) index++;
  return codePointStart(text, index);
}

function endOfDifference(text: string, other: string): number {
  const shift = other.length - text.length;
  let end = text.length;
  while (end > 0 && text[end - 1] === other[end - 1 + shift]) end--;
  return end;
}

/** Pieces that normalise on their own: a base with its marks, or bases that join, as jamo do. */
function* independentPieces(text: string, form: NormalForm): Generator<string> {
  let piece = '';
  let start = 0;
  for (const { index } of text.matchAll(/[^\p{M}\uff9e\uff9f]|$/gu)) {
    const next = text.slice(start, index);
    start = index;
    if (normalize(piece + next, form) === normalize(piece, form) + normalize(next, form)) {
      yield piece;
      piece = '';
    }
    piece += next;
  }
  yield piece;
}

/** The stretches that normalising would change, in order. */
export function* unnormalizedRanges(
  text: string,
  form: NormalForm,
): Generator<{ readonly from: number; readonly to: number }, undefined> {
  // ASCII is in every form, and joins only what follows it.
  for (const { 0: block, index } of text.matchAll(/[^][\x80-\uffff]+|[\x80-\uffff]/g)) {
    if (isNormalized(block, form)) continue;
    let start = index;
    for (const piece of independentPieces(block, form)) {
      const normal = normalize(piece, form);
      if (normal !== piece) {
        const from = start + firstDifference(piece, normal);
        yield { from, to: start + endOfDifference(piece, normal) };
      }
      start += piece.length;
    }
  }
}
