// Where elements of one name nest, a missing or surplus end tag still matches, and the fault
// would show only far away. Indentation is the one witness to where it really is.
import { WATCH_ALIGNMENT } from '../kernel/layout';
import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { lookAhead } from './lookahead';

/** After this many, the document is not indented with care, and its indentation proves nothing. */
const MAX_MISALIGNED = 1000;
const MAX_NAMESAKES = 32;

/** How much further in the end tag stands than its start tag; 0 where that is not known. */
function misalignment(state: ScanState): number {
  const startIndent = state.elements.indentAt(state.elements.depth);
  const isKnown = state.indent >= 0 && startIndent >= 0 && state.misalignedEndTags < MAX_MISALIGNED;
  return isKnown ? state.indent - startIndent : 0;
}

/** Whether the end tag stands too far in, and enough others follow to do without it. */
export function isSurplus(state: ScanState, tag: EndTag): boolean {
  if (misalignment(state) <= 0) return false;
  const { elements } = state;
  let namesakes = 1;
  while (namesakes <= MAX_NAMESAKES && elements.nameAt(elements.depth - namesakes) === tag.name)
    namesakes++;
  if (namesakes > MAX_NAMESAKES) return false;
  const { endTags } = lookAhead(state, tag.end, namesakes);
  return endTags.length === namesakes && endTags.every(({ name }) => name === tag.name);
}

/** Remembers an element that took the end tag of its parent, should the parent prove unclosed. */
export function noteAlignment(state: ScanState, tag: EndTag): void {
  const shift = misalignment(state);
  if (shift === 0) return;
  if (++state.misalignedEndTags === MAX_MISALIGNED) state.kernel.setInt(WATCH_ALIGNMENT, 0);
  const { elements } = state;
  const { depth } = elements;
  if (elements.nameAt(depth - 1) !== tag.name || elements.indentAt(depth - 1) !== state.indent)
    return;
  elements.at(depth - 1).culprit ??=
    elements.at(depth).culprit ?? elements.unclosedAt(depth, state.gapStart(tag.start));
}
