// What was probably meant by a comparison or a search that no value passed.

import { nearestName } from '../../diagnostics/nearest-name';
import { clip } from '../../diagnostics/wording';
import { collapseSpace } from '../../datatypes/atomic-types';
import { toNumber } from '../numbers';
import { literalOf } from './query';

export interface FailedTest {
  /** The source of what is tested, such as `@status`, and some of the values that it had. */
  readonly subject: string;
  readonly values: readonly string[];
  /** A comparison's operator, or the name of a function such as `contains`. */
  readonly operator: string;
  readonly wanted: string | number;
}

const MAX_LISTED = 4;
const shown = (value: string): string => `"${clip(value)}"`;
const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();

export function adviseOnValues(test: FailedTest): string | undefined {
  const { subject, operator, wanted } = test;
  const values = [...new Set(test.values)];
  if (values.length === 0) return undefined;
  if (typeof wanted === 'number') {
    const text = values.find((value) => value.trim() !== '');
    if (text !== undefined && values.every((value) => Number.isNaN(toNumber(value))))
      return `${subject} has values such as ${shown(text)}, which are not numbers`;
  } else {
    const advice =
      operator === '='
        ? adviseOnEquality(subject, values, wanted)
        : adviseOnSearch(subject, values, operator, wanted);
    if (advice) return advice;
  }
  if (values.every((value) => value.trim() === ''))
    return `${subject} is empty or only white space here`;
  if (values.length === 1) return `${subject} is ${shown(values[0])} here`;
  const listed = values.slice(0, MAX_LISTED).map(shown).join(', ');
  return `${subject} has values such as ${listed}`;
}

/** `subject[test]` suits any number of nodes, where a function of `subject` would take only one. */
function testOfEach(subject: string, test: (node: string) => string): string {
  return /^(\.|@[^*/]+)$/.test(subject) ? test(subject) : `${subject}[${test('.')}]`;
}

function adviseOnEquality(subject: string, values: string[], wanted: string): string | undefined {
  const literal = literalOf(wanted);
  if (values.some((value) => collapseSpace(value) === wanted))
    return `the value has more white space; write ${testOfEach(subject, (node) => `normalize-space(${node}) = ${literal}`)}`;
  if (values.some((value) => squeezed(value) === wanted))
    return 'the value has a special space, such as a no-break space (U+00A0), where this has a plain one or none';
  if (values.some((value) => value.normalize() === wanted.normalize()))
    return `the value has its accents in another Unicode form; write ${testOfEach(subject, (node) => `normalize-unicode(${node}) = normalize-unicode(${literal})`)}`;
  if (values.some((value) => toNumber(value) === toNumber(wanted)))
    return `quotes make it compare as text; for the number write ${subject} = ${wanted.trim()}`;
  if (/&(amp|lt|gt|quot|apos|#\w+);/.test(wanted))
    return 'values are compared with their references read, so type & for &amp;, and < for &lt;';
  const otherCase = values.find((value) => value.toLowerCase() === wanted.toLowerCase());
  if (otherCase !== undefined) return `case matters: did you mean ${literalOf(otherCase)}?`;
  if (wanted.length > 1 && values.some((value) => value.includes(wanted)))
    return `= compares the whole value; for a part write ${testOfEach(subject, (node) => `contains(${node}, ${literal})`)}`;
  if (/^[*%].|.[*%]$/.test(wanted)) {
    const part = literalOf(wanted.replace(/^[*%]|[*%]$/g, ''));
    return `= knows no wildcards; write ${testOfEach(subject, (node) => `contains(${node}, ${part})`)}`;
  }
  // One code is much like the next, so a near one is no sign of a slip.
  const near = /\d/.test(wanted) ? undefined : nearestName(wanted, values);
  return near === undefined ? undefined : `did you mean ${literalOf(near)}?`;
}

function adviseOnSearch(
  subject: string,
  values: string[],
  name: string,
  wanted: string,
): string | undefined {
  const passes = (value: string, part: string): boolean =>
    (name === 'contains' && value.includes(part)) ||
    (name === 'starts-with' && value.startsWith(part)) ||
    (name === 'ends-with' && value.endsWith(part));
  const search = (change: string, part: string): string =>
    testOfEach(subject, (node) => `${name}(${change}(${node}), ${literalOf(part)})`);
  if (values.some((value) => passes(value, wanted))) return undefined;
  if (values.some((value) => passes(collapseSpace(value), wanted)))
    return `the value has more white space; write ${search('normalize-space', wanted)}`;
  if (values.some((value) => passes(value.toLowerCase(), wanted.toLowerCase())))
    return `case matters; write ${search('lower-case', wanted.toLowerCase())}`;
  return undefined;
}
