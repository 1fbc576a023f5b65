// Where elements of one name nest, a missing or surplus end tag still matches, and the fault
// would show only far away. Indentation is the one witness to where it really is.
import type { ScanInput } from '../input';
import { MAX_REPEAT_BYTES, WATCH_ALIGNMENT } from '../kernel/layout';
import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { lookAhead } from './lookahead';

/** After this many, the document is not indented with care, and its indentation proves nothing. */
export const MAX_MISALIGNED = 1000;
export const MAX_NAMESAKES = 32;

export function isWatchingAlignment(state: ScanState): boolean {
  return state.misalignedEndTags < MAX_MISALIGNED;
}

export function setMisalignedEndTags(state: ScanState, count: number): void {
  state.misalignedEndTags = count;
  state.kernel.setInt(WATCH_ALIGNMENT, isWatchingAlignment(state) ? 1 : 0);
}

export function repeatsTagBefore(input: ScanInput, { start, end }: EndTag): boolean {
  const previous = start - (end - start);
  return (
    end - start < MAX_REPEAT_BYTES &&
    previous >= 0 &&
    input.text(previous, start) === input.text(start, end)
  );
}

/** How much further in an end tag stands than the start tag at `depth`; 0 where that is not known. */
export function misalignmentOf(
  state: ScanState,
  depth: number,
  indent: number,
  isRepeat: () => boolean,
): number {
  const startIndent = state.elements.indentAt(depth);
  if (startIndent < 0 || !isWatchingAlignment(state)) return 0;
  if (indent >= 0) return indent - startIndent;
  return isRepeat() ? 1 : 0;
}

function misalignment(state: ScanState, tag: EndTag): number {
  const isRepeat = (): boolean => repeatsTagBefore(state.window, tag);
  return misalignmentOf(state, state.elements.depth, state.indent, isRepeat);
}

/** How many of the innermost elements have the same name, counted to just past the most that matter. */
export function namesakeRun({ elements }: ScanState): number {
  const nameId = elements.nameIdAt(elements.depth);
  let count = 1;
  while (
    count <= MAX_NAMESAKES &&
    count < elements.depth &&
    elements.nameIdAt(elements.depth - count) === nameId
  )
    count++;
  return count;
}

/** Whether the end tag stands too far in, and enough others follow to do without it. */
export function isSurplus(state: ScanState, tag: EndTag): boolean {
  if (misalignment(state, tag) <= 0) return false;
  const namesakes = namesakeRun(state);
  if (namesakes > MAX_NAMESAKES) return false;
  if (namesakes === state.elements.depth) state.requireHistory();
  const { endTags } = lookAhead(state, tag.end, namesakes);
  return endTags.length === namesakes && endTags.every(({ name }) => name === tag.name);
}

/** Remembers an element that took the end tag of its parent, should the parent prove unclosed. */
export function noteAlignment(state: ScanState, tag: EndTag): void {
  const shift = misalignment(state, tag);
  if (shift === 0) return;
  setMisalignedEndTags(state, state.misalignedEndTags + 1);
  const { elements } = state;
  const { depth } = elements;
  if (depth === 1) state.requireHistory();
  if (
    shift > 0 ||
    elements.nameAt(depth - 1) !== tag.name ||
    elements.indentAt(depth - 1) !== state.indent
  )
    return;
  state.requireHistory();
  elements.at(depth - 1).culprit ??=
    elements.at(depth).culprit ?? elements.unclosedAt(depth, state.gapStart(tag.start));
}
