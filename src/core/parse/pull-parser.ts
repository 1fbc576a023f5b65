import { CHUNK_BYTES } from '../collections/byte-source';
import type { Findings } from '../diagnostics/diagnostic';
import { grouped } from '../diagnostics/wording';
import { encodeUtf8 } from '../unicode/utf8';
import type { Dtd } from './dtd/dtd';
import type { ParseOptions } from './options';
import { Scope } from './pull/scope';
import { TapeReader } from './pull/tape-reader';
import { TokenMaker } from './pull/token-maker';
import { Scanner } from './scanner';
import type { ElementStartToken, TextToken, Token } from './token';
import * as kinds from './token-kinds';
import { XmlError } from './xml-error';

export interface PullOptions extends ParseOptions {
  /** Names the source in messages. */
  readonly name?: string;
  /** Go on after an error, instead of throwing it. Default false. */
  readonly recover?: boolean;
  /** Leave out text that is all white space. Default false. */
  readonly skipWhitespace?: boolean;
  /** Default true. */
  readonly skipComments?: boolean;
  /** Leave out all that stands before and after the root element. Default true. */
  readonly skipProlog?: boolean;
  /** Longer text and CDATA come in blocks. In UTF-16 units; 0 for no limit. Default 16,384. */
  readonly maxTextLength?: number;
  /** A longer reference in text is an error. 0 for no limit. Default 16,384. */
  readonly maxReferenceLength?: number;
  /** A longer comment is an error, unless it is skipped. 0 for no limit. Default 16,384. */
  readonly maxCommentLength?: number;
}

const DEFAULT_MAX_LENGTH = 16_384;
const orNoLimit = (length = DEFAULT_MAX_LENGTH): number => (length > 0 ? length : Infinity);

/** Gives the tokens of a document whose UTF-8 is written to it in blocks. */
export class PullParser {
  /** True once the document's end has been delivered. */
  isDone = false;
  private readonly scanner: Scanner;
  private readonly document: TokenMaker;
  /** The document, or the innermost entity being read. */
  private maker: TokenMaker;
  private readonly outerMakers: TokenMaker[] = [];
  private readonly blocks: Uint8Array[] = [];
  private hasEnded = false;
  private isStarved = true;
  /** Tokens that are made but not delivered, the next one last. */
  private ready: Token[] = [{ type: 'documentStart', line: 1, column: 1, offset: 0, endOffset: 0 }];
  /** Text that waits for the next token, which tells whether it is whole, and whether it is blank. */
  private heldText: TextToken[] = [];
  private isInText = false;
  private readonly open: ElementStartToken[] = [];
  private readonly scopes = [Scope.outermost()];
  /** While a subtree is skipped, the elements open inside it; otherwise -1. */
  private skipping = -1;
  private readonly maxTextLength: number;
  private readonly maxReferenceLength: number;

  constructor(private readonly options: PullOptions = {}) {
    this.scanner = new Scanner({ ...options, strict: !options.recover });
    this.maker = this.document = new TokenMaker(new TapeReader(this.scanner));
    this.maxTextLength = orNoLimit(options.maxTextLength);
    this.maxReferenceLength = orNoLimit(options.maxReferenceLength);
  }

  /** What the DOCTYPE declares, once the parser is past it. */
  get dtd(): Dtd {
    return this.scanner.dtd;
  }

  findings(): Findings {
    return this.scanner.findings();
  }

  /** The block may be reused as soon as this returns. */
  write(block: Uint8Array): void {
    if (this.hasEnded) throw new Error('The input has already ended');
    if (this.isStarved && block.length <= CHUNK_BYTES) this.scanner.write(block);
    else this.blocks.push(new Uint8Array(block));
    this.isStarved = false;
  }

  end(): void {
    this.hasEnded = true;
  }

  /** The next token, or undefined until more has been written. */
  next(): Token | undefined {
    if (this.isDone) throw new Error('There is no token after the end of the document');
    for (;;) {
      const token = this.ready.pop() ?? this.read();
      if (token) {
        this.isDone = token.type === 'documentEnd';
        return token;
      }
      if (this.isStarved && this.ready.length === 0) return undefined;
    }
  }

  /** Passes over the rest of the innermost open element unread, so that its end comes next. */
  skipSubtree(): void {
    const waiting = this.ready.filter(
      (token) => token.type === 'elementStart' || token.type === 'elementEnd',
    );
    const next = waiting.at(-1);
    this.heldText = [];
    this.ready = next?.type === 'elementEnd' ? waiting : [];
    if (next?.type === 'elementEnd') return;
    this.skipping = 0;
    if (next && !next.isEmpty) {
      this.open.pop();
      this.scopes.pop();
      this.skipping = 1;
    }
    if (this.open.length === 0) throw new Error('No element is open');
  }

  private read(): Token | undefined {
    const { reader } = this.maker;
    this.isStarved = false;
    if (!(this.skipping < 0 ? reader.read() : this.skip(reader))) return this.atEndOfTape();
    const kind = reader.type & kinds.KIND_MASK;
    if (kind === kinds.TEXT) return this.readText();
    if (kind === kinds.REFERENCE && this.enterEntity()) return undefined;
    if (this.heldText.length === 0) {
      this.isInText = false;
      return this.readMarkup(kind);
    }
    const token = this.readMarkup(kind);
    if (token) this.ready.push(token);
    return this.releaseText();
  }

  private skip(reader: TapeReader): boolean {
    while (reader.skip()) {
      const kind = reader.type & kinds.KIND_MASK;
      if (kind === kinds.START_TAG && !(reader.type & kinds.EMPTY)) this.skipping++;
      else if (kind === kinds.END_TAG && --this.skipping < 0) {
        reader.measure();
        return true;
      }
    }
    return false;
  }

  private readMarkup(kind: number): Token | undefined {
    const { maker, open, scopes, options } = this;
    if (kind === kinds.START_TAG) {
      const scope = maker.scopeWithin(scopes[scopes.length - 1]);
      const start = maker.elementStart(scope);
      if (start.isEmpty) this.ready.push(maker.elementEnd(start));
      else {
        open.push(start);
        scopes.push(scope);
      }
      return start;
    }
    if (kind === kinds.END_TAG) {
      const start = open.pop();
      scopes.pop();
      return start && maker.elementEnd(start);
    }
    if (kind === kinds.STRAY || kind === kinds.BYTE_ORDER_MARK || this.isInSkippedProlog)
      return undefined;
    if (kind === kinds.REFERENCE)
      return { type: 'entityReference', ...maker.here(), name: maker.name };
    if (kind === kinds.CDATA) return this.deliver(maker.cdataBlocks(this.maxTextLength));
    if (kind === kinds.COMMENT && (options.skipComments ?? true)) return undefined;
    const token = maker.aside(kind);
    if (token.type === 'comment')
      this.checkLength(token.text.length, 'comment', 'maxCommentLength');
    return token;
  }

  private get isInSkippedProlog(): boolean {
    return this.open.length === 0 && (this.options.skipProlog ?? true);
  }

  private readText(): Token | undefined {
    if (this.isInSkippedProlog) return undefined;
    const { maker, maxTextLength } = this;
    const { source, type } = maker.reader;
    const isWhitespace = (type & kinds.BLANK) !== 0 && !this.isInText;
    if (source.length > this.maxReferenceLength) {
      for (const [reference] of source.matchAll(/&[^\s&;]+;/g))
        this.checkLength(reference.length, 'reference', 'maxReferenceLength');
    }
    const whole =
      source.length <= maxTextLength ? maker.text(source, maker.span, isWhitespace) : undefined;
    if (whole && whole.text.length <= maxTextLength) {
      if (whole.text !== '') this.heldText.push(whole);
    } else
      for (const block of maker.textBlocks(source, maxTextLength, isWhitespace))
        this.heldText.push(block);
    this.isInText = !isWhitespace;
    return isWhitespace || maxTextLength === Infinity ? undefined : this.releaseText(true);
  }

  private releaseText(textGoesOn = false): Token | undefined {
    const held = this.heldText;
    const isWhitespace = !this.isInText;
    this.isInText = textGoesOn;
    if (isWhitespace && this.options.skipWhitespace) held.length = 0;
    if (held.length <= 1 && (held.length === 0 || held[0].isWhitespace === isWhitespace))
      return held.pop();
    this.heldText = [];
    if (this.maxTextLength < Infinity)
      return this.deliver(held.map((block) => ({ ...block, isWhitespace })));
    const { endOffset } = held[held.length - 1];
    return { ...held[0], endOffset, text: held.map(({ text }) => text).join(''), isWhitespace };
  }

  /** Returns the first of several tokens, and has the others follow it. */
  private deliver(tokens: Token[]): Token | undefined {
    for (const token of tokens.reverse()) this.ready.push(token);
    return this.ready.pop();
  }

  private checkLength(
    length: number,
    what: string,
    option: 'maxCommentLength' | 'maxReferenceLength',
  ): void {
    const limit = orNoLimit(this.options[option]);
    if (length <= limit) return;
    const position = this.maker.here();
    const message = `this ${what} is longer than ${grouped(limit)} characters, which is the limit`;
    const help = `raise ${option}, or set it to 0`;
    this.scanner.report({
      code: 'limit-exceeded',
      from: position.offset,
      to: position.endOffset,
      position,
      message,
      help,
    });
    const diagnostic = this.findings().diagnostics.findLast(
      ({ offset }) => offset === position.offset,
    );
    if (diagnostic && !this.options.recover)
      throw new XmlError(diagnostic, this.options.name ?? 'input');
  }

  private enterEntity(): boolean {
    const { maker, scanner } = this;
    const text = scanner.dtd.entities.get(maker.name)?.text;
    if (text === undefined) return false;
    const limits = { ...this.options.limits, maxEntityExpansion: Infinity, maxDiagnostics: 0 };
    const inner = new Scanner({ fragmentOf: scanner.dtd, entities: scanner.entities, limits });
    inner.write(encodeUtf8(text));
    inner.end();
    this.outerMakers.push(maker);
    this.maker = new TokenMaker(new TapeReader(inner), maker.here(), maker.names);
    return true;
  }

  private atEndOfTape(): Token | undefined {
    const { scanner, blocks, options } = this;
    if (this.maker !== this.document) this.maker = this.outerMakers.pop() ?? this.document;
    else if (scanner.isDone) {
      if (this.heldText.length > 0) return this.releaseText();
      if (scanner.firstError && !options.recover)
        throw new XmlError(scanner.firstError, options.name ?? 'input');
      const { line, column, offset } = this.document.reader.endPosition;
      return { type: 'documentEnd', line, column, offset, endOffset: offset };
    } else if (blocks.length > 0) {
      scanner.write(blocks[0].subarray(0, CHUNK_BYTES));
      if (blocks[0].length > CHUNK_BYTES) blocks[0] = blocks[0].subarray(CHUNK_BYTES);
      else blocks.shift();
    } else if (this.hasEnded) scanner.end();
    else this.isStarved = true;
    return undefined;
  }
}
