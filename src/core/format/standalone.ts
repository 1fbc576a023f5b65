// Writes part of a document as XML that reads the same without the rest of it.

import { BlockCache } from '../content/block-cache';
import type { DocumentReader } from '../content/document-reader';
import { type ContentVisitor, DOCUMENT } from '../content/events';
import { RowWalker } from '../content/index-source';
import { declaredPrefix, type Name } from '../content/names';
import type { Value } from '../content/text';
import type { Job } from '../job';
import { type ByteSink, CHUNK_BYTES, chunksOf } from '../text/byte-source';
import { describeCharacter } from '../text/unicode/describe';
import { byteLength, decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';
import { FORBIDDEN_CHARACTER, reference } from './escape';

/** Chunks overlap by this much, so that no reference or prefix is missed at a seam. */
const OVERLAP_BYTES = 1024;
const ENTITY_REFERENCE = /&(?!#|(?:lt|gt|amp|quot|apos);)/;
/** An element without a prefix, or a value such as that of xsi:type, which may name one. */
const USES_DEFAULT_NAMESPACE = /<[^\s:/>!?]+[\s/>]|:type\s*=/;

/** Some text has a character that XML 1.0 has no way to write. */
export class UnwritableError extends Error {}

function writable(text: string): string {
  const forbidden = FORBIDDEN_CHARACTER.exec(text)?.[0].codePointAt(0);
  if (forbidden === undefined) return text;
  throw new UnwritableError(`XML cannot hold ${describeCharacter(forbidden)}.`);
}

export const xmlText = (text: string): string => writable(text).replace(/[&<>\r]/g, reference);

/** With the space before it. */
export const xmlAttribute = (name: string, value: string): string =>
  ` ${name}="${writable(value).replace(/[&<"\t\n\r]/g, reference)}"`;

/** The prefixes and URIs that an element has from its ancestors. The default namespace's is ''. */
export function inheritedNamespaces(reader: DocumentReader, row: number): [string, string][] {
  const inScope = [...reader.namespaces(row)].filter(([prefix]) => prefix !== 'xml');
  if (inScope.length === 0) return inScope;
  const own = new Set(reader.startTag(row).attributes.map(({ name }) => declaredPrefix(name)));
  return inScope.filter(([prefix]) => !own.has(prefix));
}

/** Writes content anew from its values, and so needs no DTD and has no faults of markup. */
class MarkupBuilder implements ContentVisitor {
  /** To be added to the next start tag. */
  declarations = '';
  private markup = '';
  private isInStartTag = false;
  private readonly open: Name[] = [];

  start(name: Name): void {
    if (name === DOCUMENT) return;
    this.add(`<${name.text}${this.declarations}`);
    this.declarations = '';
    this.isInStartTag = true;
    this.open.push(name);
  }

  attribute(name: Name, value: Value): void {
    this.markup += xmlAttribute(name.text, value.toString());
  }

  text(value: Value): void {
    this.add(xmlText(value.toString()));
  }

  comment(value: Value): void {
    this.add(`<!--${writable(value.toString()).replace(/-(?=-|$)/g, '- ')}-->`);
  }

  instruction(target: string, value: Value): void {
    const data = writable(value.toString());
    this.add(`<?${target}${data && ' '}${data}?>`);
  }

  end(): void {
    const name = this.open.pop();
    if (name) this.markup += this.isInStartTag ? '/>' : `</${name.text}>`;
    this.isInStartTag = false;
  }

  /** What has been built since the last call. */
  take(): Uint8Array {
    const bytes = encodeUtf8(this.markup);
    this.markup = '';
    return bytes;
  }

  private add(markup: string): void {
    this.markup += this.isInStartTag ? `>${markup}` : markup;
    this.isInStartTag = false;
  }
}

/**
 * Writes elements, comments, instructions or the whole of one document. An element gets the
 * namespace declarations that it needs. It is otherwise copied as it is written, unless it depends
 * on the DTD or may be broken: then entities are expanded, and default attributes written out.
 */
export class StandaloneWriter {
  private readonly cache: BlockCache;
  private readonly dtdChangesAttributes: boolean;
  private rewriter: { readonly builder: MarkupBuilder; readonly walker: RowWalker } | undefined;

  constructor(
    readonly reader: DocumentReader,
    private readonly isWellFormed: boolean,
  ) {
    this.cache = new BlockCache(reader.source);
    this.dtdChangesAttributes = [...reader.index.dtd.attributes.values()].some((list) =>
      [...list.values()].some(({ defaultValue }) => defaultValue !== undefined),
    );
  }

  /** Throws an UnwritableError. */
  *write(row: number, sink: ByteSink): Job<void> {
    const { index, source } = this.reader;
    if (!index.isElement(row)) return yield* this.rewrite(row, '', sink);
    const { declarations, hasEntities } = yield* this.findNeeds(row);
    if (!this.isWellFormed || hasEntities || this.dtdChangesAttributes || index.dtd.isVersion11)
      return yield* this.rewrite(row, declarations, sink);
    const [from, to] = [index.start(row), index.end(row)];
    const afterName = from + 1 + byteLength(index.name(row));
    sink(this.load(from, afterName));
    if (declarations) sink(encodeUtf8(declarations));
    if (to - from <= CHUNK_BYTES) {
      sink(this.load(afterName, to));
      return;
    }
    let done = 0;
    for (const chunk of chunksOf(source, afterName, to)) {
      sink(chunk);
      yield { done: (done += chunk.length), total: to - from };
    }
  }

  private *findNeeds(row: number): Job<{ declarations: string; hasEntities: boolean }> {
    const { reader } = this;
    const [from, to] = [reader.index.start(row), reader.index.end(row)];
    const inherited = inheritedNamespaces(reader, row);
    const used = new Set<string>();
    let hasEntities = false;
    for (let at = from; at < to; at += CHUNK_BYTES) {
      if (at > from) yield { done: at - from, total: to - from };
      const text = decodeUtf8(this.load(at, Math.min(to, at + CHUNK_BYTES + OVERLAP_BYTES)));
      hasEntities ||= ENTITY_REFERENCE.test(text);
      // A prefix counts wherever it stands, since a value such as xsi:type="p:Name" uses one too.
      for (const [prefix] of inherited)
        if (prefix ? text.includes(`${prefix}:`) : USES_DEFAULT_NAMESPACE.test(text))
          used.add(prefix);
    }
    // A default attribute may have any prefix.
    const declarations = inherited
      .filter(([prefix]) => this.dtdChangesAttributes || used.has(prefix))
      .map(([prefix, uri]) => xmlAttribute(prefix ? `xmlns:${prefix}` : 'xmlns', uri));
    return { declarations: declarations.join(''), hasEntities };
  }

  private *rewrite(row: number, declarations: string, sink: ByteSink): Job<void> {
    const builder = this.rewriter?.builder ?? new MarkupBuilder();
    const walker = this.rewriter?.walker ?? new RowWalker(this.reader, builder);
    // One that stops halfway is left with open elements, and must not be used again.
    this.rewriter = undefined;
    builder.declarations = declarations;
    for (const progress of walker.walk(row)) {
      sink(builder.take());
      yield progress;
    }
    sink(builder.take());
    this.rewriter = { builder, walker };
  }

  private load(from: number, to: number): Uint8Array {
    const at = this.cache.load(from, to);
    return this.cache.bytes.subarray(at, at + (to - from));
  }
}
