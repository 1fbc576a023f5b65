import {
  type Fault,
  guess,
  insert,
  labelled,
  remove,
  replace,
  sure,
} from '../../diagnostics/fault';
import { isLikelyTypo } from '../../diagnostics/nearest-name';
import { clip } from '../../diagnostics/wording';
import { describeCharacter } from '../../text/unicode/describe';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { startElement } from '../constructs/element-start';
import { abandonElements, endElement } from '../constructs/element-stack';
import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { readStartTag } from '../syntax/start-tag';
import { findWitnesses, likeliestReading } from './end-tag-reading';
import type { Upcoming } from './lookahead';
import { readStrayEndTag } from './stray-end-tag';
import { reportUnclosed } from './unclosed';

export function recoverFromMismatch(state: ScanState, tag: EndTag): number {
  const { elements } = state;
  const ancestor = elements.depthOf(tag.name);
  if (elements.depth === 0 && state.outside?.isBeforeRoot !== true)
    return readStrayEndTag(state, tag);
  const upcoming = findWitnesses(state, tag);
  switch (likeliestReading(state, tag, ancestor, upcoming)) {
    case 'stray':
      return readStrayEndTag(state, tag);
    case 'start':
      return readAsStartTag(state, tag);
    case 'misspelt':
      state.faults.push(misspelt(state, tag));
      break;
    case 'overlap':
      reportOverlap(state, tag, ancestor, upcoming);
      abandonElements(state, ancestor, tag.start);
      break;
    case 'unclosed':
      reportUnclosed(state, ancestor, tag.start, tag.end);
      abandonElements(state, ancestor, tag.start);
  }
  return endElement(state, tag);
}

function readAsStartTag(state: ScanState, tag: EndTag): number {
  const start = readStartTag(state.window, tag.from - 1);
  if (start.ending !== 'closed' || start.isEmpty) return readStrayEndTag(state, tag);
  state.faults.length = 0;
  state.faults.push({
    code: 'stray-end-tag',
    from: tag.start,
    to: tag.end,
    message: `</${clip(tag.name)}> is written as an end tag, but it starts the element`,
    help: 'delete the "/"',
    fix: sure('Delete the "/"', remove(tag.start + 1, tag.from)),
  });
  return startElement(state, tag.start, start, true);
}

function difference(name: string, other: string): string {
  const hidden = /\p{Cf}/u.exec(name + other)?.[0].codePointAt(0);
  if (hidden) return `; one holds the invisible character ${describeCharacter(hidden)}`;
  return name.toLowerCase() === other.toLowerCase() ? '; capitals matter in XML' : '';
}

/** Of the two names, the one that the document has used before is taken to be right. */
function misspelt(state: ScanState, tag: EndTag): Fault {
  const { elements } = state;
  const element = elements.at(elements.depth);
  const isEndKnown = tag.isValid && elements.hasSeen(tag.name);
  const isNew = elements.usageOf(element.nameId) === 0 && element.namesakeDepth === 0;

  const [start, end] = [`<${clip(element.name)}>`, `</${clip(tag.name)}>`];
  const detail = difference(element.name, tag.name);
  if (isNew && isEndKnown && isLikelyTypo(tag.name, element.name)) {
    const nameFrom = element.from + 1;
    return {
      code: 'mismatched-end-tag',
      from: element.from,
      to: element.to,
      position: element.position,
      message: `${start} does not match its end tag, ${end}${detail}`,
      help: `other elements are called <${clip(tag.name)}>, so the start tag is probably misspelt`,
      related: [{ from: tag.start, to: tag.end, label: 'its end tag' }],
      fix: guess(
        `Write <${clip(tag.name)}>`,
        replace(
          nameFrom,
          Math.min(element.to, nameFrom + encodeUtf8(element.name).length),
          tag.name,
        ),
      ),
    };
  }
  return {
    code: 'mismatched-end-tag',
    from: tag.start,
    to: tag.end,
    message: `${end} does not match its start tag, ${start}${detail}`,
    help: `write </${clip(element.name)}>`,
    related: [labelled(element, 'its start tag')],
    fix: guess(`Write </${clip(element.name)}>`, replace(tag.from, tag.to, element.name)),
  };
}

function reportOverlap(state: ScanState, tag: EndTag, ancestor: number, upcoming: Upcoming): void {
  const { elements } = state;
  const late = upcoming.endTags.slice(0, elements.depth - ancestor);
  const inner = clip(elements.nameAt());
  const isSwap = late.length === 1 && state.window.skipSpace(tag.end) === late[0].start;
  state.faults.push({
    code: 'overlapping-elements',
    from: tag.start,
    to: tag.end,
    message: `</${clip(tag.name)}> comes before </${inner}>, so the two elements overlap`,
    help: `an element must end before the one around it: write </${inner}> first`,
    related: [labelled(elements.at(elements.depth), 'this element is still open')],
    fix: isSwap
      ? sure(
          'Swap the end tags',
          replace(tag.from, tag.to, late[0].name),
          replace(late[0].nameFrom, late[0].nameTo, tag.name),
        )
      : guess(
          `Move </${inner}> forward`,
          insert(tag.start, late.map(({ name }) => `</${name}>`).join('')),
          late.map(({ start, end }) => remove(start, end)),
        ),
  });
  for (const { start } of late) state.excusedEndTags.add(start);
}
