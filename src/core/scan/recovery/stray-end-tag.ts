import type { Fix, Splice } from '../../diagnostics/diagnostic';
import { type Fault, guess, insert, remove, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { GREATER_THAN, LESS_THAN } from '../../text/ascii';
import { isLineBreak } from '../../text/characters';
import { NOT_FOUND } from '../input';
import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { STRAY } from '../token-kinds';
import { lookAhead, searchAllowance } from './lookahead';
import { findBack, isInText, missingLessThan, startTagAt } from './missing-less-than';

/** How many earlier places with the name are tried for its start tag. */
const MAX_CANDIDATES = 8;

/** Reports an end tag that closes nothing, at whatever took its start tag away. */
export function readStrayEndTag(state: ScanState, tag: EndTag): number {
  const { elements } = state;
  if (!state.outsideNow?.explainsStrayEnd(tag)) {
    const parent = elements.depth > 0 ? elements.at(elements.depth).to : 0;
    const floor = Math.max(
      parent,
      state.floor(tag.start),
      tag.start - searchAllowance(state, tag.start),
    );
    const repeated = repeatFault(state, tag, floor);
    state.faults.push(
      repeated ?? spoiltStartTag(state, tag, floor) ?? strayFault(state, tag, floor),
    );
  }
  state.lastStrayEnd = tag.end;
  return state.emit(STRAY, tag.start, tag.end);
}

/** Whether the element whose content starts at `from` would end with `tag`. */
function wouldEndWith(state: ScanState, from: number, tag: EndTag): boolean {
  return lookAhead(state, from, 1).endTags.at(0)?.start === tag.start;
}

/** A start tag that lacks its "<", or that is closed at once by a "/" too many. */
function spoiltStartTag(state: ScanState, tag: EndTag, floor: number): Fault | undefined {
  const { window } = state;
  if (!tag.isValid) return undefined;
  let at = findBack(state, tag.name, tag.start, floor);
  for (
    let tries = 0;
    at !== NOT_FOUND && tries < MAX_CANDIDATES;
    tries++, at = findBack(state, tag.name, at, floor)
  ) {
    const before = at > floor ? window.at(at - 1) : GREATER_THAN;
    if (before !== LESS_THAN && !isInText(window, at, floor)) continue;
    const start = startTagAt(window, at);
    if (start?.name !== tag.name || start.end > tag.start || !wouldEndWith(state, start.end, tag))
      continue;
    if (before !== LESS_THAN)
      return start.isEmpty ? undefined : missingLessThan(window, at, start.end);
    const linesUp = state.indent < 0 || window.indentAt(at - 1, floor) === state.indent;
    if (!start.isEmpty || !linesUp) return undefined;
    return {
      code: 'stray-end-tag',
      from: at - 1,
      to: start.end,
      message: `<${clip(tag.name)}> is closed by its "/>", yet an end tag follows`,
      help: 'delete the "/" if the element has content; or else delete the end tag',
      related: [{ from: tag.start, to: tag.end, label: 'its end tag' }],
      fix: guess('Delete the "/"', remove(start.end - 2, start.end - 1)),
    };
  }
  return undefined;
}

/** With its line, if it has one to itself. */
function removal(state: ScanState, tag: EndTag, floor: number): Splice {
  return remove(
    state.indent >= 0 ? Math.max(floor, state.gapStart(tag.start)) : tag.start,
    tag.end,
  );
}

function repeatFault(state: ScanState, tag: EndTag, floor: number): Fault | undefined {
  const { window } = state;
  const gap = state.gapStart(tag.start);
  const previous = gap - (tag.end - tag.start);
  if (previous < floor || window.text(previous, gap) !== window.text(tag.start, tag.end))
    return undefined;
  // One that stands further out than its twin ends an outer element, whose start tag is missing.
  if (state.indent >= 0 && window.indentAt(previous, floor) > state.indent) return undefined;
  return {
    code: 'stray-end-tag',
    from: tag.start,
    to: tag.end,
    message: `</${clip(tag.name)}> stands twice`,
    help: 'delete this one',
    fix: sure('Delete the repeated end tag', removal(state, tag, floor)),
  };
}

function strayFault(state: ScanState, tag: EndTag, floor: number): Fault {
  const name = clip(tag.name);
  return {
    code: 'stray-end-tag',
    from: tag.start,
    to: tag.end,
    message: `</${name}> has no start tag`,
    help: `add <${name}> where the element should start, or delete this tag`,
    fix: startTagFix(state, tag, floor) ?? guess('Delete the end tag', removal(state, tag, floor)),
  };
}

function startTagFix(state: ScanState, tag: EndTag, floor: number): Fix | undefined {
  const { window, indent } = state;
  const gap = state.gapStart(tag.start);
  const at = indent < 0 ? startOfText(state, tag.start, floor) : startOfBlock(state, gap, floor);
  const isEmpty = at >= gap;
  if (!tag.isValid || at === NOT_FOUND || isEmpty || !wouldEndWith(state, at, tag))
    return undefined;
  const lead =
    indent < 0
      ? ''
      : window
          .text(Math.max(gap, tag.start - indent - 2), tag.start)
          .replace(/^[^\r](?=[\r\n])/, '');
  return guess(`Add <${clip(tag.name)}>`, insert(at, `${lead}<${tag.name}>`));
}

/** The first visible character after the last tag. */
function startOfText(state: ScanState, before: number, floor: number): number {
  const { window } = state;
  let at = before;
  while (at > floor && window.at(at - 1) !== GREATER_THAN) at--;
  return at > state.floor(before) && window.at(at - 1) === GREATER_THAN
    ? window.skipSpace(at)
    : NOT_FOUND;
}

/** The end of the last line before `before` that is indented no further than the end tag. */
function startOfBlock(state: ScanState, before: number, floor: number): number {
  const { window, indent } = state;
  let lineEnd = before;
  while (lineEnd > floor) {
    let lineStart = lineEnd;
    while (lineStart > floor && !isLineBreak(window.at(lineStart - 1))) lineStart--;
    if (lineStart === floor || window.skipSpace(lineStart) - lineStart <= indent) break;
    lineEnd = window.skipSpaceBack(lineStart, floor);
  }
  state.searchedBytes += before - lineEnd;
  return lineEnd > state.floor(before) && window.at(lineEnd - 1) === GREATER_THAN
    ? lineEnd
    : NOT_FOUND;
}
