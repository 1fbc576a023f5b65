import type { Fix } from '../../diagnostics/diagnostic';
import { type Fault, guess, insert, type RelatedPlace, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { USED_AS_PARENT, USED_EMPTY } from '../kernel/layout';
import type { OpenElement, UnclosedElement } from '../open-elements';
import type { ScanState } from '../scan-state';
import { endTagOnOwnLine, type LineStyle, lineStyleBefore } from './line-style';
import { findEndTagWithoutLessThan } from './missing-less-than';

/** In HTML these never have content, and people write them the same way in XML. */
const HTML_VOID_NAMES = new Set(['br', 'hr', 'img']);

/** White space before a tag, apart from its indentation: a few line ends. */
const MAX_GAP_BYTES = 6;

/** Reports the open elements deeper than `depth`, which the tag from `from` to `to` has passed over. */
export function reportUnclosed(state: ScanState, depth: number, from: number, to: number): void {
  const { elements } = state;
  const style = lineStyleBefore(state, from);
  const latest = state.gapStart(from);
  for (let level = elements.depth; level > depth; level--) {
    const unclosed = elements.unclosedAt(level, latest);
    const slashless = level > depth + 1 ? slashlessEndTag(state, level, latest) : undefined;
    if (slashless) level--;
    const { element } = unclosed;
    const label = level === depth + 1 ? 'its parent ends here' : 'an element around it ends here';
    state.faults.push(
      slashless ??
        findEndTagWithoutLessThan(state, element, from) ??
        unclosedFault(
          state,
          element.culprit ?? unclosed,
          style,
          element.culprit ? [] : [{ from, to, label }],
        ),
    );
  }
}

/** In `<name>text<name>` the second tag is the end tag, less its slash. */
export function slashlessEndTag(
  state: ScanState,
  level: number,
  latest: number,
): Fault | undefined {
  const { elements } = state;
  const inner = elements.unclosedAt(level, latest);
  const outer = elements.unclosedAt(level - 1, latest);
  const { name, from, to, position, indent } = inner.element;
  if (name !== outer.element.name || to - from !== encodeUtf8(name).length + 2) return undefined;
  const isOuterEmpty =
    outer.firstChild === outer.element.to && outer.firstNamesake === outer.element.to;
  const fitsLayout = indent < 0 || (indent === outer.element.indent && !isOuterEmpty);
  // Two records that both lack their end tags look alike, but there the second has content.
  const hasContent = indent >= 0 && inner.firstChild !== inner.firstOutdent;
  const comesNext = [outer.firstNamesake, outer.firstOutdent].some(
    (gap) => gap > 0 && from - gap <= indent + MAX_GAP_BYTES,
  );
  if (hasContent || !comesNext) return undefined;
  const hasTextAfter = (inner.firstChild || latest) > to;
  if (!fitsLayout || (hasTextAfter && indent >= 0 && isLeafName(state, inner.element)))
    return undefined;
  for (const start of [from, outer.element.from])
    state.options.meantEnds?.set(start, { offset: to, holdsText: false });
  return {
    code: 'unclosed-element',
    from,
    to,
    position,
    message: `this <${clip(name)}> lacks the "/" of an end tag, so the element is never closed`,
    help: `write </${clip(name)}>`,
    related: [{ ...outer.element, label: 'the element starts here' }],
    fix: sure('Add the "/"', insert(from + 1, '/')),
  };
}

function isLeafName(state: ScanState, { nameId }: OpenElement): boolean {
  return (state.elements.usageOf(nameId) & USED_AS_PARENT) === 0;
}

/** Where the end tag belongs, by indentation, or else by how others of its name are written. */
function closingPlace(state: ScanState, unclosed: UnclosedElement): number {
  const { element, firstChild, firstOutdent, firstNamesake, latest } = unclosed;
  const { elements } = state;
  if (HTML_VOID_NAMES.has(element.name) && !elements.usageOf(element.nameId)) return element.to;
  const parentIndent = elements.indentAt(Math.min(element.depth - 1, elements.depth));
  const isFlat = element.indent === parentIndent && firstOutdent === firstChild;
  if (firstOutdent && !isFlat) return firstOutdent;
  const startsWithText = firstChild > element.to;
  const isKnownLeaf =
    isLeafName(state, element) && (startsWithText || elements.usageOf(element.nameId) !== 0);
  const isIndentedUnder = element.indent >= 0 && !firstOutdent && !startsWithText;
  if (firstChild && isKnownLeaf && !isIndentedUnder) return firstChild;
  return (isIndentedUnder ? 0 : firstNamesake) || latest;
}

export function unclosedFault(
  state: ScanState,
  unclosed: UnclosedElement,
  style: LineStyle,
  related: RelatedPlace[] = [],
): Fault {
  const { element, firstChild } = unclosed;
  const { from, to, position } = element;
  const name = clip(element.name);
  const at = Math.max(to, closingPlace(state, unclosed));
  state.options.meantEnds?.set(from, { offset: at, holdsText: at > to });
  const hasChildren = firstChild > 0 && firstChild < at;
  let help = `add </${name}> where it should end`;
  let fix: Fix = guess(
    `Add </${name}>`,
    insert(at, hasChildren ? endTagOnOwnLine(element, style) : `</${element.name}>`),
  );
  if (at === to) {
    const areOthersEmpty = (state.elements.usageOf(element.nameId) & USED_EMPTY) !== 0;
    help = areOthersEmpty
      ? `the <${name}> elements around it are empty; end this one with "/>" too`
      : `end it with "/>" if it is empty, or add </${name}>`;
    fix = guess('End it with "/>"', insert(to - 1, '/'));
  }
  return {
    code: 'unclosed-element',
    from,
    to,
    position,
    message: `<${name}> is never closed`,
    help,
    related,
    fix,
  };
}
