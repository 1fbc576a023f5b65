import { type Fault, guess, insert, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { isName, isNameStart, isQualifiedName } from '../../text/characters';
import { USED_EMPTY } from '../kernel/layout';
import type { ScanState } from '../scan-state';
import { invalidName } from '../syntax/names';
import type { StartTag } from '../syntax/start-tag';
import { lookAhead, type Upcoming, type UpcomingEndTag } from './lookahead';

/**
 * Decides, by the end tags that follow, what a malformed start tag was meant to be. Gives
 * undefined where it is no tag at all, as in `a <b and c`.
 */
export function judgeBrokenTag(
  state: ScanState,
  from: number,
  written: StartTag,
): StartTag | undefined {
  const startsLikeTag = isNameStart(state.window.codePoint(from + 1));
  if (!startsLikeTag && written.ending === 'open') return undefined;
  const upcoming = written.isEmpty ? undefined : lookAhead(state, written.end, 2);
  const endTag = upcoming && ownEndTag(state, upcoming);
  const tag = endTag ? withNameOf(state, from, written, endTag) : written;
  const hasEndTag = tag.name === upcoming?.endTags.at(0)?.name || tag !== written;
  if (tag.name === '' || !(hasEndTag || isPlausible(state, tag, startsLikeTag))) return undefined;

  const faults = [...tag.faults];
  if (!tag.isValid && !(state.dtd.isMicroXml && isName(tag.name))) {
    const other =
      endTag && hasEndTag
        ? [{ from: endTag.nameFrom, to: state.window.skipSpaceBack(endTag.end - 1, endTag.nameTo) }]
        : [];
    faults.push(invalidName(tag, 'element', other));
  }
  if (tag.ending === 'closed') return { ...tag, faults };
  const isEmpty = tag.isEmpty || (!hasEndTag && seemsEmpty(state, tag, upcoming));
  faults.push(unclosedTag(from, tag, isEmpty));
  return { ...tag, faults, isEmpty };
}

/** The next end tag, unless the element around this tag needs it. */
function ownEndTag(state: ScanState, { endTags }: Upcoming): UpcomingEndTag | undefined {
  const parent = state.elements.nameAt();
  return endTags.at(0)?.name === parent && endTags.at(1)?.name !== parent
    ? undefined
    : endTags.at(0);
}

/** The end tag shows where the name ends in `<titleSome text</title>` and `<first name>`. */
function withNameOf(
  state: ScanState,
  from: number,
  tag: StartTag,
  endTag: UpcomingEndTag,
): StartTag {
  const { window } = state;
  const bare = { ...tag, attributes: [], faults: [] };
  if (tag.name === '' && tag.ending === 'closed' && isQualifiedName(endTag.name)) {
    const fault: Fault = {
      code: 'invalid-name',
      from,
      to: tag.end,
      message: 'this tag has no name',
      help: `its end tag is </${clip(endTag.name)}>`,
      fix: sure(`Name it ${clip(endTag.name)}`, insert(from + 1, endTag.name)),
    };
    return { ...bare, name: endTag.name, isValid: true, faults: [fault] };
  }
  const whole = window.text(endTag.nameFrom, endTag.end - 1).trimEnd();
  if (
    tag.ending === 'closed' &&
    whole !== endTag.name &&
    window.text(tag.from, tag.end - 1).trimEnd() === whole
  ) {
    return { ...bare, name: whole, to: window.skipSpaceBack(tag.end - 1, tag.to), isValid: false };
  }
  const runsIntoText =
    tag.name !== endTag.name && tag.name.startsWith(endTag.name) && isQualifiedName(endTag.name);
  if (
    !runsIntoText ||
    (tag.ending === 'closed' && tag.attributes.some(({ value }) => value.hasQuotes))
  )
    return tag;
  const to = tag.from + endTag.nameTo - endTag.nameFrom;
  return { ...bare, name: endTag.name, to, end: to, isValid: true, isEmpty: false, ending: 'open' };
}

function isPlausible(state: ScanState, tag: StartTag, startsLikeTag: boolean): boolean {
  const isClosed = tag.ending === 'closed';
  if (
    tag.attributes.some(({ value }) => value.hasQuotes) ||
    (tag.isEmpty && (isClosed || tag.isValid))
  )
    return true;
  if (state.elements.depth === 0 && state.outside?.isBeforeRoot) return startsLikeTag || isClosed;
  const isKnown = state.elements.hasSeen(tag.name);
  return (isKnown && isClosed) || (startsLikeTag && tag.isValid && state.indent >= 0);
}

function seemsEmpty(state: ScanState, tag: StartTag, upcoming: Upcoming | undefined): boolean {
  if (!upcoming || upcoming.reachedEnd || upcoming.endTags.length > 0) return true;
  const nameId = state.names.find(tag.name);
  return nameId !== undefined && state.elements.usageOf(nameId) === USED_EMPTY;
}

function unclosedTag(from: number, tag: StartTag, isEmpty: boolean): Fault {
  const missing = isEmpty && !tag.isEmpty ? '/>' : '>';
  const last = tag.attributes.at(-1);
  return {
    code: 'unclosed-tag',
    from: last ? tag.end - 1 : from,
    to: tag.end,
    message: `the tag <${clip(tag.name)} has no "${missing}" at its end`,
    help: `end it with "${missing}"`,
    fix: (missing === '>' ? sure : guess)(`Add "${missing}"`, insert(tag.end, missing)),
  };
}
