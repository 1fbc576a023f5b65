import { type Mapping, MappingBuilder } from '../../change/mapping';
import { collect, concatenate } from '../../text/bytes';
import { type Dtd, emptyDtd } from '../../scan/dtd/dtd';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { type LineEnd, withLineEnds } from '../../format/line-ends';
import { memorySource } from '../../text/byte-source';
import { finish } from '../../job';
import { isLineBreak } from '../../text/characters';
import { formatBytes, type LayoutOptions } from '../../format/format-bytes';
import { LayoutPlan } from '../../format/layout-plan';
import type { Origin } from './origin';
import type { BaseNode } from './node';

/** What the top of a tree tells about how its nodes are to be written. */
export interface Surroundings {
  readonly lineEnd: LineEnd;
  /** The declarations that will stand above what is written. */
  readonly dtd: Dtd | undefined;
  /** The entities whose declarations have been taken out of it. */
  readonly lostEntities?: ReadonlySet<string>;
}

const REFERENCE = /&([^\s&;<#]+);/g;

/** Gathers ranges of the origins and new markup. Neighbouring ranges are copied as one. */
export class MarkupBuilder {
  /** Entities being written out in full, so that one which holds itself ends. */
  readonly openEntities = new Set<string>();
  private readonly parts: Uint8Array[] = [];
  private markup = '';
  /** Kept apart, since slicing `markup` would copy all of it each time. */
  private markupTail = '';
  private origin: Origin | undefined;
  private from = 0;
  private to = 0;
  /** End tags that the source lacks. They are written only if something new comes to follow them. */
  private missingEndTags = '';

  constructor(private readonly surroundings: Surroundings) {}

  /** The last two characters, if they are ASCII. */
  get tail(): string {
    const { origin, from, to } = this;
    return origin ? origin.slice(Math.max(from, to - 2), to) : this.markupTail;
  }

  /** Whether `offset` of `origin` is exactly where the copying has come to. */
  isAt(origin: Origin, offset: number): boolean {
    return origin === this.origin && offset === this.to;
  }

  copy(origin: Origin, from: number, to: number): void {
    if (!this.isAt(origin, from)) {
      this.write('');
      this.endMarkup();
      this.origin = origin;
      this.from = from;
    }
    this.missingEndTags = from < to ? '' : this.missingEndTags;
    this.to = to;
  }

  write(markup: string): void {
    this.endRange();
    const added = this.missingEndTags + markup;
    this.markup += added;
    this.markupTail = (this.markupTail + added.slice(-2)).slice(-2);
    this.missingEndTags = '';
  }

  /** Markup whose line ends are LF. */
  writeLines(markup: string): void {
    const { lineEnd } = this.surroundings;
    this.write(lineEnd === '\n' ? markup : markup.replaceAll('\n', lineEnd));
  }

  addMissingEndTag(endTag: string): void {
    this.missingEndTags += endTag;
  }

  /** Whether the range uses an entity that was declared where it came from, but is not here. */
  losesEntity(origin: Origin, from: number, to: number): boolean {
    const { dtd, lostEntities } = this.surroundings;
    const { entities } = origin.dtd;
    if (entities.size === 0 || (origin.dtd === dtd && !lostEntities?.size)) return false;
    return [...origin.slice(from, to).matchAll(REFERENCE)].some(
      ([, name]) =>
        entities.get(name)?.text !== undefined && (origin.dtd !== dtd || lostEntities?.has(name)),
    );
  }

  finish(): Uint8Array {
    this.endRange();
    this.endMarkup();
    return concatenate(this.parts);
  }

  /** Maps offsets in `original` to what was written. A range that has moved back counts as new text. */
  mappingFrom(original: Uint8Array): Mapping {
    const builder = new MappingBuilder();
    let [kept, added] = [0, 0];
    for (const part of this.parts) {
      const from = part.byteOffset - original.byteOffset;
      if (part.buffer !== original.buffer || from < kept) added += part.length;
      else {
        if (from > kept || added > 0) builder.add(kept, from, added);
        [kept, added] = [from + part.length, 0];
      }
    }
    builder.add(kept, original.length, added);
    return builder.finish();
  }

  private endRange(): void {
    if (this.origin) this.parts.push(this.origin.bytes.subarray(this.from, this.to));
    this.origin = undefined;
  }

  private endMarkup(): void {
    if (this.markup !== '') this.parts.push(encodeUtf8(this.markup));
    this.markup = this.markupTail = '';
  }
}

export function writeTree(top: BaseNode, output: MarkupBuilder): void {
  let node = top;
  for (;;) {
    node.writeStart(output);
    let following: BaseNode | undefined = node.firstWritten;
    while (!following) {
      node.writeEnd(output);
      if (node === top || !node.parent) return;
      following = node.next;
      node = node.parent;
    }
    node = following;
  }
}

/** The UTF-8 of a node. With any option of layout, it is passed through the formatter. */
export function serialize(node: BaseNode, options: LayoutOptions): Uint8Array {
  let top = node;
  while (top.parent) top = top.parent;
  const { surroundings } = top;
  const output = new MarkupBuilder(surroundings);
  writeTree(node, output);
  const bytes = output.finish();
  const { indent, minify, eol, preserve } = options;
  if (indent === undefined && !minify)
    return eol ? collect((sink) => withLineEnds(sink, eol)(bytes)) : bytes;
  const layout = { indent, minify, eol, preserve };
  if (node.type === 'document') return formatBytes(bytes, layout).bytes;

  const context = { fragmentOf: surroundings.dtd ?? emptyDtd(), preserve };
  if (node.type !== 'element') {
    if (node.type !== 'fragment') return bytes;
    // The formatter judges white space by the element around it, so a fragment is wrapped in one.
    const plan = new LayoutPlan();
    const wrapped = concatenate([encodeUtf8('<_>'), bytes, encodeUtf8('</_>')]);
    finish(plan.make(memorySource(wrapped), context));
    if (plan.isWhole(0)) return bytes;
  }
  const formatted = formatBytes(bytes, { ...context, ...layout }).bytes;
  return formatted.subarray(0, formatted.findLastIndex((byte) => !isLineBreak(byte)) + 1);
}
