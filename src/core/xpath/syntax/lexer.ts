import { isNameCharacter, isNameStart } from '../../text/characters';
import { XPathError } from '../error';
import type { ExpressionRange } from './expression';

export interface Token extends ExpressionRange {
  /** A name includes its prefix, and may have `*` for either part. A lone `*` is a symbol. */
  readonly kind: 'name' | 'symbol' | 'string' | 'number' | 'variable' | 'end';
  /** As written, quotes and "$" too. */
  readonly text: string;
}

const SPACE = /[ \t\r\n]*/y;
const NUMBER = /(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?/y;
/** Symbols of later versions are read whole, so that the parser can name them. */
const SYMBOL = /\/\/|::|\.\.|!=|<=|>=|\|\||&&|==|=>|<<|>>|<>|:=|\(:|[^]/uy;
const COLON = 0x3a;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Namespaces [4] NCName. Gives `from` if there is none. */
function skipName(text: string, from: number): number {
  for (let at = from; ;) {
    const codePoint = text.codePointAt(at) ?? COLON;
    if (codePoint === COLON || !(at === from ? isNameStart : isNameCharacter)(codePoint)) return at;
    at += codePoint > 0xffff ? 2 : 1;
  }
}

/** [37] NameTest ::= '*' | NCName ':' '*' | QName, and also '*' ':' NCName */
function skipNameTest(text: string, from: number): number {
  const skipPart = (at: number): number => (text[at] === '*' ? at + 1 : skipName(text, at));
  const colon = skipPart(from);
  if (colon === from || text[colon] !== ':') return colon;
  const end = skipPart(colon + 1);
  return end > colon + 1 ? end : colon;
}

function readToken(text: string, from: number): Token {
  const token = (kind: Token['kind'], to: number): Token => ({
    kind,
    from,
    to,
    text: text.slice(from, to),
  });
  if (from === text.length) return token('end', from);
  const first = text[from];
  if (first === '"' || first === "'") {
    const close = text.indexOf(first, from + 1);
    if (close >= 0) return token('string', close + 1);
    const place = { from, to: text.length };
    throw new XPathError('this string is never closed', place, `end it with ${first}`);
  }
  const number = matchAt(NUMBER, text, from);
  if (number) {
    const read = token('number', from + number[0].length);
    if (!number[2]) return read;
    throw new XPathError('a number with an exponent needs XPath 2.0', read, 'write its digits out');
  }
  if (first === '$' && skipName(text, from + 1) > from + 1)
    return token('variable', skipNameTest(text, from + 1));
  const nameEnd = skipNameTest(text, from);
  if (nameEnd > from + (first === '*' ? 1 : 0)) return token('name', nameEnd);
  return token('symbol', from + (matchAt(SYMBOL, text, from)?.[0].length ?? 1));
}

/** Reads tokens as they are asked for, so that the first fault is the one reported. */
export class Lexer {
  current: Token;
  previous: Token | undefined;

  constructor(private readonly text: string) {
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

  isAt(text: string): boolean {
    return this.current.text === text;
  }

  skip(text: string): boolean {
    if (!this.isAt(text)) return false;
    this.take();
    return true;
  }

  /** From the start of `first` to the end of the last token taken. */
  since(first: ExpressionRange): ExpressionRange {
    return { from: first.from, to: this.previous?.to ?? first.to };
  }

  private readFrom(at: number): Token {
    return readToken(this.text, at + (matchAt(SPACE, this.text, at)?.[0].length ?? 0));
  }
}
