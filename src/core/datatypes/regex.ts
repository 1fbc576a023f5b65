// The regular expressions of XML Schema (1.1 part 2, appendix G) and of XPath (Functions and
// Operators, section 5.6.1), translated into JavaScript's.

import { clip } from '../diagnostics/wording';
import { escapeRegex } from '../text/regex';
import { classEscape, literal, propertyEscape, withCaseVariants } from './character-classes';
import { DatatypeError } from './error';

export interface Pattern {
  /** It is neither global nor sticky, so it keeps no state. */
  readonly regex: RegExp;
  /** The same with the flag g. Set its `lastIndex` before use. */
  readonly scanner: RegExp;
  /** For each group, by its number, the number of the group around it. Group 0 is the whole match. */
  readonly parents: readonly number[];
  readonly matchesEmpty: boolean;
}

const MAX_DEPTH = 200;
const MAX_CACHED = 500;
const CONTROL_ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);
const ESCAPABLE = '\\|.-^?*+{}()[]';
/** Only a line feed ends a line, and a last one starts no further line. */
const LINE_START = '(?:^|(?<=\\n)(?!$))';
const LINE_END = '(?:(?=\\n)|(?<!\\n)$)';

/** What people bring from other languages after "(?", and what to do instead. */
const FOREIGN_GROUPS: readonly (readonly [start: RegExp, name: string, help: string])[] = [
  [/^<?[=!]/, 'lookahead and lookbehind', 'match that text too, or test it with a second pattern'],
  [/^(P?<|')/, 'named groups', 'write (…), and refer to the group by its number'],
  [/^-?[imsx]/, 'flags inside a pattern', 'give them as the last argument: matches(., "a", "i")'],
  [/^>/, 'atomic groups', 'write (…)'],
];

function escapeHelp(letter: string): string {
  if ('bB<>'.includes(letter)) return 'for the edge of a word, write (^|\\W) or (\\W|$)';
  if ('AzZ'.includes(letter)) return 'write ^ for the start of the text, and $ for its end';
  if ('ux0'.includes(letter)) return 'write the character itself';
  return /[\p{L}\p{N}]/u.test(letter)
    ? 'write \\\\ to match a backslash'
    : `write ${letter} without the backslash`;
}

/** Removes white space outside classes, as the flag x asks. Each character keeps its position, from 1. */
function charactersOf(pattern: string, ignoresSpace: boolean): [string, number][] {
  const kept: [string, number][] = [];
  let [depth, isEscaped] = [0, false];
  for (const [index, character] of Array.from(pattern).entries()) {
    if (ignoresSpace && depth <= 0 && ' \t\r\n'.includes(character)) continue;
    kept.push([character, index + 1]);
    if (!isEscaped && character === '[') depth++;
    if (!isEscaped && character === ']') depth--;
    isEscaped = !isEscaped && character === '\\';
  }
  return kept;
}

/** Each method reads one production, and returns it in JavaScript's syntax. */
class Translator {
  readonly parents = [0];
  hasProperty = false;
  hasBackReference = false;
  private readonly characters: [character: string, position: number][];
  /** The numbers of the groups that have begun and not yet ended. */
  private readonly open = [0];
  private at = 0;
  private depth = 0;

  constructor(
    private readonly pattern: string,
    private readonly isXPath: boolean,
    private readonly flags = '',
    /** Spells out both cases of each letter, in place of JavaScript's flag i. */
    private readonly addsCaseVariants = false,
  ) {
    this.characters = charactersOf(pattern, flags.includes('x'));
  }

  translate(): string {
    const source = this.alternatives();
    if (this.peek() === ')') this.fail('")" has no "(" before it', 'write \\) to match it');
    return source;
  }

  /** [64] regExp ::= branch ( '|' branch )*   [65] branch ::= piece*   [66] piece ::= atom quantifier? */
  private alternatives(): string {
    let source = '';
    while (this.peek() !== '' && this.peek() !== ')')
      source += this.take('|') ? '|' : this.atom() + this.quantifier();
    return source;
  }

  /** [67] quantifier ::= [?*+] | ( '{' quantity '}' ). In XPath, a "?" after it makes it reluctant. */
  private quantifier(): string {
    if (!/[?*+{]/.test(this.peek())) return '';
    const source = this.peek() === '{' ? this.quantity() : this.next();
    return this.isXPath && this.take('?') ? `${source}?` : source;
  }

  /** [68] quantity ::= QuantExact | QuantExact ',' | QuantExact ',' QuantExact */
  private quantity(): string {
    const start = this.at++;
    const least = this.takeWhile(/\d/);
    const most = this.take(',') ? this.takeWhile(/\d/) : least;
    if (least === '' || !this.take('}'))
      this.fail('"{" starts no count', 'write {2}, {2,} or {0,2}, or \\{ to match it', start);
    if (most !== '' && BigInt(most) < BigInt(least))
      this.fail('the larger count comes first', `write {${most},${least}}`, start);
    return `{${least},${most}}`;
  }

  /** [72] atom ::= NormalChar | charClass | ( '(' regExp ')' ). XPath adds "^", "$" and back-references. */
  private atom(): string {
    const character = this.peek();
    if (character === '(') return this.nested(() => this.group());
    if (character === '[') return this.characterClass();
    if (character === '\\') {
      if (this.isXPath && /[1-9]/.test(this.peek(1))) return this.backReference();
      return `[${this.classEscape() ?? this.cased(literal(this.singleCharacter()))}]`;
    }
    if ('?*+{'.includes(character))
      this.fail(`"${character}" has nothing to repeat`, `write \\${character} to match it`);
    if (']}'.includes(character))
      this.fail(`"${character}" closes nothing`, `write \\${character} to match it`);
    this.at++;
    if (character === '.') return this.flags.includes('s') ? '[^]' : '[^\\n\\r]';
    if (this.isXPath && character === '^') return this.flags.includes('m') ? LINE_START : '(?:^)';
    if (this.isXPath && character === '$') return this.flags.includes('m') ? LINE_END : '(?:$)';
    return this.addsCaseVariants ? `[${this.cased(literal(character))}]` : literal(character);
  }

  private group(): string {
    const start = this.at++;
    const isPlain = this.peek() !== '?';
    if (!isPlain) this.nonCapturingMark(start);
    // A schema has no use for what a group matched.
    const captures = isPlain && this.isXPath;
    if (captures) {
      this.parents.push(this.open[this.open.length - 1]);
      this.open.push(this.parents.length - 1);
    }
    const inner = this.alternatives();
    if (!this.take(')'))
      this.fail('"(" is never closed', 'add ")", or write \\( to match it', start);
    if (captures) this.open.pop();
    return captures ? `(${inner})` : `(?:${inner})`;
  }

  private nonCapturingMark(start: number): void {
    const after = this.peek(1) + this.peek(2);
    const foreign = FOREIGN_GROUPS.find(([mark]) => mark.test(after));
    if (foreign) this.fail(`${this.language} has no ${foreign[1]}`, foreign[2], start);
    if (!after.startsWith(':')) this.fail('"?" has nothing to repeat', 'write \\? to match it');
    if (!this.isXPath) this.fail('XML Schema has no "(?:"', 'write (…)', start);
    this.at += 2;
  }

  /** A further digit belongs to the number only if that many groups have begun. */
  private backReference(): string {
    const start = this.at++;
    let number = Number(this.next());
    while (/\d/.test(this.peek()) && 10 * number + Number(this.peek()) < this.parents.length)
      number = 10 * number + Number(this.next());
    if (number >= this.parents.length || this.open.includes(number))
      this.fail(
        `\\${number} refers to a group that does not end before it`,
        'groups are numbered by their "(", from 1',
        start,
      );
    this.hasBackReference = true;
    return `(?:\\${number})`;
  }

  /** [75] charClassExpr ::= '[' charGroup ']'   [76] charGroup ::= '^'? charGroupPart+ ( '-' charClassExpr )? */
  private characterClass(): string {
    const start = this.at++;
    const negation = this.take('^') ? '^' : '';
    let members = '';
    while (this.peek() !== '' && this.peek() !== ']' && !this.isAtSubtraction())
      members += this.classEscape() ?? this.cased(this.range());
    if (members === '' && this.peek() !== '')
      this.fail('the class is empty', 'write \\[ and \\] to match brackets', start);
    const subtracted = this.take('-') ? this.nested(() => this.characterClass()) : undefined;
    if (this.peek() === '')
      this.fail('"[" is never closed', 'add "]", or write \\[ to match it', start);
    if (!this.take(']'))
      this.fail('a subtraction must come last in its class', 'write it as in [a-z0-9-[aeiou]]');
    const own = `[${negation}${members}]`;
    return subtracted ? `(?:(?!${subtracted})${own})` : own;
  }

  private isAtSubtraction(ahead = 0): boolean {
    return this.peek(ahead) === '-' && this.peek(ahead + 1) === '[';
  }

  /** [81] charRange ::= singleChar '-' singleChar; or one character alone. */
  private range(): string {
    const start = this.at;
    const startsWithHyphen = this.peek() === '-';
    const first = this.singleCharacter();
    const isRange = this.peek() === '-' && !'[]'.includes(this.peek(1)) && !this.isAtSubtraction(1);
    if (!isRange) return literal(first);
    this.at++;
    const help = 'write \\- to match a hyphen';
    if (startsWithHyphen || this.peek() === '-')
      this.fail('a range cannot start or end with "-"', help, start);
    if (this.classEscape() !== undefined)
      this.fail('a range must end in one character', help, start);
    const last = this.singleCharacter();
    if ((first.codePointAt(0) ?? 0) > (last.codePointAt(0) ?? 0))
      this.fail('the range runs backwards', `swap its ends, or ${help}`, start);
    return `${literal(first)}-${literal(last)}`;
  }

  /** [82] singleChar ::= SingleCharEsc | SingleCharNoEsc */
  private singleCharacter(): string {
    const start = this.at;
    if (this.peek() === '[') this.fail('"[" is inside a class', 'write \\[ to match it');
    if (!this.take('\\')) return this.next();
    const letter = this.next();
    if (letter === '') this.fail('nothing follows "\\"', 'write \\\\ to match a backslash', start);
    if (ESCAPABLE.includes(letter) || (this.isXPath && letter === '$')) return letter;
    return (
      CONTROL_ESCAPES.get(letter) ??
      this.fail(`${this.language} has no \\${letter} here`, escapeHelp(letter), start)
    );
  }

  /** [83] charClassEsc ::= MultiCharEsc | catEsc | complEsc. Gives the members of a class, if one is next. */
  private classEscape(): string | undefined {
    if (this.peek() !== '\\') return undefined;
    const [start, letter] = [this.at, this.peek(1)];
    if (letter !== 'p' && letter !== 'P') {
      const members = classEscape(letter);
      if (members !== undefined) this.at += 2;
      return members;
    }
    this.at += 2;
    const help = 'name a category, as in \\p{Lu}, or a block, as in \\p{IsGreek}';
    const name = this.take('{') ? this.takeWhile(/[^}]/) : '';
    if (name === '' || !this.take('}'))
      this.fail(`\\${letter} needs a name in braces`, help, start);
    this.hasProperty = true;
    return (
      propertyEscape(name, letter === 'P') ??
      this.fail(`Unicode has no category or block "${clip(name)}"`, help, start)
    );
  }

  private cased(members: string): string {
    return this.addsCaseVariants ? withCaseVariants(members) : members;
  }

  private nested(read: () => string): string {
    if (++this.depth > MAX_DEPTH) this.fail(`brackets nest more than ${MAX_DEPTH} deep`);
    const source = read();
    this.depth--;
    return source;
  }

  private get language(): string {
    return this.isXPath ? 'XPath' : 'XML Schema';
  }

  /** Empty at the end of the pattern. */
  private peek(ahead = 0): string {
    return this.characters.at(this.at + ahead)?.[0] ?? '';
  }

  private next(): string {
    const character = this.peek();
    this.at++;
    return character;
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private takeWhile(allowed: RegExp): string {
    let text = '';
    while (allowed.test(this.peek())) text += this.next();
    return text;
  }

  private fail(reason: string, help?: string, at = this.at): never {
    const place = `character ${this.characters[at][1]} of the regular expression`;
    throw new DatatypeError('FORX0002', `${reason}, at ${place} "${clip(this.pattern)}"`, help);
  }
}

function compile(source: string, ignoresCase: boolean, parents: readonly number[]): Pattern {
  try {
    const regex = new RegExp(source, ignoresCase ? 'iu' : 'u');
    const scanner = new RegExp(regex, `${regex.flags}g`);
    // The platform only finds that a pattern is too large when it first runs it.
    return { regex, scanner, parents, matchesEmpty: regex.test('') };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const help = 'split it into several';
    throw new DatatypeError('FORX0002', 'the regular expression is too large', help);
  }
}

/** The value of a `pattern` facet. It must match the whole text, and "^" and "$" are plain characters. */
export function schemaPattern(pattern: string): RegExp {
  return compile(`^(?:${new Translator(pattern, false).translate()})$`, false, []).regex;
}

function translateXPath(pattern: string, flags: string): Pattern {
  const unknown = /[^imsxq]/u.exec(flags);
  if (unknown) {
    const message = `a regular expression has no flag "${unknown[0]}"`;
    const help = unknown[0] === 'g' ? 'leave it out: every match is used' : 'use i, m, s, x or q';
    throw new DatatypeError('FORX0001', message, help);
  }
  const ignoresCase = flags.includes('i');
  if (flags.includes('q')) return compile(escapeRegex(pattern), ignoresCase, [0]);
  const translator = new Translator(pattern, true, flags);
  const source = translator.translate();
  // JavaScript's flag i would let \p{Lu} match small letters, which XPath's does not. But it is the
  // only way for a back-reference to ignore case, so a pattern that has both keeps it.
  return ignoresCase && translator.hasProperty && !translator.hasBackReference
    ? compile(new Translator(pattern, true, flags, true).translate(), false, translator.parents)
    : compile(source, ignoresCase, translator.parents);
}

/** By flags, and then by pattern, so that a look-up for each node joins no strings. */
const cache = new Map<string, Map<string, Pattern>>();
let cachedCount = 0;

/** The pattern and flags of `matches` and its like. Throws a DatatypeError. */
export function xpathPattern(pattern: string, flags = ''): Pattern {
  const known = cache.get(flags)?.get(pattern);
  if (known) return known;
  const compiled = translateXPath(pattern, flags);
  if (++cachedCount % MAX_CACHED === 0) cache.clear();
  cache.set(flags, (cache.get(flags) ?? new Map<string, Pattern>()).set(pattern, compiled));
  return compiled;
}
