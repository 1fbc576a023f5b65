import { EntityReader } from '../../content/entities';
import { NamespaceScope } from '../../content/names';
import type { ReadOptions } from '../source/source';
import { grouped } from '../../diagnostics/wording';
import { Scanner } from '../../scan/scanner';
import type { SourceFeeder } from '../source/source-feeder';
import * as kinds from '../../scan/token-kinds';
import { XmlError } from '../xml-error';
import type { ElementStartToken, Token } from './token';
import { TapeReader } from './tape-reader';
import { TextRun } from './text';
import { TokenMaker } from './token-maker';

export interface PullOptions extends ReadOptions {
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

function orNoLimit(length = DEFAULT_MAX_LENGTH): number {
  if (length === Infinity || (Number.isInteger(length) && length >= 0)) return length || Infinity;
  throw new RangeError(`A maximum length cannot be ${length}`);
}

/** The options with their defaults filled in. */
export type PullSettings = Required<Omit<PullOptions, keyof ReadOptions>>;

export function settingsOf(options: PullOptions): PullSettings {
  return {
    recover: options.recover ?? false,
    skipWhitespace: options.skipWhitespace ?? false,
    skipComments: options.skipComments ?? true,
    skipProlog: options.skipProlog ?? true,
    maxTextLength: orNoLimit(options.maxTextLength),
    maxReferenceLength: orNoLimit(options.maxReferenceLength),
    maxCommentLength: orNoLimit(options.maxCommentLength),
  };
}

const NOT_SKIPPING = -1;

/** The tokens of one document, with its entities expanded. */
export class TokenStream {
  readonly scanner: Scanner;
  /** True once the document's end has been delivered. */
  isDone = false;
  private readonly document: TokenMaker;
  /** The document, or the innermost entity being read. */
  private maker: TokenMaker;
  private readonly outerMakers: TokenMaker[] = [];
  /** Tokens that are made but not delivered, the next one last. */
  private readonly ready: Token[] = [
    { type: 'documentStart', line: 1, column: 1, offset: 0, endOffset: 0 },
  ];
  private readonly text: TextRun;
  /** The open elements and their prefixes follow the tokens made, which may not be delivered yet. */
  private readonly open: ElementStartToken[] = [];
  private readonly scope = new NamespaceScope();
  private entities: EntityReader | undefined;
  /** While a subtree is skipped, the elements open inside it. */
  private skipping = NOT_SKIPPING;

  constructor(
    private readonly feeder: SourceFeeder,
    private readonly settings: PullSettings,
  ) {
    this.scanner = new Scanner({ ...feeder.parseOptions, strict: !settings.recover });
    this.maker = this.document = new TokenMaker(new TapeReader(this.scanner));
    this.text = new TextRun(settings);
  }

  /** The elements whose start has been delivered, but not their end. */
  get depth(): number {
    let depth = this.open.length;
    for (const { type } of this.ready)
      depth += Number(type === 'elementEnd') - Number(type === 'elementStart');
    return depth;
  }

  /** Undefined until more input has come. */
  next(): Token | undefined {
    const { ready } = this;
    while (ready.length === 0) {
      const { reader } = this.maker;
      if (this.skipping === NOT_SKIPPING ? reader.read() : this.skip(reader)) {
        const token = this.read(reader.type & kinds.KIND_MASK);
        if (token) return token;
      } else if (!this.refill()) return undefined;
    }
    return ready.pop();
  }

  /** Stops reading early, and frees the scanner's memory for reuse. */
  abandon(): void {
    this.document.reader.releaseBytes();
    this.scanner.abandon();
  }

  /** Drops all up to the end of the innermost element whose start has been delivered. */
  skipSubtree(): void {
    const { ready, open, depth } = this;
    if (depth === 0) throw new Error('No element is open');
    if (this.skipping !== NOT_SKIPPING) return;
    for (let inside = 0; ready.length > 0; ready.pop()) {
      const { type } = ready[ready.length - 1];
      if (type === 'elementStart') inside++;
      else if (type === 'elementEnd' && inside-- === 0) return;
    }
    this.text.end([]);
    this.skipping = open.length - depth;
    open.length = depth;
    this.scope.leave(depth + 1);
  }

  /** Reads one token of the tape. Usually that gives one token, which is returned; others go to `ready`. */
  private read(kind: number): Token | undefined {
    const { text, ready } = this;
    if (kind === kinds.TEXT) return this.readText();
    if (kind === kinds.REFERENCE && this.enterEntity()) return undefined;
    const token = this.readMarkup(kind);
    const isNext = !text.isHolding;
    if (token && !isNext) ready.push(token);
    text.end(ready);
    return isNext ? token : undefined;
  }

  private skip(reader: TapeReader): boolean {
    while (reader.skip()) {
      const kind = reader.type & kinds.KIND_MASK;
      if (kind === kinds.START_TAG && !(reader.type & kinds.EMPTY)) this.skipping++;
      else if (kind === kinds.END_TAG && --this.skipping === NOT_SKIPPING) {
        reader.measure();
        return true;
      }
    }
    return false;
  }

  private readMarkup(kind: number): Token | undefined {
    const { maker, open, scope, ready } = this;
    if (kind === kinds.START_TAG) {
      const declares = (maker.reader.type & kinds.DECLARES_NAMESPACE) !== 0;
      if (declares) maker.declareNamespaces(scope, open.length + 1);
      const start = maker.elementStart(scope.snapshot());
      if (!start.isEmpty) open.push(start);
      else {
        ready.push(maker.elementEnd(start));
        if (declares) scope.leave(open.length + 1);
      }
      return start;
    }
    if (kind === kinds.END_TAG) {
      scope.leave(open.length);
      const start = open.pop();
      return start && maker.elementEnd(start);
    }
    if (kind !== kinds.STRAY && kind !== kinds.BYTE_ORDER_MARK && !this.isInSkippedProlog)
      this.readOther(kind);
    return undefined;
  }

  private readOther(kind: number): void {
    const { maker, ready, settings } = this;
    if (kind === kinds.REFERENCE) {
      this.checkLength(maker.name.length + '&;'.length, 'reference', 'maxReferenceLength');
      ready.push({ type: 'entityReference', ...maker.here(), name: maker.name });
    } else if (kind === kinds.CDATA) {
      for (const block of maker.cdataBlocks(settings.maxTextLength).reverse()) ready.push(block);
    } else if (kind !== kinds.COMMENT || !settings.skipComments) {
      const token = maker.otherMarkup(kind);
      if (token.type === 'comment')
        this.checkLength(token.text.length, 'comment', 'maxCommentLength');
      ready.push(token);
    }
  }

  private get isInSkippedProlog(): boolean {
    return this.open.length === 0 && this.settings.skipProlog;
  }

  private readText(): Token | undefined {
    if (this.isInSkippedProlog) return undefined;
    const { source } = this.maker.reader;
    if (source.length > this.settings.maxReferenceLength) {
      for (const [reference] of source.matchAll(/&[^ \t\r\n&;]+;/g))
        this.checkLength(reference.length, 'reference', 'maxReferenceLength');
    }
    return this.text.add(this.maker, source, this.ready);
  }

  private checkLength(
    length: number,
    what: string,
    option: 'maxCommentLength' | 'maxReferenceLength',
  ): void {
    const limit = this.settings[option];
    if (length <= limit) return;
    const position = this.maker.here();
    const fault = {
      code: 'limit-exceeded',
      message: `this ${what} is longer than ${grouped(limit)} characters, which is the limit`,
      help: `raise ${option}, or set it to 0`,
    } as const;
    this.scanner.report({ ...fault, from: position.offset, to: position.endOffset, position });
    if (this.settings.recover) return;
    throw new XmlError({ ...fault, ...position, severity: 'error', related: [] }, this.feeder.name);
  }

  private enterEntity(): boolean {
    const { maker, outerMakers } = this;
    const { dtd, entities } = this.scanner;
    const { name } = maker;
    if (outerMakers.some((outer) => outer.name === name)) return false;
    this.entities ??= new EntityReader(dtd, entities);
    const inner = this.entities.open(name, this.feeder.parseOptions.limits);
    if (!inner) return false;
    outerMakers.push(maker);
    this.maker = new TokenMaker(new TapeReader(inner), maker.here(), maker.splitter);
    return true;
  }

  private refill(): boolean {
    const { scanner, ready } = this;
    if (this.maker !== this.document) {
      this.maker = this.outerMakers.pop() ?? this.document;
      return true;
    }
    if (!scanner.isDone) return this.feeder.feed(scanner);
    this.text.end(ready);
    if (ready.length > 0) return true;
    if (scanner.firstError && !this.settings.recover)
      throw new XmlError(scanner.firstError, this.feeder.name);
    const { line, column, offset } = this.document.reader.endPosition;
    this.isDone = true;
    ready.push({ type: 'documentEnd', line, column, offset, endOffset: offset });
    return true;
  }
}
