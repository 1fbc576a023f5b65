// Collations: Functions and Operators, section 5.3.

import { clip } from '../../diagnostics/wording';
import { FN_NAMESPACE } from '../context';
import { fail } from '../error';
import type { Frame } from '../run/frame';
import {
  CODEPOINT_COLLATION,
  type Collation,
  compareCodePoints,
  type ComparisonRules,
} from '../values/compare';

const asciiLowerCase = (text: string): string =>
  text.replace(/[A-Z]+/g, (run) => run.toLowerCase());

const ASCII_CASE_INSENSITIVE: Collation = {
  uri: `${FN_NAMESPACE}/collation/html-ascii-case-insensitive`,
  compare: (one, other) => compareCodePoints(asciiLowerCase(one), asciiLowerCase(other)),
  key: asciiLowerCase,
};

/** The collation that an argument names, or the default one. */
export function collationOf(frame: Frame, uri: string | undefined): Collation {
  if (uri === undefined) return frame.collation;
  const { collations = {} } = frame.context;
  const known = [CODEPOINT_COLLATION, ASCII_CASE_INSENSITIVE, ...Object.values(collations)];
  return (
    known.find((one) => one.uri === uri) ?? fail('FOCH0002', `there is no collation "${clip(uri)}"`)
  );
}

export function rulesOf(frame: Frame, uri: string | undefined): ComparisonRules {
  return uri === undefined
    ? frame
    : { collation: collationOf(frame, uri), timezone: frame.timezone };
}
