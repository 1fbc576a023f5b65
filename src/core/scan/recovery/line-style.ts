import { CR, SPACE, TAB } from '../../text/ascii';
import { isLineBreak } from '../../text/characters';
import type { OpenElement } from '../open-elements';
import type { ScanState } from '../scan-state';

const MAX_SEARCH_BYTES = 256;
const MAX_INDENT = 200;

/** The line end and indent character that the document uses just before `at`. */
export interface LineStyle {
  readonly lineEnd: string;
  readonly indent: string;
}

export function lineStyleBefore(state: ScanState, at: number): LineStyle {
  const { window } = state;
  const floor = Math.max(1, state.floor(at), at - MAX_SEARCH_BYTES);
  let start = at;
  while (start > floor && !isLineBreak(window.at(start - 1))) start--;
  if (start <= floor) return { lineEnd: '', indent: ' ' };
  const lineEnd = window.at(start - 1) === CR ? '\r' : window.at(start - 2) === CR ? '\r\n' : '\n';
  // This line may not be indented at all, so the one before it is asked too.
  let first =
    window.at(start) === TAB || window.at(start) === SPACE ? start : start - lineEnd.length;
  while (first > floor && !isLineBreak(window.at(first - 1))) first--;
  return { lineEnd, indent: window.at(first) === TAB ? '\t' : ' ' };
}

export function endTagOnOwnLine({ name, indent }: OpenElement, style: LineStyle): string {
  const lead =
    indent >= 0 && style.lineEnd
      ? style.lineEnd + style.indent.repeat(Math.min(indent, MAX_INDENT))
      : '';
  return `${lead}</${name}>`;
}
