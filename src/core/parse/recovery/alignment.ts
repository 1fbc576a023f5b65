// Where elements of one name nest, a missing or surplus end tag still matches, and the fault
// would show only far away. Indentation is the one witness to where it really is.
import { MAX_REPEAT_BYTES, WATCH_ALIGNMENT } from '../kernel/layout';
import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { lookAhead } from './lookahead';

/** After this many, the document is not indented with care, and its indentation proves nothing. */
const MAX_MISALIGNED = 1000;
export const MAX_NAMESAKES = 32;

/** How much further in the end tag stands than its start tag; 0 where that is not known. */
function misalignment(state: ScanState, { start, end }: EndTag): number {
  const { elements, indent, window } = state;
  const startIndent = elements.indentAt(elements.depth);
  if (startIndent < 0 || state.misalignedEndTags >= MAX_MISALIGNED) return 0;
  if (indent >= 0) return indent - startIndent;
  const previous = start - (end - start);
  const isRepeat =
    end - start < MAX_REPEAT_BYTES &&
    previous >= 0 &&
    window.text(previous, start) === window.text(start, end);
  return isRepeat ? 1 : 0;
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
  const { endTags } = lookAhead(state, tag.end, namesakes);
  return endTags.length === namesakes && endTags.every(({ name }) => name === tag.name);
}

/** Remembers an element that took the end tag of its parent, should the parent prove unclosed. */
export function noteAlignment(state: ScanState, tag: EndTag): void {
  const shift = misalignment(state, tag);
  if (shift === 0) return;
  if (++state.misalignedEndTags === MAX_MISALIGNED) state.kernel.setInt(WATCH_ALIGNMENT, 0);
  const { elements } = state;
  const { depth } = elements;
  if (
    shift > 0 ||
    elements.nameAt(depth - 1) !== tag.name ||
    elements.indentAt(depth - 1) !== state.indent
  )
    return;
  elements.at(depth - 1).culprit ??=
    elements.at(depth).culprit ?? elements.unclosedAt(depth, state.gapStart(tag.start));
}
