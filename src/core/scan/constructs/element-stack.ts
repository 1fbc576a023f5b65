import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { END_TAG } from '../token-kinds';

const MAX_UNCLOSED_NAMES = 100;

/** Ends the innermost element with this tag. */
export function endElement(state: ScanState, tag: EndTag): number {
  const { elements } = state;
  const { depth } = elements;
  const nameId = elements.nameIdAt(depth);
  if (depth === 1) state.outside?.endRoot(tag.start, tag.end);
  state.scope.leave(depth);
  elements.close();
  return state.emit(END_TAG, tag.start, tag.end, nameId);
}

/** Ends the elements deeper than `depth`, which have no end tags, at `at`. */
export function abandonElements(state: ScanState, depth: number, at: number): void {
  const { elements } = state;
  while (elements.depth > depth) {
    if (state.unclosedNames.size < MAX_UNCLOSED_NAMES) state.unclosedNames.add(elements.nameAt());
    state.scope.leave(elements.depth);
    state.options.unclosed?.push({
      start: elements.at(elements.depth).from,
      token: state.tape.length,
    });
    state.emit(END_TAG, at, at, elements.nameIdAt(elements.depth));
    elements.abandon();
  }
}
