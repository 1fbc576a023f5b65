import { readBytes } from '../text/byte-source';
import { piecesOfGap } from '../content/gap';
import type { Span } from '../diagnostics/diagnostic';
import { characterStart, decodeUtf8 } from '../text/unicode/utf8';
import type { DocumentReader } from '../content/document-reader';

/** The pull parser's names for the kinds of token. */
type TokenType =
  | 'documentStart'
  | 'documentEnd'
  | 'declaration'
  | 'doctype'
  | 'elementStart'
  | 'elementEnd'
  | 'text'
  | 'cdata'
  | 'comment'
  | 'processingInstruction'
  | 'entityReference';

export interface ListedToken extends Span {
  readonly type: TokenType;
  readonly name: string;
  /** The start of its source text. */
  readonly preview: string;
}

type Unlocated = Pick<ListedToken, 'type' | 'name' | 'offset' | 'endOffset'>;

const PREVIEW_BYTES = 240;

/**
 * Any stretch of a document's tokens, read from the index. So they are those of the tree, and only
 * what is written is listed: an element that is never closed has no end here.
 */
export class TokenList {
  /** The tokens after one mark, as far as they have been asked for. */
  private walk:
    | { mark: number; bytesIndexed: number; tokens: Unlocated[]; rest: Iterator<Unlocated> }
    | undefined;

  constructor(private readonly reader: DocumentReader) {}

  get length(): number {
    return this.reader.index.tokenCount;
  }

  slice(first: number, count: number): ListedToken[] {
    const { index, lines, source } = this.reader;
    const listed: ListedToken[] = [];
    for (let position = first; position < Math.min(first + count, this.length); position++) {
      const mark = index.lastTokenMark('token', position);
      const token = this.tokenAfter(mark, position - mark.token);
      if (!token) break;
      const { offset, endOffset } = token;
      const bytes = readBytes(source, offset, Math.min(endOffset, offset + PREVIEW_BYTES + 1));
      const shown =
        bytes.length > PREVIEW_BYTES ? characterStart(bytes, PREVIEW_BYTES) : bytes.length;
      const { line, column } = lines.locate(offset);
      listed.push({ ...token, line, column, preview: decodeUtf8(bytes, 0, shown) });
    }
    return listed;
  }

  /** The position in the list of the token that holds this offset. */
  positionAt(offset: number): number {
    const mark = this.reader.index.lastTokenMark('offset', offset);
    for (let count = 0; ; count++) {
      const token = this.tokenAfter(mark, count);
      if (!token || token.endOffset > offset)
        return Math.max(0, Math.min(mark.token + count, this.length - 1));
    }
  }

  private tokenAfter(
    mark: { token: number; offset: number },
    count: number,
  ): Unlocated | undefined {
    const { bytesIndexed, complete } = this.reader.index;
    const extent = complete ? Infinity : bytesIndexed;
    if (this.walk?.mark !== mark.token || this.walk.bytesIndexed !== extent) {
      const rest = this.tokensFrom(mark.offset, mark.token === 0);
      this.walk = { mark: mark.token, bytesIndexed: extent, tokens: [], rest };
    }
    const { tokens, rest } = this.walk;
    while (tokens.length <= count) {
      const step = rest.next();
      if (step.done) return undefined;
      tokens.push(step.value);
    }
    return tokens[count];
  }

  private *tokensFrom(offset: number, isFirst: boolean): Generator<Unlocated> {
    const { reader } = this;
    const { index } = reader;
    const token = (type: TokenType, from: number, to: number, name = ''): Unlocated => ({
      type,
      name,
      offset: from,
      endOffset: to,
    });
    if (isFirst) yield token('documentStart', 0, 0);

    let at = offset;
    let row = index.rowBefore(offset - 1) + 1;
    let parent = index.rowAt(offset);
    if (parent >= row) parent = index.parent(parent);
    while (parent >= 0) {
      if (row < index.subtreeEnd(parent)) {
        const kind = index.kind(row);
        const start = index.start(row);
        yield* this.characterData(at, start);
        at = kind === 'element' ? reader.startTag(row).end : index.end(row);
        if (kind === 'element') {
          yield token('elementStart', start, at, index.name(row));
          if (index.isEmptyTag(row)) yield token('elementEnd', start, start, index.name(row));
          else parent = row;
        } else if (kind !== 'document') yield token(kind, start, at, index.name(row));
        row++;
        continue;
      }
      if (index.hasEndTag(parent)) {
        const contentEnd = reader.contentEnd(parent);
        yield* this.characterData(at, contentEnd);
        yield token('elementEnd', contentEnd, (at = index.end(parent)), index.name(parent));
      }
      parent = index.parent(parent);
    }
    yield* this.characterData(at, index.end(0));
    if (index.complete) yield token('documentEnd', index.end(0), index.end(0));
  }

  private *characterData(from: number, to: number): Generator<Unlocated> {
    const { index, source } = this.reader;
    let text: Unlocated | undefined;
    for (const { kind, offset, bytes } of piecesOfGap(index, source, from, to)) {
      const endOffset = offset + bytes.length;
      const isText = kind === 'text';
      if (text && (!isText || text.endOffset < offset)) {
        yield text;
        text = undefined;
      }
      if (isText) text = { type: 'text', name: '', offset: text?.offset ?? offset, endOffset };
      else if (kind === 'cdata') yield { type: 'cdata', name: '', offset, endOffset };
      else {
        const name = decodeUtf8(bytes, 1, bytes.length - 1);
        yield { type: 'entityReference', name, offset, endOffset };
      }
    }
    if (text) yield text;
  }
}
