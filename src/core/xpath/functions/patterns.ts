// Functions that use regular expressions: Functions and Operators, section 5.6.

import { collapseSpace } from '../../datatypes/atomic-types';
import { type Pattern, xpathPattern } from '../../datatypes/regex';
import { clip } from '../../diagnostics/wording';
import { escapeText } from '../../format/escape';
import { FN_NAMESPACE } from '../context';
import { fail } from '../error';
import type { Frame } from '../run/frame';
import { childrenOf } from '../values/children';
import { type NodeItem, requireRoom } from '../values/items';
import { define } from './define';
import { documentOf } from './documents';

const LONG_TEXT = 100_000;
const NEEDS_A_CHARACTER = 'make it need at least one character, as with + in place of *';

/** A pattern that text is cut at. One that matches nothing at all would cut it everywhere. */
function separator(written: string, flags: string, help: string): Pattern {
  const pattern = xpathPattern(written, flags);
  if (pattern.matchesEmpty)
    fail('FORX0003', `the regular expression "${clip(written)}" matches an empty string`, help);
  return pattern;
}

/** The matcher notes each place that it may have to go back to, and has room for a few million. */
function execute(regex: RegExp, text: string): RegExpExecArray | null {
  try {
    return regex.exec(text);
  } catch (error) {
    // On a short text, what ran out is the stack of the query's own calls.
    if (!(error instanceof RangeError) || text.length < LONG_TEXT) throw error;
    const help = 'test smaller nodes, or repeat less: search for "[^a]" in place of "^a*$"';
    return fail('XPDY0130', 'the regular expression repeats too often in so long a text', help);
  }
}

/** Calls `visit` with each match and the text before it, and returns the text after the last. */
function scan(
  { run }: Frame,
  text: string,
  scanner: RegExp,
  visit: (before: string, match: RegExpExecArray) => void,
): string {
  let end = (scanner.lastIndex = 0);
  for (let match = execute(scanner, text); match; match = execute(scanner, text)) {
    run.spend();
    visit(text.slice(end, match.index), match);
    end = scanner.lastIndex;
  }
  return text.slice(end);
}

/** Splits a replacement into text and the numbers of groups. */
function parseReplacement(replacement: string, groupCount: number): (string | number)[] {
  if (!/[\\$]/.test(replacement)) return [replacement];
  return (replacement.match(/\\.?|\$\d*|[^\\$]+/gsu) ?? []).flatMap((part) => {
    if (part === '\\\\' || part === '\\$') return [part[1]];
    if (part.startsWith('\\')) {
      const help = /\d/.test(part)
        ? `write $${part[1]} for what the group matched`
        : 'write \\\\ for a backslash, and codepoints-to-string(10) for a line break';
      fail('FORX0004', `a replacement cannot have "${part}"`, help);
    }
    if (part === '$')
      fail(
        'FORX0004',
        'a "$" in the replacement has no number after it',
        'write \\$ for a dollar sign, or $0 for the whole match',
      );
    if (!part.startsWith('$')) return [part];
    // Digits that would name a group that is not there are plain text.
    let end = 2;
    while (end < part.length && Number(part.slice(1, end + 1)) <= Math.max(groupCount, 9)) end++;
    return [Number(part.slice(1, end)), part.slice(end)];
  });
}

function replace(
  frame: Frame,
  text: string | undefined,
  written: string,
  replacement: string,
  flags = '',
): string {
  const pattern = separator(written, flags, NEEDS_A_CHARACTER);
  const parts = flags.includes('q')
    ? [replacement]
    : parseReplacement(replacement, pattern.parents.length - 1);
  let result = '';
  const rest = scan(frame, text ?? '', pattern.scanner, (before, match) => {
    result += before;
    for (const part of parts) result += typeof part === 'string' ? part : (match.at(part) ?? '');
  });
  return result + rest;
}

function tokenize(frame: Frame, text: string | undefined, written: string, flags = ''): string[] {
  const help =
    written === ''
      ? 'for each character, use string-to-codepoints(…) ! codepoints-to-string(.)'
      : written === '|'
        ? 'write \\| to match a bar'
        : NEEDS_A_CHARACTER;
  const pattern = separator(written, flags, help);
  if (!text) return [];
  const tokens: string[] = [];
  const last = scan(frame, text, pattern.scanner, (token) => requireRoom(tokens.push(token)));
  tokens.push(last);
  return tokens;
}

/** The text of a group, with an element around each group inside it. */
function markGroups(match: RegExpExecArray, parents: readonly number[], group: number): string {
  const [start, end] = match.indices?.[group] ?? [0, 0];
  let [xml, at] = ['', start];
  for (let inner = group + 1; parents[inner] >= group; inner++) {
    const range = match.indices?.[inner];
    if (parents[inner] !== group || !range) continue;
    xml += escapeText(match.input.slice(at, range[0]));
    xml += `<fn:group nr="${inner}">${markGroups(match, parents, inner)}</fn:group>`;
    at = range[1];
  }
  return xml + escapeText(match.input.slice(at, end));
}

function analyze(frame: Frame, text: string | undefined, written: string, flags = ''): NodeItem {
  const { scanner, parents } = separator(written, flags, NEEDS_A_CHARACTER);
  const nonMatch = (part: string): string =>
    part && `<fn:non-match>${escapeText(part)}</fn:non-match>`;
  let xml = `<fn:analyze-string-result xmlns:fn="${FN_NAMESPACE}">`;
  const withIndices = new RegExp(scanner, `${scanner.flags}d`);
  const rest = scan(frame, text ?? '', withIndices, (before, match) => {
    xml += `${nonMatch(before)}<fn:match>${markGroups(match, parents, 0)}</fn:match>`;
  });
  return childrenOf(documentOf(frame, `${xml}${nonMatch(rest)}</fn:analyze-string-result>`))[0];
}

export const PATTERN_FUNCTIONS = [
  define(
    'matches',
    'xs:string?; xs:string; [xs:string]',
    'xs:boolean',
    (_, text: string | undefined, pattern: string, flags?: string) =>
      execute(xpathPattern(pattern, flags).regex, text ?? '') !== null,
  ),
  define('replace', 'xs:string?; xs:string; xs:string; [xs:string]', 'xs:string', replace),
  define('tokenize', 'xs:string?', 'xs:string*', (frame, text: string = '') =>
    tokenize(frame, collapseSpace(text), ' '),
  ),
  define('tokenize', 'xs:string?; xs:string; [xs:string]', 'xs:string*', tokenize),
  define('analyze-string', 'xs:string?; xs:string; [xs:string]', 'element()', analyze),
];
