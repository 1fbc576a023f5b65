import type { Splice } from '../../diagnostics/diagnostic';
import { type Fault, guess, insert, replace } from '../../diagnostics/fault';
import { clip, counted } from '../../diagnostics/wording';
import { isNameStart } from '../../text/characters';
import { END, type ScanInput } from '../input';
import type { ScanState } from '../scan-state';
import type { AttributeValue } from '../syntax/attribute-value';
import type { StartTag } from '../syntax/start-tag';
import { STRAY } from '../token-kinds';
import { endTagOnOwnLine, lineStyleBefore } from './line-style';
import { findEndTagWithoutLessThan } from './missing-less-than';
import { slashlessEndTag, unclosedFault } from './unclosed';

/** A construct that the end of the file interrupts. */
export interface Cut {
  readonly from: number;
  readonly inside: string;
  /** What makes the construct whole, or takes it away. */
  readonly mend: readonly Splice[];
}

/** Reads half a tag at the end of the file. Gives undefined for a "<" that starts no tag. */
export function readCutTag(
  state: ScanState,
  from: number,
  tag: StartTag | { name: string; from: number },
): number | undefined {
  const { window } = state;
  const first = window.codePoint(tag.from);
  if (tag.from > from + 2 || !(isNameStart(first) || first === END || tag.name === ''))
    return undefined;
  const start = 'attributes' in tag && tag.name !== '' && tag.from === from + 1 ? tag : undefined;
  if (start && state.elements.depth > 0 && isSentence(state, start)) return undefined;

  // Half a tag with no whole attribute holds no data, but half a root is all that the document has.
  const lastWhole = start?.attributes.findLast(({ value }) => isClosed(window, value));
  const keptTo = lastWhole?.value.next ?? (state.outsideNow?.isBeforeRoot ? start?.to : undefined);
  const ownLine = state.indent >= 0 ? state.gapStart(from) : from;
  const mend =
    keptTo === undefined ? replace(ownLine, window.end, '') : replace(keptTo, window.end, '/>');
  state.cut = { from, inside: 'a tag', mend: [mend] };
  return state.emit(STRAY, from, window.end);
}

function isClosed(input: ScanInput, { hasQuotes, to, next }: AttributeValue): boolean {
  return hasQuotes && next > to && next <= input.end;
}

/** As in `when x <y then pay`: words follow the name, and none has a value. */
function isSentence({ window, elements, indent }: ScanState, tag: StartTag): boolean {
  const rest = window.text(tag.to, window.end).trim();
  if (rest === '' || /[=/"']/.test(rest)) return false;
  return /\s/.test(rest) || (indent < 0 && !elements.hasSeen(tag.name));
}

/** Reports what the end of the file leaves open or missing. */
export function finishDocument(state: ScanState, hasErrors: boolean): void {
  const { cut, faults } = state;
  const depth = cut ? state.elements.depth : explainOpenElements(state);
  if (cut || depth > 0) faults.push(truncated(state, depth));
  state.outside?.finish(hasErrors || faults.length > 0);
}

/** Reports elements that are open for another reason than a cut. Returns how many are left. */
function explainOpenElements(state: ScanState): number {
  const { elements, window, faults } = state;
  const { depth } = elements;
  if (depth === 0 || depth > 2) return depth;
  const latest = state.gapStart(window.end);
  const root = elements.at(1);
  const fault =
    depth === 2
      ? slashlessEndTag(state, 2, latest)
      : root.culprit
        ? unclosedFault(state, root.culprit, lineStyleBefore(state, window.end))
        : findEndTagWithoutLessThan(state, root, window.end);
  if (!fault) return depth;
  faults.push(fault);
  return 0;
}

function truncated(state: ScanState, depth: number): Fault {
  const { elements, window, cut } = state;
  const end = cut ? window.end : Math.max(state.floor(window.end), state.gapStart(window.end));
  const style = lineStyleBefore(state, window.end);
  let endTags = '';
  for (let level = depth; level > 0; level--) {
    const { element, firstChild } = elements.unclosedAt(level, end);
    endTags += firstChild ? endTagOnOwnLine(element, style) : `</${element.name}>`;
  }
  const innermost = depth > 0 ? elements.at(depth) : undefined;
  const name = clip(innermost?.name ?? '');
  const around = depth > 1 ? ` and ${counted(depth - 1, 'element')} around it are` : ' is';
  const help =
    'it was probably cut off while being written or copied; get it again if you can, or close what is open';
  return {
    code: 'truncated',
    from: cut?.from ?? end,
    to: end,
    message: cut
      ? `the file ends in the middle of ${cut.inside}`
      : `the file ends before <${name}>${around} closed`,
    help:
      depth === 1 && !cut
        ? `add </${name}>, unless the file was cut off and more is missing`
        : help,
    related: innermost ? [{ ...innermost, label: 'this element is still open' }] : [],
    fix: guess('Close what is open', [...(cut?.mend ?? [])], endTags ? [insert(end, endTags)] : []),
  };
}
