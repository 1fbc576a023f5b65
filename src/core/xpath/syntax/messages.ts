// What to say about a token that does not belong where it stands.
import { quoted } from '../../diagnostics/wording';
import { describeCharacter } from '../../text/unicode/describe';
import { XPathError } from '../error';
import type { ExpressionRange } from './expression';
import type { Token } from './lexer';

type Newer = readonly [version: string, help?: string];

export function needsNewer(
  what: string,
  place: ExpressionRange,
  [version, help]: Newer,
): XPathError {
  return new XPathError(`${what} needs XPath ${version}, and this is XPath 1.0`, place, help);
}

const use = (version: string, instead: string): Newer => [version, `write ${instead}`];

const NEWER_OPERATORS = new Map<string, Newer>([
  ['eq', use('2.0', '=')],
  ['ne', use('2.0', '!=')],
  ['lt', use('2.0', '<')],
  ['le', use('2.0', '<=')],
  ['gt', use('2.0', '>')],
  ['ge', use('2.0', '>=')],
  ['union', use('2.0', '|')],
  ['idiv', use('2.0', 'floor(a div b)')],
  ['is', use('2.0', 'count(a | b) = 1')],
  ['intersect', use('2.0', 'a[count(. | b) = count(b)]')],
  ['except', use('2.0', 'a predicate, as in *[not(self::b)]')],
  ['to', use('2.0', 'position() >= 1 and position() <= 5')],
  [',', ['2.0', 'join paths with |, and alternatives with "or"']],
  ['||', ['3.0', 'write concat(a, b) to join strings, or "or" for a choice']],
  ['!', ['3.0', 'write / between steps, or not(…) to negate']],
  ['=>', use('3.1', 'f(a) for a => f()')],
  ...['instance', 'cast', 'castable', 'treat', '<<', '>>'].map((word): [string, Newer] => [
    word,
    ['2.0'],
  ]),
  ['?', ['3.1']],
  ['#', ['3.0']],
]);

const SLIPS = new Map([
  ['==', 'write = to compare'],
  ['<>', 'write != for "not equal"'],
  ['&&', 'write "and"'],
  ['&', 'write "and"; < and > need no escaping here'],
  ['AND', 'write "and" in lower case'],
  ['OR', 'write "or" in lower case'],
  ['%', 'write "mod"'],
  ['\\', 'steps are parted by /'],
  ...Array.from('“”‘’„`´', (quote): [string, string] => [quote, `write a straight quote, " or '`]),
]);

/** An expression that starts with a keyword of a later version. */
export function newerConstruct(token: Token, next: Token): XPathError | undefined {
  const { text } = token;
  if (next.kind === 'variable' && ['for', 'some', 'every', 'let'].includes(text)) {
    const help = 'a predicate often does the same, as in //item[price > 5]';
    return needsNewer(`"${text}"`, token, [text === 'let' ? '3.0' : '2.0', help]);
  }
  if (next.text === '{' && ['map', 'array', 'Q'].includes(text))
    return needsNewer(`"${text}{…}"`, token, [text === 'Q' ? '3.0' : '3.1']);
  return undefined;
}

export function unexpected(token: Token, expected: string, help?: string): XPathError {
  const { text } = token;
  if (token.kind === 'end')
    return new XPathError(`the expression ends where ${expected} should follow`, token, help);
  if (text === '(:') return needsNewer('a comment', token, ['2.0']);
  const shown = /^[\p{Z}\p{C}]$/u.test(text)
    ? describeCharacter(text.codePointAt(0) ?? 0)
    : token.kind === 'string'
      ? 'a string'
      : quoted(text);
  return new XPathError(`expected ${expected}, but found ${shown}`, token, SLIPS.get(text) ?? help);
}

/** For a token that follows a whole expression. */
export function unexpectedOperator(token: Token, expected: string): XPathError {
  const newer = NEWER_OPERATORS.get(token.text);
  const what = token.text === ',' ? 'a sequence' : `"${token.text}"`;
  return newer ? needsNewer(what, token, newer) : unexpected(token, expected);
}
