// Functions that use regular expressions: Functions and Operators, section 5.6.

import { NOWHERE } from '../node-sets/rewrite';
import { schemaRegex } from '../node-sets/regex';
import { define } from './define';

export const PATTERN_FUNCTIONS = [
  define(
    'matches',
    'xs:string?; xs:string; [xs:string]',
    'xs:boolean',
    (_, text: string | undefined, pattern: string, flags: string = '') =>
      schemaRegex(pattern, flags, NOWHERE).test(text ?? ''),
  ),
];
