// A tag that has lost its "<" reads as text, and the fault shows only at its other tag.
import { type Fault, insert, sure } from '../../diagnostics/fault';
import { clip } from '../../diagnostics/wording';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { GREATER_THAN, LESS_THAN } from '../../text/ascii';
import { isNameStart } from '../../text/characters';
import { type ScanInput, NOT_FOUND } from '../input';
import type { OpenElement } from '../open-elements';
import type { ScanState } from '../scan-state';
import { readStartTag, type StartTag } from '../syntax/start-tag';
import { searchAllowance } from './lookahead';

export function missingLessThan(input: ScanInput, from: number, to: number): Fault {
  return {
    code: 'malformed-tag',
    from,
    to,
    message: `the tag "${clip(input.excerpt(from, to))}" has no "<" at its start`,
    help: 'add the "<"',
    fix: sure('Add "<"', insert(from, '<')),
  };
}

/** The start tag whose name is at `from`, if it lacks nothing but its "<". */
export function startTagAt(input: ScanInput, from: number): StartTag | undefined {
  if (!isNameStart(input.codePoint(from))) return undefined;
  const tag = readStartTag(input, from - 1);
  return tag.ending === 'closed' && tag.isValid && tag.faults.length === 0 ? tag : undefined;
}

/** The last place from `floor` and before `before` where `text` stands. */
export function findBack(state: ScanState, text: string, before: number, floor: number): number {
  const { window } = state;
  const bytes = encodeUtf8(text);
  const lowest = Math.max(floor, before - searchAllowance(state, before));
  let at = before - bytes.length;
  const matches = (byte: number, index: number): boolean => window.at(at + index) === byte;
  while (at >= lowest && !(window.at(at) === bytes[0] && bytes.every(matches))) at--;
  state.searchedBytes += before - Math.max(at, lowest);
  return at < lowest ? NOT_FOUND : at;
}

/** Whether `at` lies in text, as far as the nearest angle bracket before it can tell. */
export function isInText(input: ScanInput, at: number, floor: number): boolean {
  let before = at - 1;
  while (before >= floor && input.at(before) !== LESS_THAN && input.at(before) !== GREATER_THAN)
    before--;
  return before < floor || input.at(before) === GREATER_THAN;
}

/** Looks back from `before` for `/name>` in the text of an element that is never closed. */
export function findEndTagWithoutLessThan(
  state: ScanState,
  element: OpenElement,
  before: number,
): Fault | undefined {
  const { window } = state;
  const floor = Math.max(element.to, state.floor(before));
  if (before - floor < element.name.length + 2) return undefined;
  const text = `/${element.name}>`;
  for (
    let at = findBack(state, text, before, floor);
    at !== NOT_FOUND;
    at = findBack(state, text, at, floor)
  ) {
    if (isInText(window, at, floor))
      return missingLessThan(window, at, at + encodeUtf8(text).length);
  }
  return undefined;
}
