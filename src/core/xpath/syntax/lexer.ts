import { isNameCharacter, isNameStart } from '../../text/characters';
import { describeCharacter } from '../../text/unicode/describe';
import { quoted } from '../../diagnostics/wording';
import { type Extent, XPathError } from '../error';

export const XPATH_VERSIONS = ['1.0', '3.1'] as const;
export type XPathVersion = (typeof XPATH_VERSIONS)[number];

export interface Token extends Extent {
  /** A name includes its prefix or `Q{uri}`, and may have `*` for either part. A lone `*` is a symbol. */
  readonly kind: 'name' | 'symbol' | 'string' | 'number' | 'end';
  /** As written, quotes too. */
  readonly text: string;
}

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/y;
const BRACED_URI = /Q\{[^{}]*\}/y;
/** Common slips such as "==" are read whole, so that a message can name them. */
const SYMBOL = /\/\/|::|\.\.|!=|<=|>=|\|\||&&|==|=>|<<|>>|<>|:=|[^]/uy;
const COLON = 0x3a;

export function unexpected(token: Token, expected: string, help?: string): XPathError {
  const { text } = token;
  if (token.kind === 'end')
    return new XPathError(`the expression ends where ${expected} should follow`, token, help);
  const shown = /^[\p{Z}\p{C}]$/u.test(text)
    ? describeCharacter(text.codePointAt(0) ?? 0)
    : token.kind === 'string'
      ? 'a string'
      : quoted(text);
  return new XPathError(`expected ${expected}, but found ${shown}`, token, help);
}

export function needsLaterVersion(what: string, extent: Extent): XPathError {
  return new XPathError(`${what} is not part of XPath 1.0`, extent, 'it came with a later version');
}

function lengthAt(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0].length ?? 0;
}

/** Namespaces [4] NCName. Gives `from` if there is none. */
function skipName(text: string, from: number): number {
  for (let at = from; ;) {
    const codePoint = text.codePointAt(at) ?? COLON;
    if (codePoint === COLON || !(at === from ? isNameStart : isNameCharacter)(codePoint)) return at;
    at += codePoint > 0xffff ? 2 : 1;
  }
}

/** [47] NameTest ::= EQName | '*' | NCName ':*' | '*:' NCName | BracedURILiteral '*' */
function skipNameTest(text: string, from: number): number {
  const skipPart = (at: number): number => (text[at] === '*' ? at + 1 : skipName(text, at));
  const local = from + lengthAt(BRACED_URI, text, from);
  if (local > from && skipPart(local) > local) return skipPart(local);
  const colon = skipPart(from);
  if (colon === from || text[colon] !== ':') return colon;
  const end = skipPart(colon + 1);
  return end > colon + 1 ? end : colon;
}

/** Reads tokens as they are asked for, so that the first fault is the one reported. */
export class Lexer {
  current: Token;
  previous: Token | undefined;

  constructor(
    private readonly text: string,
    readonly version: XPathVersion = '3.1',
  ) {
    this.current = this.readFrom(0);
  }

  /** The token after the current one. */
  peek(): Token {
    return this.readFrom(this.current.to);
  }

  take(): Token {
    this.previous = this.current;
    this.current = this.peek();
    return this.previous;
  }

  /** Takes only the first `length` characters of the current token, for `?a:b` in a map and the like. */
  takeStart(length: number): Token {
    const { from } = this.current;
    this.current = {
      ...this.current,
      to: from + length,
      text: this.text.slice(from, from + length),
    };
    return this.take();
  }

  isAt(text: string): boolean {
    return this.current.text === text;
  }

  skip(text: string): boolean {
    if (!this.isAt(text)) return false;
    this.take();
    return true;
  }

  expect(text: string, help?: string): Token {
    if (!this.isAt(text)) throw unexpected(this.current, `"${text}"`, help);
    return this.take();
  }

  /** Takes the bracket that closes `open`. */
  close(open: Token, closer: string): void {
    if (this.skip(closer)) return;
    if (/^[)\]}]$/.test(this.current.text))
      throw unexpected(this.current, `"${closer}"`, `close the "${open.text}" before it`);
    if (this.current.kind !== 'end') throw unexpected(this.current, `"${closer}"`);
    throw new XPathError(`this "${open.text}" is never closed`, open, `add "${closer}"`);
  }

  /** Refuses, in XPath 1.0, something that came later. */
  requireLater(what: string, extent: Extent = this.current): void {
    if (this.version === '1.0') throw needsLaterVersion(what, extent);
  }

  /** From the start of `first` to the end of the last token taken. */
  since(first: Extent): Extent {
    return { from: first.from, to: this.previous?.to ?? first.to };
  }

  private readFrom(start: number): Token {
    const { text } = this;
    const from = this.skipSpace(start);
    const token = (kind: Token['kind'], to: number): Token => ({
      kind,
      from,
      to,
      text: text.slice(from, to),
    });
    if (from === text.length) return token('end', from);
    if (text[from] === '"' || text[from] === "'") return token('string', this.skipString(from));

    const numberEnd = from + lengthAt(NUMBER, text, from);
    if (numberEnd > from) {
      const number = token('number', numberEnd);
      if (/e/i.test(number.text)) this.requireLater('a number with an exponent', number);
      if (this.version === '1.0' || skipName(text, numberEnd) === numberEnd) return number;
      const help =
        'put a text in quotes, and a space before an operator; a name cannot start with a digit';
      throw new XPathError(
        'a number runs into a name here',
        token('name', skipName(text, numberEnd)),
        help,
      );
    }
    const nameEnd = skipNameTest(text, from);
    if (nameEnd <= from + (text[from] === '*' ? 1 : 0))
      return token('symbol', from + lengthAt(SYMBOL, text, from));
    const name = token('name', nameEnd);
    if (name.text.startsWith('Q{')) this.requireLater('a name with its namespace in braces', name);
    return name;
  }

  /** [116] StringLiteral, in which a quote that is written twice stands for one. */
  private skipString(from: number): number {
    const { text } = this;
    const quote = text[from];
    for (
      let close = text.indexOf(quote, from + 1);
      close >= 0;
      close = text.indexOf(quote, close + 2)
    ) {
      if (text[close + 1] !== quote) return close + 1;
      this.requireLater('a doubled quote', { from: close, to: close + 2 });
    }
    throw new XPathError(
      'this string is never closed',
      { from, to: text.length },
      `end it with ${quote}`,
    );
  }

  /** White space, and [121] Comment ::= '(:' (CommentContents | Comment)* ':)' */
  private skipSpace(from: number): number {
    const { text } = this;
    let at = from + lengthAt(SPACE, text, from);
    while (text.startsWith('(:', at)) {
      const opening = { from: at, to: (at += 2) };
      this.requireLater('a comment', opening);
      for (let depth = 1; depth > 0;) {
        if (at >= text.length)
          throw new XPathError('this comment is never closed', opening, 'end it with :)');
        const change = text.startsWith('(:', at) ? 1 : text.startsWith(':)', at) ? -1 : 0;
        depth += change;
        at += change === 0 ? 1 : 2;
      }
      at += lengthAt(SPACE, text, at);
    }
    return at;
  }
}

export function stringValue({ text }: Token): string {
  return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
}
