// Collations: Functions and Operators, section 5.3.

import { resolveUri } from '../../datatypes/uri';
import { clip } from '../../diagnostics/wording';
import { FN_NAMESPACE } from '../context';
import { type Extent, fail } from '../error';
import type { Where } from '../model/text-search';
import type { Frame } from '../run/frame';
import {
  CODEPOINT_COLLATION,
  type Collation,
  compareCodePoints,
  type ComparisonRules,
} from '../values/compare';
import { UCA, UcaCollation } from './uca';

const asciiLowerCase = (text: string): string =>
  text.replace(/[A-Z]+/g, (run) => run.toLowerCase());

const ASCII_CASE_INSENSITIVE: Collation = {
  uri: `${FN_NAMESPACE}/collation/html-ascii-case-insensitive`,
  compare: (one, other) => compareCodePoints(asciiLowerCase(one), asciiLowerCase(other)),
  key: asciiLowerCase,
};

function namedCollation({ context, run }: Frame, written: string): Collation {
  const uri = resolveUri(written, context.baseUri ?? '');
  if (uri === UCA || uri.startsWith(`${UCA}?`)) return new UcaCollation(uri, run);
  const { collations = {} } = context;
  const known = [CODEPOINT_COLLATION, ASCII_CASE_INSENSITIVE, ...Object.values(collations)];
  return (
    known.find((one) => one.uri === uri) ??
    fail(
      'FOCH0002',
      `there is no collation "${clip(written)}"`,
      `for the order of a language, write "${UCA}?lang=de"`,
    )
  );
}

/** The collation that an argument names, or the default one. */
export function collationOf(frame: Frame, uri: string | undefined): Collation {
  if (uri === undefined) return frame.collation;
  // A UCA collation is slow to make, and its keys must agree for the whole run.
  return frame.run.keep(`collation ${uri}`, () => namedCollation(frame, uri));
}

export function rulesOf(frame: Frame, uri: string | undefined): ComparisonRules {
  return uri === undefined
    ? frame
    : { collation: collationOf(frame, uri), timezone: frame.timezone };
}

/** A string whose code points are in the order that the collation gives to `text`. */
export function keyOf(collation: Collation, text: string): string {
  return collation.key?.(text) ?? fail('FOCH0004', 'this collation can only compare whole strings');
}

/** The first part of `text` that the collation holds equal to `part`. */
export function find(
  collation: Collation,
  text: string,
  part: string,
  where: Where,
): Extent | undefined {
  if (collation instanceof UcaCollation) return collation.find(text, part, where);
  // The keys of the other collations have a character for each one of the text.
  const [key, wanted] = [keyOf(collation, text), keyOf(collation, part)];
  const from =
    where === 'anywhere' ? key.indexOf(wanted) : where === 'end' ? key.length - wanted.length : 0;
  return from >= 0 && key.startsWith(wanted, from) ? { from, to: from + wanted.length } : undefined;
}
