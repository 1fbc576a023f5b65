import type { Splice } from '../../diagnostics/diagnostic';
import { type Fault, guess, insert, type Place, replace, sure } from '../../diagnostics/fault';
import { quoted } from '../../diagnostics/wording';
import { describeCharacter } from '../../text/unicode/describe';
import { AMPERSAND, HASH, LESS_THAN, QUOTE, SEMICOLON, SLASH } from '../../text/ascii';
import { isQuote, isSpace } from '../../text/characters';
import { END, type ScanInput, NOT_FOUND } from '../input';
import {
  endsTag,
  ESCAPED_QUOTES,
  findNextAttribute,
  goesOnWell,
  quoteLikeLength,
  startsAttribute,
  startsQuotedAttribute,
  startsValue,
} from './tag-clues';

/** How far past a "<" a closing quote is looked for. */
const MAX_SEARCH_BYTES = 64 * 1024;
const MAX_SEARCH_TAGS = 64;

export interface AttributeValue {
  /** The text between the quotes. */
  readonly from: number;
  readonly to: number;
  /** Where the tag goes on. */
  readonly next: number;
  readonly hasQuotes: boolean;
}

function escapeEach(
  input: ScanInput,
  from: number,
  to: number,
  byte: number,
  escape: string,
): Splice[] {
  const splices: Splice[] = [];
  for (let at = from; at < to; at++)
    if (input.at(at) === byte) splices.push(replace(at, at + 1, escape));
  return splices;
}

/** Reads the values of one tag, and says what is wrong with their quotes. */
export class ValueReader {
  /** Of the attribute being read. */
  private name = '';
  /** Where the search for each kind of quote came to nothing, so that the next value skips it. */
  private barren: Map<number | undefined, Place> | undefined;

  constructor(
    private readonly input: ScanInput,
    private readonly faults: Fault[],
  ) {}

  /** Gives undefined where there is no value at all. */
  read(name: string, from: number, afterSpace: boolean): AttributeValue | undefined {
    const { input } = this;
    this.name = name;
    if (isQuote(input.at(from))) return this.readQuoted(from);
    if (startsValue(input, from)) return this.readFalselyQuoted(from);
    const isMissing = endsTag(input, from) || input.at(from) === LESS_THAN;
    if (isMissing || (afterSpace && startsQuotedAttribute(input, from))) return undefined;
    return this.readUnquoted(from);
  }

  /** [10] AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'" */
  private readQuoted(open: number): AttributeValue {
    const { input } = this;
    const quote = input.at(open);
    let stop = open + 1;
    let byte = input.at(stop);
    while (byte !== quote && byte !== LESS_THAN && byte !== END) byte = input.at(++stop);
    const asWritten = { from: open + 1, to: stop, next: stop + 1, hasQuotes: true };
    if (byte === quote && goesOnWell(input, stop + 1)) return asWritten;

    const swallowed = findNextAttribute(input, open + 1, stop);
    if (byte === quote) {
      if (swallowed !== NOT_FOUND) return this.unclosed(open, swallowed);
      return this.withQuotesInside(open, stop) ?? this.endedAtTagEnd(open, stop) ?? asWritten;
    }
    const closed = byte === LESS_THAN ? this.withLessThan(open, stop) : undefined;
    if (closed) return closed;
    if (swallowed !== NOT_FOUND) return this.unclosed(open, swallowed);
    const ended = this.endedAtTagEnd(open, stop);
    if (ended) return ended;
    if (byte === END) return { ...asWritten, next: stop };
    return this.unclosed(open, input.skipSpaceBack(stop, open + 1));
  }

  private withLessThan(open: number, lessThan: number): AttributeValue | undefined {
    const { input } = this;
    const quote = input.text(open, open + 1);
    let close = lessThan;
    for (let tags = 0; input.at(close) !== input.at(open); close++) {
      // The bounds keep a file full of unclosed values from being read over and over.
      if (input.at(close) === LESS_THAN) tags++;
      if (input.at(close) === END || tags > MAX_SEARCH_TAGS || close - lessThan > MAX_SEARCH_BYTES)
        return undefined;
    }
    if (!goesOnWell(input, close + 1) || input.has(close - 1, `=${quote}`)) return undefined;
    this.faults.push({
      code: 'bare-less-than',
      from: lessThan,
      to: lessThan + 1,
      message: `"<" cannot stand in the value of ${quoted(this.name)}`,
      help: 'write &lt; for the character',
      fix: sure('Write &lt;', escapeEach(input, lessThan, close, LESS_THAN, '&lt;')),
    });
    return { from: open + 1, to: close, next: close + 1, hasQuotes: true };
  }

  private withQuotesInside(open: number, first: number): AttributeValue | undefined {
    const { input } = this;
    const quote = input.at(open);
    const next = /[,;]/.test(input.text(first + 1, first + 2)) ? first + 2 : first + 1;
    if (startsQuotedAttribute(input, next) || this.lacksEquals(first + 1)) return undefined;
    const close = this.findClosingQuote(first + 1, quote);
    if (close === NOT_FOUND || close === first + 1) return undefined;
    if (first === open + 1 && input.find(input.text(open, first), first + 1, close) === NOT_FOUND) {
      this.faults.push({
        code: 'quote-in-value',
        from: first,
        to: first + 1,
        message: `the value of ${quoted(this.name)} opens with two quotes`,
        help: 'delete one of them',
        fix: guess('Delete the second quote', replace(first, first + 1, '')),
      });
      return { from: first + 1, to: close, next: close + 1, hasQuotes: true };
    }

    const escape = quote === QUOTE ? '&quot;' : '&apos;';
    const splices = escapeEach(input, first, close, quote, escape).map((splice) =>
      input.has(splice.from - 1, '\\') ? { ...splice, from: splice.from - 1 } : splice,
    );
    this.faults.push({
      code: 'quote-in-value',
      from: first,
      to: first + 1,
      message: `this quote ends the value of ${quoted(this.name)} too early`,
      help: `write ${escape} for a quote inside the value`,
      fix: sure(`Write ${escape}`, splices),
    });
    return { from: open + 1, to: close, next: close + 1, hasQuotes: true };
  }

  /** The first quote from `from` that could end a value, within the tag; of any kind by default. */
  private findClosingQuote(from: number, quote?: number): number {
    const { input } = this;
    const known = this.barren?.get(quote);
    if (known && from >= known.from && from <= known.to) return NOT_FOUND;
    let at = from;
    for (; input.at(at) !== END && input.at(at) !== LESS_THAN; at++) {
      const length = quote === undefined || input.at(at) === quote ? quoteLikeLength(input, at) : 0;
      if (length > 0 && goesOnWell(input, at + length)) return at;
      if (isSpace(input.at(at)) && startsAttribute(input, at + 1)) break;
    }
    (this.barren ??= new Map()).set(quote, { from, to: at });
    return NOT_FOUND;
  }

  /** Whether the next attribute is there, with its quotes but without its "=". */
  private lacksEquals(from: number): boolean {
    const { input } = this;
    const name = input.skipSpace(from);
    const open = input.skipSpace(input.skipName(name));
    if (name === from || open === name || !isQuote(input.at(open))) return false;
    const close = input.find(input.text(open, open + 1), open + 1, open + MAX_SEARCH_BYTES);
    return close !== NOT_FOUND && goesOnWell(input, close + 1);
  }

  /** For a value that ran on past the ">" of its tag, as far as `stop`. */
  private endedAtTagEnd(open: number, stop: number): AttributeValue | undefined {
    const { input } = this;
    const tagEnd = input.find('>', open + 1, stop);
    if (tagEnd === NOT_FOUND) return undefined;
    const valueEnd = input.at(tagEnd - 1) === SLASH ? tagEnd - 1 : tagEnd;
    return this.unclosed(open, input.skipSpaceBack(valueEnd, open + 1));
  }

  /** `end` is where the closing quote should have ended. */
  private unclosed(open: number, end: number): AttributeValue {
    const { input } = this;
    const quote = input.text(open, open + 1);
    const wrong = [1, 2, 3].find(
      (size) => end - size > open && quoteLikeLength(input, end - size) === size,
    );
    const to = end - (wrong ?? 0);
    if (wrong && !isQuote(input.at(to))) {
      this.faults.push(this.curly(to, [replace(to, end, quote)]));
    } else {
      this.faults.push({
        code: 'unclosed-quote',
        from: open,
        to: end,
        message: wrong
          ? `the value of ${quoted(this.name)} opens with ${quote} but ends with ${input.text(to, end)}`
          : `the value of ${quoted(this.name)} has no closing quote`,
        help: `end the value with ${quote}, the quote that opens it`,
        fix: (wrong ? sure : guess)('Close the value', replace(to, end, quote)),
      });
    }
    return { from: open + 1, to, next: end, hasQuotes: true };
  }

  private readFalselyQuoted(open: number): AttributeValue {
    const { input } = this;
    const from = open + quoteLikeLength(input, open);
    const to = this.findClosingQuote(from);
    if (to === NOT_FOUND) return this.readUnquoted(open);
    const next = to + quoteLikeLength(input, to);
    const inner = escapeEach(input, from, to, QUOTE, '&quot;');
    this.faults.push(
      this.curly(open, [replace(open, from, '"'), ...inner, replace(to, next, '"')]),
    );
    return { from, to, next, hasQuotes: true };
  }

  private curly(at: number, splices: Splice[]): Fault {
    const { input } = this;
    const to = at + quoteLikeLength(input, at);
    const isEscaped = ESCAPED_QUOTES.includes(input.text(at, to));
    return {
      code: isEscaped ? 'unquoted-attribute' : 'curly-quotes',
      from: at,
      to,
      message: isEscaped
        ? `the quotes around the value of ${quoted(this.name)} are escaped, as ${input.text(at, to)}`
        : `the value of ${quoted(this.name)} has a typographic quote, ${describeCharacter(input.codePoint(at))}`,
      help: 'put plain, straight quotes (") around the value',
      fix: sure('Use straight quotes', splices),
    };
  }

  private readUnquoted(from: number): AttributeValue {
    const { input } = this;
    const close = this.findClosingQuote(from);
    const tagEnd = close === NOT_FOUND ? NOT_FOUND : input.find('>', from, close);
    const lacksOnlyOpening =
      close !== NOT_FOUND && (tagEnd === NOT_FOUND || endsTag(input, input.skipSpace(close + 1)));
    const to = lacksOnlyOpening ? close : this.unquotedEnd(from);
    const next = lacksOnlyOpening ? close + quoteLikeLength(input, close) : to;
    const bareAmpersands = escapeEach(input, from, to, AMPERSAND, '&amp;').filter((splice) => {
      const name = input.at(splice.to) === HASH ? splice.to + 1 : splice.to;
      return input.at(input.skipNameCharacters(name)) !== SEMICOLON;
    });
    this.faults.push({
      code: 'unquoted-attribute',
      from,
      to: next,
      message: `the value of ${quoted(this.name)} ${lacksOnlyOpening ? 'has no opening quote' : 'is not in quotes'}`,
      help: `put quotes around it: ${this.name}=${quoted(input.excerpt(from, to))}`,
      fix: sure('Add the quotes', insert(from, '"'), replace(to, next, '"'), [
        ...bareAmpersands,
        ...escapeEach(input, from, to, QUOTE, '&quot;'),
      ]),
    });
    return { from, to, next, hasQuotes: false };
  }

  private unquotedEnd(from: number): number {
    const { input } = this;
    for (let at = from; ; at++) {
      const next = input.skipSpace(at);
      const byte = input.at(next);
      if (byte === END || byte === LESS_THAN || endsTag(input, next)) return at;
      if (next > at && startsAttribute(input, next)) return at;
      at = next;
    }
  }
}
