import type { Span } from '../../diagnostics/diagnostic';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { BLANK } from '../../scan/token-kinds';
import type { TextToken, Token } from './token';
import type { PullSettings } from './token-stream';
import type { TokenMaker } from './token-maker';

function isLowSurrogate(text: string, index: number): boolean {
  return (text.charCodeAt(index) & 0xfc00) === 0xdc00;
}

/** Where to cut, without splitting a character, a CR LF or a reference: by `limit` if possible. */
function cutPlace(text: string, from: number, limit: number, hasReferences: boolean): number {
  const isPair = isLowSurrogate(text, limit) || text.startsWith('\r\n', limit - 1);
  let cut = isPair ? limit - 1 : limit;
  const open = hasReferences ? /&[^ \t\r\n&;]*$/.exec(text.slice(from, cut)) : null;
  if (open) cut = from + open.index;
  if (cut > from) return cut;
  return open ? from + (/^&[^ \t\r\n&;]*;/.exec(text.slice(from))?.[0].length ?? 1) : limit + 1;
}

/** Cuts text into parts of at most `maxLength` UTF-16 units. */
export function cutText(text: string, maxLength: number, hasReferences: boolean): string[] {
  const parts: string[] = [];
  let from = 0;
  while (text.length - from > maxLength) {
    const cut = cutPlace(text, from, from + maxLength, hasReferences);
    parts.push(text.slice(from, cut));
    from = cut;
  }
  if (from < text.length || parts.length === 0) parts.push(text.slice(from));
  return parts;
}

/** The span of each part of a source text that starts at the start of `whole`. */
export function spansOf(parts: readonly string[], whole: Span): Span[] {
  let { line, column, offset } = whole;
  return parts.map((part, index) => {
    const isLast = index === parts.length - 1;
    const endOffset = isLast
      ? whole.endOffset
      : Math.min(whole.endOffset, offset + encodeUtf8(part).length);
    const span = { line, column, offset, endOffset };
    const lines = part.split(/\r\n?|\n/);
    const lastLine = lines[lines.length - 1].replace(/[\udc00-\udfff]/g, '');
    line += lines.length - 1;
    column = (lines.length > 1 ? 1 : column) + lastLine.length;
    offset = endOffset;
    return span;
  });
}

/** Holds text back until the next token shows whether more follows, and whether all of it is blank. */
export class TextRun {
  private held: TextToken[] = [];
  private hasContent = false;

  constructor(private readonly settings: PullSettings) {}

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  /** Takes the maker's current text. A token that need not wait is returned, or pushed onto `ready`. */
  add(maker: TokenMaker, source: string, ready: Token[]): TextToken | undefined {
    const { maxTextLength, skipWhitespace } = this.settings;
    const { reader } = maker;
    const isWhitespace = (reader.type & BLANK) !== 0 && !this.hasContent;
    this.hasContent = !isWhitespace;
    const whole =
      source.length <= maxTextLength ? maker.text(source, maker.span, isWhitespace) : undefined;
    if (!whole || whole.text.length > maxTextLength) {
      for (const block of maker.textBlocks(source, maxTextLength, isWhitespace))
        if (block.text !== '') this.held.push(block);
    } else if (whole.text.length > 0) {
      if (!this.isHolding && reader.isBeforeMarkup)
        return isWhitespace && skipWhitespace ? undefined : whole;
      this.held.push(whole);
    }
    if (this.isHolding && !isWhitespace && maxTextLength < Infinity) this.release(ready);
    return undefined;
  }

  /** Releases what is held, since something other than text has come. */
  end(ready: Token[]): void {
    if (this.held.length > 0) this.release(ready);
    this.hasContent = false;
  }

  private release(ready: Token[]): void {
    const { held, settings } = this;
    const isWhitespace = !this.hasContent;
    if (isWhitespace && settings.skipWhitespace) this.held = [];
    else if (held.length === 1 && held[0].isWhitespace === isWhitespace) {
      ready.push(held[0]);
      held.pop();
    } else if (settings.maxTextLength < Infinity) {
      for (let block = held.pop(); block; block = held.pop())
        ready.push({ ...block, isWhitespace });
    } else {
      const { endOffset } = held[held.length - 1];
      ready.push({
        ...held[0],
        endOffset,
        text: held.map(({ text }) => text).join(''),
        isWhitespace,
      });
      this.held = [];
    }
  }
}
