import { isLikelyTypo } from '../../diagnostics/nearest-name';
import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { MAX_NAMESAKES, namesakeRun } from './alignment';
import { lookAhead, type Upcoming } from './lookahead';

/** What an end tag that does not match the innermost element may mean. */
type Reading = 'unclosed' | 'misspelt' | 'stray' | 'overlap' | 'start';

/** How many of the end tags that follow are asked. */
const WITNESSES = 3;
/** One end tag that fits outweighs every hint from spelling and layout. */
const WITNESS_WEIGHT = 10;
/** What each hint adds to the score of a reading. */
const HINTS = { linesUp: 3, furtherIn: 4, typo: 4, straySibling: 2, misspeltSibling: 1 };
/** What each reading starts with, for how common its slip is. */
const HEAD_STARTS = { unclosed: 4, misspelt: 2, overlap: 1.5, stray: 1 };

/** The end tags after `tag` that can tell one reading from another. */
export function findWitnesses(state: ScanState, tag: EndTag): Upcoming {
  // End tags of one name fit every reading, so the witnesses must reach past them.
  const namesakes = state.lastStrayEnd === tag.start ? 1 : namesakeRun(state);
  const count = namesakes > MAX_NAMESAKES ? WITNESSES : WITNESSES + namesakes - 1;
  return lookAhead(state, tag.end, count);
}

/**
 * How well the upcoming end tags, after the first `skipped`, fit a reading that leaves the
 * elements from `depth` outward open.
 */
function support(state: ScanState, upcoming: Upcoming, depth: number, skipped = 0): number {
  const { endTags, reachedEnd, nextSibling } = upcoming;
  if (depth + skipped === 0 && nextSibling !== undefined) return -WITNESS_WEIGHT;
  let fitting = skipped;
  let level = depth;
  for (; fitting < endTags.length && level > 0; fitting++, level--) {
    if (endTags[fitting].name !== state.elements.nameAt(level)) break;
  }
  const endsWithFile = reachedEnd && fitting === endTags.length && level === 0;
  return WITNESS_WEIGHT * (endsWithFile ? fitting + 1 : fitting);
}

/** Each reading leaves certain elements open. The end tags that follow say which are. */
export function likeliestReading(
  state: ScanState,
  tag: EndTag,
  ancestor: number,
  upcoming: Upcoming,
): Reading {
  const { elements, indent } = state;
  const { depth } = elements;
  const { endTags, nextSibling } = upcoming;
  const linesUpWith = (level: number): number =>
    indent >= 0 && indent === elements.indentAt(level) ? HINTS.linesUp : 0;
  const isFurtherIn = indent > elements.indentAt(depth) && elements.indentAt(depth) >= 0;
  const top = elements.nameAt();

  let best: Reading = 'stray';
  let bestScore =
    support(state, upcoming, depth) +
    HEAD_STARTS.stray +
    (isFurtherIn ? HINTS.furtherIn : 0) +
    (nextSibling === tag.name ? HINTS.straySibling : 0);
  const consider = (reading: Reading, score: number): void => {
    if (score <= bestScore) return;
    best = reading;
    bestScore = score;
  };
  const next = endTags.at(0);
  if (tag.isValid && next?.name === tag.name && state.window.skipSpace(tag.end) < next.start) {
    const score = support(state, upcoming, depth, 1);
    if (score > WITNESS_WEIGHT || endTags.length === 1) consider('start', score);
  }
  if (depth > 0) {
    const score = support(state, upcoming, depth - 1);
    // Just after a stray, or where the next end tag fits nothing either, this is one of many.
    const isAmongStrays =
      (next !== undefined && score === 0) || state.lastStrayEnd === state.gapStart(tag.start);
    const hints =
      (isLikelyTypo(tag.name, top) ? HINTS.typo : 0) +
      linesUpWith(depth) +
      (nextSibling === top ? HINTS.misspeltSibling : 0);
    consider('misspelt', score + (isAmongStrays ? 0 : HEAD_STARTS.misspelt) + hints);
  }
  if (ancestor > 0) {
    consider(
      'unclosed',
      support(state, upcoming, ancestor - 1) + HEAD_STARTS.unclosed + linesUpWith(ancestor),
    );
    const inner = depth - ancestor;
    const comeLate =
      inner <= endTags.length &&
      endTags.every(({ name }, index) => index >= inner || name === elements.nameAt(depth - index));
    if (comeLate)
      consider(
        'overlap',
        support(state, upcoming, ancestor - 1, inner) + linesUpWith(ancestor) + HEAD_STARTS.overlap,
      );
  }
  return best;
}
