// The Unicode Collation Algorithm, on the platform's Intl.Collator: Functions and Operators, section 5.3.3.

import { clip } from '../../diagnostics/wording';
import { normalize } from '../../text/unicode/normalize';
import { type Extent, fail } from '../error';
import type { Where } from '../model/text-search';
import type { Run } from '../run/frame';
import { type Collation, compareCodePoints } from '../values/compare';
import { SortKeys } from './sort-keys';

export const UCA = 'http://www.w3.org/2013/collation/UCA';

type Compare = (one: string, other: string) => number;

const STRENGTHS = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'];
const YES_OR_NO = ['yes', 'no'];
/** The characters that `alternate` can set aside, for each value of `maxVariable`. */
const VARIABLES: Readonly<Record<string, string>> = {
  space: '\\p{White_Space}',
  punct: '\\p{White_Space}\\p{P}',
  symbol: '\\p{White_Space}\\p{P}\\p{Sm}\\p{Sk}\\p{So}',
  currency: '\\p{White_Space}\\p{P}\\p{S}',
};
/** All but `lang`. The platform has no way to honour `version` and `reorder`. */
const PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  fallback: YES_OR_NO,
  strength: [...STRENGTHS, '1', '2', '3', '4', '5'],
  maxVariable: Object.keys(VARIABLES),
  alternate: ['non-ignorable', 'shifted', 'blanked'],
  backwards: YES_OR_NO,
  normalization: YES_OR_NO,
  caseLevel: YES_OR_NO,
  caseFirst: ['upper', 'lower'],
  numeric: YES_OR_NO,
};
/** English changes nothing in Unicode's own order. Without it, the system's language would be used. */
const NEUTRAL_LANGUAGE = 'en';
/** The one language that compares accents from the end of a word. */
const BACKWARDS_LANGUAGE = 'fr-CA';
/** The most characters that a language sorts as one, as Hungarian does "ddzs". */
const LONGEST_CONTRACTION = 4;

function isKnownLanguage(tag: string): boolean {
  try {
    return Intl.Collator.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

/** What cannot be honoured is left out, unless `fallback=no` makes it an error. */
function parametersOf(uri: string): Partial<Record<string, string>> {
  const written = uri.slice(UCA.length + 1).split(';');
  const parameters: Record<string, string> = {};
  let refused: string | undefined;
  for (const parameter of written.filter((one) => one !== '')) {
    const [name, value = ''] = parameter.split('=');
    const values = Object.hasOwn(PARAMETERS, name) ? PARAMETERS[name] : [];
    if (name === 'lang' ? isKnownLanguage(value) : values.includes(value)) parameters[name] = value;
    else refused ??= parameter;
  }
  if (refused !== undefined && parameters.fallback === 'no') {
    const help = 'leave it out, or leave out fallback=no to get the nearest order that there is';
    fail('FOCH0002', `there is no collation with "${clip(refused)}"`, help);
  }
  return parameters;
}

/** The index after the character at `index` and the marks on it. */
function nextBoundary(text: string, index: number): number {
  CHARACTER.lastIndex = index;
  return CHARACTER.test(text) ? CHARACTER.lastIndex : text.length;
}
const CHARACTER = /.\p{M}*/suy;

/** One for each run, because it remembers the keys that it has given. */
export class UcaCollation implements Collation {
  /** Each decides between the strings that those before it hold equal. */
  private readonly levels: Compare[] = [];
  private readonly compareLetters: Compare;
  private readonly isNumeric: boolean;
  private readonly keys = new SortKeys((one, other) => this.compare(one, other));

  constructor(
    readonly uri: string,
    private readonly run: Run,
  ) {
    const parameters = parametersOf(uri);
    const { alternate, backwards, caseLevel, maxVariable = 'punct', strength = '3' } = parameters;
    const { lang = NEUTRAL_LANGUAGE } = parameters;
    const depth = STRENGTHS.indexOf(strength) + 1 || Number(strength);
    const language = backwards === 'no' && lang === BACKWARDS_LANGUAGE ? 'fr' : lang;
    this.isNumeric = parameters.numeric === 'yes';

    type Sensitivity = Intl.CollatorOptions['sensitivity'];
    const collator = (sensitivity: Sensitivity, locale = language): Compare => {
      const caseFirst = parameters.caseFirst as Intl.CollatorOptions['caseFirst'];
      const made = new Intl.Collator(locale, { sensitivity, caseFirst, numeric: this.isNumeric });
      return (one, other) => made.compare(one, other);
    };
    const level = (sensitivity: Sensitivity, locale?: string): Compare => {
      const compare = collator(sensitivity, locale);
      if (alternate !== 'shifted' && alternate !== 'blanked') return compare;
      // U+0000 has no weight, but still parts the digits on either side of it.
      const variable = new RegExp(`[${VARIABLES[maxVariable]}]`, 'gu');
      return (one, other) => compare(one.replace(variable, '\0'), other.replace(variable, '\0'));
    };

    // A collator also compares all the levels before its own, so most collations need only one.
    const { levels } = this;
    this.compareLetters = level('base');
    if (depth === 1 || backwards === 'yes') levels.push(this.compareLetters);
    if (depth > 1 && backwards === 'yes') levels.push(level('accent', BACKWARDS_LANGUAGE));
    else if (depth === 2 || (depth > 2 && caseLevel === 'yes')) levels.push(level('accent'));
    if (caseLevel === 'yes') levels.push(level('case'));
    if (depth >= 3) levels.push(level('variant'));
    if (depth >= 4 && alternate === 'shifted') levels.push(collator('variant'));
    if (depth === 5)
      levels.push((one, other) =>
        compareCodePoints(normalize(one, 'NFD'), normalize(other, 'NFD')),
      );
  }

  compare(one: string, other: string): number {
    this.run.spend();
    for (const level of this.levels) {
      const order = level(one, other);
      if (order !== 0) return order;
    }
    return 0;
  }

  key(text: string): string {
    return this.keys.of(text);
  }

  /** The first match, without the characters at its ends that the collation ignores. */
  find(text: string, part: string, where: Where): Extent | undefined {
    if (this.isNumeric)
      fail('FOCH0004', 'a collation with numeric=yes cannot search', 'leave out numeric=yes');
    if (this.isIgnored(part)) return { from: 0, to: 0 };
    for (let from = 0; from < text.length; from = nextBoundary(text, from)) {
      if (this.isIgnored(text.slice(from, nextBoundary(text, from)))) continue;
      const to = this.matchEnd(text, from, part);
      if (to !== undefined && (where !== 'end' || this.isIgnored(text.slice(to))))
        return { from, to };
      if (where === 'start') break;
    }
    return undefined;
  }

  private isIgnored(text: string): boolean {
    return this.compare(text, '') === 0;
  }

  /** Takes one character after another, for as long as their letters can be the start of `part`. */
  private matchEnd(text: string, from: number, part: string): number | undefined {
    let misses = 0;
    for (let to = from; to < text.length && misses < LONGEST_CONTRACTION;) {
      to = nextBoundary(text, to);
      const taken = text.slice(from, to);
      if (this.compare(taken, part) === 0) return to;
      // U+FFFF sorts after every letter.
      const isStart =
        this.compareLetters(taken, part) <= 0 && this.compareLetters(`${taken}\uffff`, part) > 0;
      misses = isStart ? 0 : misses + 1;
    }
    return undefined;
  }
}
