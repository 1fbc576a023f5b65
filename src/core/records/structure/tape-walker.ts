import type { ByteSource } from '../../text/byte-source';
import type { Findings } from '../../diagnostics/diagnostic';
import type { Job } from '../../job';
import { Input } from '../../scan/input';
import type { ParseOptions } from '../../scan/options';
import { Scanner } from '../../scan/scanner';
import { defaultAttributes, rereadStartTag } from '../../scan/tag-attributes';
import * as kinds from '../../scan/token-kinds';
import { attributeValue } from '../../scan/values';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { type ContentVisitor, DOCUMENT } from './content';
import { ContentFeed } from './content-feed';
import { SharedNames } from './shared-name';
import { NOT_PLAIN } from './tag-splitter';

export const CDATA_OPEN = '<![CDATA[';
export const CDATA_CLOSE = ']]>';

/**
 * What a scanner reads. An entity, or the character data between two rows of the index, is said to
 * stand at one offset.
 */
type Part = { kind: 'document' } | { kind: 'entity' | 'gap'; offset: number };

/** Gives the tokens on a scanner's tape to a feed. */
export class TapeWalker {
  private readonly names: SharedNames;

  constructor(
    private readonly scanner: Scanner,
    private readonly feed: ContentFeed,
    private readonly part: Part,
  ) {
    this.names = new SharedNames(scanner.names);
  }

  readonly walkBatch = (): void => {
    const { scanner, feed, part } = this;
    const { tape, bytes, base } = scanner;
    const fixedOffset = part.kind === 'document' ? undefined : part.offset;
    // The index has said what is an element, so a gap has none.
    const hasTags = part.kind !== 'gap';
    // White space outside the root is no content.
    const textDepth = part.kind === 'document' ? 2 : 0;
    this.prepareValue();
    for (let token = 0, count = tape.length; token < count; token++) {
      const type = tape.type(token);
      const kind = type & kinds.KIND_MASK;
      const from = tape.start(token);
      const to = tape.end(token);
      if (kind === kinds.TEXT) {
        if (!(type & kinds.BLANK) || feed.depth >= textDepth)
          feed.text(bytes, from, to, 'text', type);
      } else if (kind === kinds.START_TAG && hasTags) {
        const name = this.names.at(tape.nameId(token));
        feed.start(name, fixedOffset ?? base + from);
        if (type & kinds.BROKEN || feed.tag.split(name, bytes, from, to) === NOT_PLAIN)
          this.readIrregularTag(name, bytes.subarray(from, to));
        else feed.splitAttributes(name, bytes);
        if (type & kinds.EMPTY) feed.end(fixedOffset ?? base + to);
      } else if (kind === kinds.END_TAG && hasTags) feed.end(fixedOffset ?? base + to);
      else this.walkOther(type, token, fixedOffset ?? base + from);
    }
  };

  private walkOther(type: number, token: number, offset: number): void {
    const { tape, bytes, names, dtd } = this.scanner;
    const kind = type & kinds.KIND_MASK;
    const from = tape.start(token);
    const to = tape.end(token);
    if (kind === kinds.CDATA) {
      if (type & kinds.BROKEN) this.feed.text(bytes, from, to, 'brokenCdata', 0);
      else this.feed.text(bytes, from + CDATA_OPEN.length, to - CDATA_CLOSE.length, 'cdata', 0);
    } else if (kind === kinds.REFERENCE) {
      const text = dtd.entities.get(names[tape.nameId(token)])?.text;
      if (text === undefined) this.feed.text(bytes, from, to, 'cdata', 0);
      else this.walkEntity(text, offset);
    } else if (kind === kinds.START_TAG || kind === kinds.END_TAG) {
      this.feed.text(bytes, from, to, 'text', 0);
    } else if (kind === kinds.BYTE_ORDER_MARK && this.part.kind !== 'document') {
      this.feed.text(bytes, from, to, 'text', 0);
    } else this.feed.comment();
  }

  private walkEntity(text: string, offset: number): void {
    const { dtd: fragmentOf, entities } = this.scanner;
    const limits = { maxEntityExpansion: Infinity, maxDiagnostics: 0 };
    const inner = new Scanner({ fragmentOf, entities, limits });
    const { walkBatch } = new TapeWalker(inner, this.feed, { kind: 'entity', offset });
    inner.feed(encodeUtf8(text), walkBatch);
    inner.finish(walkBatch);
    this.prepareValue();
  }

  private prepareValue(): void {
    const { value } = this.feed;
    value.dtd = this.scanner.dtd;
    value.isEntityText = this.part.kind === 'entity';
    value.isValidUtf8 = this.part.kind === 'document' && this.scanner.firstError === undefined;
  }

  private readIrregularTag(element: string, tag: Uint8Array): void {
    const { dtd } = this.scanner;
    const input = new Input(tag);
    const written = rereadStartTag(input, 0, element).attributes.map(({ name, value }) => ({
      name,
      value: attributeValue(input.text(value.from, value.to), dtd, element, name),
    }));
    this.feed.decodedAttributes([...written, ...defaultAttributes(dtd, element, written)]);
  }
}

/** Visits a whole document in flat memory, inside one element named DOCUMENT. */
export function* walkDocument(
  source: ByteSource,
  options: ParseOptions,
  visitor: ContentVisitor,
): Job<Findings> {
  const scanner = new Scanner(options);
  const feed = new ContentFeed(visitor);
  const { walkBatch } = new TapeWalker(scanner, feed, { kind: 'document' });
  feed.start(DOCUMENT, 0);
  const findings = yield* scanner.readAll(source, walkBatch);
  while (feed.depth > 0) feed.end(scanner.offset);
  return findings;
}
