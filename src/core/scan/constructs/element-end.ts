import { GREATER_THAN } from '../../text/ascii';
import { isSurplus, noteAlignment } from '../recovery/alignment';
import { impliedEnd } from '../recovery/causes/ofx';
import { recoverFromMismatch } from '../recovery/mismatch';
import { readStrayEndTag } from '../recovery/stray-end-tag';
import { readCutTag } from '../recovery/truncation';
import type { ScanState } from '../scan-state';
import { readEndTag } from '../syntax/end-tag';
import { STRAY, TEXT } from '../token-kinds';
import { abandonElements, endElement } from './element-stack';

export function readElementEnd(
  state: ScanState,
  from: number,
  slashEnd: number,
): number | undefined {
  const { elements, window } = state;
  const tag = readEndTag(window, from, slashEnd, elements.nameAt());
  if (tag.isCut) return readCutTag(state, from, tag);

  const matches = elements.depth > 0 && tag.name === elements.nameAt();
  if (!matches && state.excusedEndTags.delete(from)) return state.emit(STRAY, from, tag.end);
  const isMereText =
    !matches && window.at(tag.end - 1) !== GREATER_THAN && elements.depthOf(tag.name) === 0;
  if (isMereText) return undefined;
  for (const fault of tag.faults) state.faults.push(fault);
  if (!matches) return recoverFromMismatch(state, tag);
  if (isSurplus(state, tag)) return readStrayEndTag(state, tag);
  noteAlignment(state, tag);
  return endElement(state, tag);
}

/** In OFX 1: reads the value that follows a start tag, and ends its element, if no tag does that. */
export function readValueWithoutEndTag(state: ScanState, from: number): number | undefined {
  const { elements, window } = state;
  const { depth } = elements;
  if (depth === 0 || elements.at(depth).to !== from) return undefined;
  const end = impliedEnd(window, elements.nameAt(), from);
  if (end === undefined) return undefined;
  if (end > from) state.emit(TEXT, from, end);
  abandonElements(state, depth - 1, end);
  return end;
}
