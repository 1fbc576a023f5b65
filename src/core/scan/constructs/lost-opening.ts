import { lookAhead } from '../recovery/lookahead';
import { missingLessThan, startTagAt } from '../recovery/missing-less-than';
import type { ScanState } from '../scan-state';
import { BLANK, HAS_BREAK, TEXT } from '../token-kinds';
import { startElement } from './element-start';
import { readXmlDeclaration } from './prolog';

/** Reads an XML declaration or a root start tag that has lost its "<". */
export function readWithoutLessThan(state: ScanState, from: number): number | undefined {
  const { window } = state;
  if (!state.outsideNow?.isBeforeRoot) return undefined;
  if (window.has(from, '?xml ')) return readXmlDeclaration(state, from);
  const start = window.skipSpace(from);
  const tag = startTagAt(window, start);
  if (!tag || tag.isEmpty) return undefined;
  const { endTags, reachedEnd } = lookAhead(state, tag.end, 1);
  if (endTags.length > 0 ? endTags[0].name !== tag.name : reachedEnd || tag.attributes.length === 0)
    return undefined;
  if (start > from)
    return state.emit(
      TEXT | BLANK | (window.indentAt(start, from) < 0 ? 0 : HAS_BREAK),
      from,
      start,
    );
  state.faults.push(missingLessThan(window, from, tag.end));
  return startElement(state, from, tag, true);
}
