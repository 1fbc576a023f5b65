import { lastAtMost } from '../collections/search';
import type { Span } from '../diagnostics/diagnostic';
import type { Token } from '../parse/token';
import * as kinds from '../parse/token-kinds';
import { characterStart, decodeUtf8 } from '../unicode/utf8';
import type { DocumentReader } from './document-reader';
import { MARK_OFFSET, MARK_TOKEN } from './index-format';
import { rescan } from './rescan';

export interface ListedToken extends Span {
  readonly type: Token['type'];
  readonly name: string;
  /** The start of its source text. */
  readonly preview: string;
}

type Unlocated = Omit<ListedToken, 'line' | 'column'>;

const TYPES = new Map<number, Token['type']>([
  [kinds.TEXT, 'text'],
  [kinds.START_TAG, 'elementStart'],
  [kinds.END_TAG, 'elementEnd'],
  [kinds.COMMENT, 'comment'],
  [kinds.CDATA, 'cdata'],
  [kinds.INSTRUCTION, 'processingInstruction'],
  [kinds.DECLARATION, 'declaration'],
  [kinds.DOCTYPE, 'doctype'],
  [kinds.REFERENCE, 'entityReference'],
]);
const PREVIEW_BYTES = 240;
/** One stretch of tokens can close no more elements than this, unless the document is broken. */
const MAX_OPEN = 2100;

/** Any stretch of a document's tokens, scanned again from the nearest mark. */
export class TokenList {
  private cached: { mark: number; tokens: Unlocated[] } | undefined;

  constructor(private readonly reader: DocumentReader) {}

  get length(): number {
    return this.reader.index.tokenCount;
  }

  slice(first: number, count: number): ListedToken[] {
    const listed: ListedToken[] = [];
    for (let position = first; position < Math.min(first + count, this.length); position++) {
      const mark = this.markBefore(MARK_TOKEN, position);
      const token = this.tokensFrom(mark)[position - this.valueAt(mark, MARK_TOKEN)];
      const { line, column } = this.reader.lines.locate(token.offset);
      listed.push({ ...token, line, column });
    }
    return listed;
  }

  /** The position in the list of the token that holds this offset. */
  positionAt(offset: number): number {
    const mark = this.markBefore(MARK_OFFSET, offset);
    const tokens = this.tokensFrom(mark);
    const holder = tokens.findIndex((token) => token.endOffset > offset);
    return this.valueAt(mark, MARK_TOKEN) + (holder < 0 ? Math.max(0, tokens.length - 1) : holder);
  }

  /** Mark -1 is the start of the document. */
  private markBefore(column: number, value: number): number {
    const { tokenMarks, tokenCount } = this.reader.index;
    const known =
      lastAtMost(tokenMarks.length, (mark) => tokenMarks.get(mark, MARK_TOKEN), tokenCount - 1) + 1;
    return lastAtMost(known, (mark) => tokenMarks.get(mark, column), value);
  }

  private valueAt(mark: number, column: number): number {
    return mark < 0 ? 0 : this.reader.index.tokenMarks.get(mark, column);
  }

  private tokensFrom(mark: number): Unlocated[] {
    const { index, source } = this.reader;
    const isLast = mark + 1 >= index.tokenMarks.length;
    const count =
      Math.min(this.length, isLast ? Infinity : this.valueAt(mark + 1, MARK_TOKEN)) -
      this.valueAt(mark, MARK_TOKEN);
    if (this.cached?.mark === mark && this.cached.tokens.length === count)
      return this.cached.tokens;

    const from = this.valueAt(mark, MARK_OFFSET);
    const pointAt = (type: Token['type'], offset: number, name = ''): Unlocated => ({
      type,
      name,
      preview: '',
      offset,
      endOffset: offset,
    });
    const tokens = mark < 0 ? [pointAt('documentStart', 0)] : [];
    const range = {
      from,
      to: source.size,
      dtd: index.dtd,
      open: mark < 0 ? undefined : this.openAt(from),
    };
    rescan(source, range, ({ type: flags, name, offset, bytes }) => {
      const type = TYPES.get(flags & kinds.KIND_MASK);
      const shown =
        bytes.length > PREVIEW_BYTES ? characterStart(bytes, PREVIEW_BYTES) : bytes.length;
      if (type)
        tokens.push({
          type,
          name,
          preview: decodeUtf8(bytes, 0, shown),
          offset,
          endOffset: offset + bytes.length,
        });
      if (flags & kinds.EMPTY) tokens.push(pointAt('elementEnd', offset, name));
      return tokens.length < count;
    });
    // Recovery may read a broken stretch a little differently without its history.
    while (tokens.length < count) tokens.push(pointAt('text', tokens.at(-1)?.endOffset ?? from));
    tokens.length = count;
    if (isLast && index.complete) tokens[count - 1] = pointAt('documentEnd', index.end(0));
    this.cached = { mark, tokens };
    return tokens;
  }

  private openAt(offset: number): string[] {
    const { index } = this.reader;
    const names: string[] = [];
    for (
      let row = index.rowAt(offset);
      row > 0 && names.length < MAX_OPEN;
      row = index.parent(row)
    ) {
      if (index.start(row) < offset) names.push(index.name(row));
    }
    return names.reverse();
  }
}
