// Events from the scanner's tape, in memory that the size of the document does not affect.

import type { Findings } from '../diagnostics/diagnostic';
import type { Job } from '../job';
import { type ParseOptions, rereadingOptions } from '../scan/options';
import { Scanner } from '../scan/scanner';
import { END_INT, RECORD_INTS, START_INT, TYPE_INT } from '../scan/tape';
import * as kinds from '../scan/token-kinds';
import type { ByteSource } from '../text/byte-source';
import { EntityReader } from './entities';
import { ContentFeed, type ContentVisitor, textFlags } from './events';
import { CDATA_CLOSE, CDATA_OPEN } from './gap';
import {
  hasMeantEnds,
  MeantEndFinder,
  type MeantEndLimits,
  type MeantEndOf,
  type MeantEnds,
  replayMeantEnds,
} from './meant-ends';
import type { Name } from './names';

const { BLANK, BROKEN, EMPTY, END_TAG, KIND_MASK, START_TAG, TEXT } = kinds;

/** The feed counts the document as an element, so the root's content is at this depth. */
const ROOT_DEPTH = 2;

/** An unclosed element that is to end before its END_TAG token, or has done so. */
interface EarlyEnd {
  /** The feed's depth inside it. */
  readonly depth: number;
  readonly offset: number;
}

/** Gives the tokens on a scanner's tape to a feed. */
class TapeWalker {
  private readonly nameOf: (nameId: number) => Name;
  private entities: EntityReader | undefined;
  private readonly pending: EarlyEnd[] = [];
  /** For each element that has ended early, the feed's depth at which its END_TAG will come. */
  private readonly ended: number[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly feed: ContentFeed,
    private readonly meantEndOf?: MeantEndOf,
  ) {
    this.nameOf = feed.names.translator(scanner.names);
  }

  readonly walkBatch = (): void => {
    const { scanner, feed, pending, ended } = this;
    const { tape, bytes } = scanner;
    const { records } = tape;
    const base = this.prepareFeed();
    // White space outside the root is no content.
    const textDepth = feed.reference ? 0 : ROOT_DEPTH;
    for (let token = 0, cell = 0; cell < records.length; token++, cell += RECORD_INTS) {
      let type = records[cell + TYPE_INT];
      let from = records[cell + START_INT];
      const to = records[cell + END_INT];
      const kind = type & KIND_MASK;
      if (pending.length > 0) {
        const rest = this.endEarly(kind === TEXT, from, to);
        if (rest > from) type = textFlags(bytes, (from = rest), to);
      }
      if (kind === TEXT) {
        if (!(type & BLANK) || feed.depth >= textDepth) feed.text(bytes, from, to, 'text', type);
      } else if (kind === START_TAG) {
        const name = this.nameOf(tape.nameId(token));
        if (type & BROKEN || !feed.tag.split(name, bytes, from, to, base))
          feed.tag.splitBroken(name, bytes, from, this.bytesEnd, base);
        feed.tag.end = base + to;
        feed.start(name, bytes, from);
        if (type & EMPTY) feed.end(base + to);
        else if (this.meantEndOf) this.expectEnd(this.meantEndOf(base + from));
      } else if (kind !== END_TAG) this.walkOther(type, token);
      else if (ended.length > 0 && ended[ended.length - 1] === feed.depth) ended.pop();
      else feed.end(base + to);
    }
  };

  /** Where the innermost open element that is to end early does so. */
  get nextMeantEnd(): number {
    return this.pending.at(-1)?.offset ?? Infinity;
  }

  private get bytesEnd(): number {
    const { scanner } = this;
    return scanner.offset + scanner.unread().length - scanner.base;
  }

  private expectEnd(offset: number | undefined): void {
    if (offset !== undefined) this.pending.push({ depth: this.feed.depth, offset });
  }

  /** Ends the elements that were meant to end before a token, or within it. Returns where it goes on. */
  private endEarly(isText: boolean, from: number, to: number): number {
    const { feed, pending } = this;
    const { bytes } = this.scanner;
    let at = from;
    for (let next = pending.at(-1); next?.depth === feed.depth; next = pending.at(-1)) {
      const end = next.offset - feed.base;
      if (end > at) {
        if (!isText || end >= to) break;
        feed.text(bytes, at, end, 'text', textFlags(bytes, at, end));
        at = end;
      }
      pending.pop();
      feed.end(next.offset);
      // The END_TAGs of elements inside it that ended early come first, and at the same depth.
      const { ended } = this;
      for (let inner = ended.length - 1; inner >= 0 && ended[inner] > feed.depth; inner--)
        ended[inner] = feed.depth;
      ended.push(feed.depth);
    }
    return at;
  }

  private walkOther(type: number, token: number): void {
    const { feed, scanner } = this;
    const { tape, bytes, names } = scanner;
    const kind = type & KIND_MASK;
    const from = tape.start(token);
    const to = tape.end(token);
    if (kind === kinds.CDATA) {
      if (type & BROKEN) feed.text(bytes, from, to, 'cdata', 0);
      else feed.text(bytes, from + CDATA_OPEN.length, to - CDATA_CLOSE.length, 'literal', 0);
    } else if (kind === kinds.REFERENCE) {
      if (this.entities?.dtd !== scanner.dtd)
        this.entities = new EntityReader(scanner.dtd, scanner.entities);
      feedReference(feed, this.entities, names[tape.nameId(token)], bytes, from, to);
    } else if (kind === kinds.COMMENT) feed.section(bytes, from, to, undefined);
    else if (kind === kinds.INSTRUCTION) feed.section(bytes, from, to, names[tape.nameId(token)]);
    else if (kind === kinds.BYTE_ORDER_MARK && feed.reference)
      feed.text(bytes, from, to, 'text', 0);
  }

  private prepareFeed(): number {
    const { feed, scanner } = this;
    feed.dtd = scanner.dtd;
    feed.value.isValidUtf8 = scanner.errorCount === 0 && !scanner.isSettling;
    return (feed.base = scanner.base);
  }
}

/** Feeds what a REFERENCE token, from `from` to `to` in `bytes`, stands for. */
export function feedReference(
  feed: ContentFeed,
  entities: EntityReader,
  name: string,
  bytes: Uint8Array,
  from: number,
  to: number,
): void {
  const { base, reference, value } = feed;
  const { isValidUtf8, isEntityText } = value;
  feed.reference ??= { from: base + from, to: base + to };
  value.isEntityText = true;
  const wasRead = entities.scan(name, (scanner) => new TapeWalker(scanner, feed).walkBatch);
  Object.assign(feed, { base, reference });
  Object.assign(value, { isValidUtf8, isEntityText });
  if (!wasRead) feed.text(bytes, from, to, 'literal', 0);
}

/** One scanner's tokens on their way to one visitor. Only a first pass has a `finder`. */
export class TapePass {
  readonly feed: ContentFeed;
  readonly walker: TapeWalker;

  constructor(
    readonly scanner: Scanner,
    visitor: ContentVisitor,
    meantEndOf: MeantEndOf | undefined,
    readonly finder: MeantEndFinder | undefined,
  ) {
    this.feed = new ContentFeed(visitor);
    this.walker = new TapeWalker(scanner, this.feed, meantEndOf);
  }

  /** True once an element has proved to end earlier than the visitor was told. */
  get isDropped(): boolean {
    return this.finder !== undefined && hasMeantEnds(this.finder.result);
  }

  readonly walkBatch = (): void => {
    this.finder?.afterBatch(this.scanner);
    if (!this.isDropped) this.walker.walkBatch();
  };
}

/** Starts a pass, for `visitor` or for one that wraps it, and takes its scanner to the end. */
export type PassDriver<Visitor> = (
  visitor: Visitor,
  startPass: (visitor: ContentVisitor) => TapePass,
) => Job<unknown>;

/** A whole document, visited as one element named DOCUMENT, with the tree that the index has. */
export class StreamedContent {
  private firstPass: { findings: Findings; meantEnds: MeantEnds } | undefined;

  constructor(
    readonly source: ByteSource,
    readonly options: ParseOptions = {},
    private readonly meantEndLimits?: MeantEndLimits,
  ) {}

  /** The findings of the first visit. Later visits report no faults. */
  get findings(): Findings {
    return this.known.findings;
  }

  get meantEnds(): MeantEnds {
    return this.known.meantEnds;
  }

  /**
   * Visits the document with a new visitor, and returns that. Where the first visit meets an element
   * that should have ended earlier, it drops its visitor, and reads again with another.
   */
  *visit<Visitor extends ContentVisitor>(
    newVisitor: () => Visitor,
    drive: PassDriver<Visitor> = (visitor, startPass) => {
      const { scanner, walkBatch } = startPass(visitor);
      return scanner.readAll(this.source, walkBatch);
    },
  ): Job<Visitor> {
    const { source, options } = this;
    if (!this.firstPass) {
      const visitor = newVisitor();
      const finder = new MeantEndFinder(this.meantEndLimits);
      const scanner = new Scanner({ ...options, ...finder.options });
      yield* runPass(drive, visitor, (outer) => new TapePass(scanner, outer, undefined, finder));
      this.firstPass = { findings: scanner.findings(), meantEnds: finder.result };
      if (!hasMeantEnds(finder.result)) return visitor;
    }
    const { meantEnds } = this;
    const visitor = newVisitor();
    const scanner = new Scanner(rereadingOptions(options));
    const meantEndOf = hasMeantEnds(meantEnds)
      ? replayMeantEnds(meantEnds, source, options)
      : undefined;
    yield* runPass(drive, visitor, (outer) => new TapePass(scanner, outer, meantEndOf, undefined));
    return visitor;
  }

  private get known(): { findings: Findings; meantEnds: MeantEnds } {
    if (!this.firstPass) throw new Error('The document has not been visited yet');
    return this.firstPass;
  }
}

function* runPass<Visitor>(
  drive: PassDriver<Visitor>,
  visitor: Visitor,
  newPass: (visitor: ContentVisitor) => TapePass,
): Job<void> {
  let pass: TapePass | undefined;
  yield* drive(visitor, (outer) => {
    pass = newPass(outer);
    pass.feed.startDocument();
    return pass;
  });
  while (pass && pass.feed.depth > 0) pass.feed.end(pass.scanner.offset);
}
