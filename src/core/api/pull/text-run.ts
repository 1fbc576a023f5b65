import type { TextToken, Token } from './token';
import { BLANK } from '../../scan/token-kinds';
import type { PullSettings } from './options';
import type { TokenMaker } from './token-maker';

/** Text that waits for the next token, which tells whether it is whole, and whether it is blank. */
export class TextRun {
  private held: TextToken[] = [];
  private hasContent = false;

  constructor(private readonly settings: PullSettings) {}

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  /** Takes the text that the maker is at. What need not wait is returned, or put on the stack. */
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
