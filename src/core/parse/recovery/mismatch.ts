import { type Fault, guess, insert, remove, replace, sure } from '../../diagnostics/fault';
import { isLikelyTypo } from '../../diagnostics/nearest-name';
import { clip } from '../../diagnostics/wording';
import { describeCharacter, isInvisible } from '../../unicode/describe';
import { encodeUtf8 } from '../../unicode/utf8';
import { startElement } from '../constructs/element-start';
import { abandonElements, endElement } from '../constructs/element-stack';
import type { ScanState } from '../scan-state';
import type { EndTag } from '../syntax/end-tag';
import { readStartTag } from '../syntax/start-tag';
import { MAX_NAMESAKES, namesakeRun } from './alignment';
import { lookAhead, type Upcoming } from './lookahead';
import { readStrayEndTag } from './stray-end-tag';
import { reportUnclosed } from './unclosed';

/** What an end tag that does not match the innermost element may mean. */
type Reading = 'unclosed' | 'misspelt' | 'stray' | 'overlap' | 'start';

/** How many of the end tags that follow are asked. */
const WITNESSES = 3;
/** One end tag that fits outweighs every hint from spelling and layout. */
const WITNESS_WEIGHT = 10;

export function recoverFromMismatch(state: ScanState, tag: EndTag): number {
  const { elements } = state;
  const ancestor = elements.depthOf(tag.name);
  if (elements.depth === 0 && state.outside?.isBeforeRoot !== true)
    return readStrayEndTag(state, tag);
  // End tags of one name fit every reading, so the witnesses must reach past them.
  const namesakes = namesakeRun(state);
  const upcoming = lookAhead(
    state,
    tag.end,
    namesakes > MAX_NAMESAKES ? WITNESSES : WITNESSES + namesakes - 1,
  );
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

/** Each reading leaves certain elements open. The end tags that follow say which are. */
function likeliestReading(
  state: ScanState,
  tag: EndTag,
  ancestor: number,
  upcoming: Upcoming,
): Reading {
  const { elements, indent } = state;
  const { depth } = elements;
  const openFrom = (top: number, count = upcoming.endTags.length + 1): string[] =>
    Array.from({ length: Math.max(0, Math.min(count, top)) }, (_, index) =>
      elements.nameAt(top - index),
    );
  const support = (stillOpen: string[]): number => {
    const { endTags, reachedEnd, nextSibling } = upcoming;
    let fitting = 0;
    while (fitting < endTags.length && endTags[fitting].name === stillOpen[fitting]) fitting++;
    if (stillOpen.length === 0 && nextSibling !== undefined) return -WITNESS_WEIGHT;
    const endsWithFile = reachedEnd && fitting === endTags.length && fitting === stillOpen.length;
    return WITNESS_WEIGHT * (endsWithFile ? fitting + 1 : fitting);
  };
  const linesUpWith = (level: number): number =>
    indent >= 0 && indent === elements.indentAt(level) ? 3 : 0;
  const isFurtherIn = indent > elements.indentAt(depth) && elements.indentAt(depth) >= 0;
  const top = elements.nameAt();

  const scores = new Map<Reading, number>();
  scores.set(
    'stray',
    support(openFrom(depth)) +
      1 +
      (isFurtherIn ? 4 : 0) +
      (upcoming.nextSibling === tag.name ? 2 : 0),
  );
  if (tag.isValid) scores.set('start', support([tag.name, ...openFrom(depth)]));
  if (depth > 0) {
    const hints =
      (isLikelyTypo(tag.name, top) ? 4 : 0) +
      linesUpWith(depth) +
      (upcoming.nextSibling === top ? 1 : 0);
    scores.set('misspelt', support(openFrom(depth - 1)) + 2 + hints);
  }
  if (ancestor > 0)
    scores.set('unclosed', support(openFrom(ancestor - 1)) + 4 + linesUpWith(ancestor));
  const inner =
    ancestor > 0 && depth - ancestor <= WITNESSES ? openFrom(depth, depth - ancestor) : [];
  if (inner.length > 0 && inner.every((name, index) => upcoming.endTags.at(index)?.name === name)) {
    scores.set(
      'overlap',
      support([...inner, ...openFrom(ancestor - 1)]) + linesUpWith(ancestor) + 1.5,
    );
  }
  return [...scores].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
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
  const hidden = Array.from(name + other, (one) => one.codePointAt(0) ?? 0).find(isInvisible);
  if (hidden) return `; one holds the invisible character ${describeCharacter(hidden)}`;
  return name.toLowerCase() === other.toLowerCase() ? '; capitals matter in XML' : '';
}

/** Of the two names, the one that the document has used before is taken to be right. */
function misspelt(state: ScanState, tag: EndTag): Fault {
  const { elements } = state;
  const element = elements.at(elements.depth);
  const endId = tag.isValid ? state.names.find(tag.name) : undefined;
  const isNew = elements.usageOf(element.nameId) === 0 && element.namesakeDepth === 0;
  const isEndKnown =
    endId !== undefined && (elements.usageOf(endId) !== 0 || isLikelyTypo(tag.name, element.name));
  const endPlace = { from: tag.start, to: tag.end };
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
      related: [{ ...endPlace, label: 'its end tag' }],
      fix: guess(
        `Write <${clip(tag.name)}>`,
        replace(nameFrom, nameFrom + encodeUtf8(element.name).length, tag.name),
      ),
    };
  }
  return {
    code: 'mismatched-end-tag',
    ...endPlace,
    message: `${end} does not match its start tag, ${start}${detail}`,
    help: `write </${clip(element.name)}>`,
    related: [{ ...element, label: 'its start tag' }],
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
    related: [{ ...elements.at(elements.depth), label: 'this element is still open' }],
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
