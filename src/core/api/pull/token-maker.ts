import { NameTable } from '../../collections/name-table';
import type { Span } from '../../diagnostics/diagnostic';
import type { Dtd } from '../../scan/dtd/dtd';
import { declaredPrefix } from '../../scan/namespace-scope';
import { cdataText, commentText, instructionData } from '../../scan/sections';
import { declarationValues } from '../../scan/syntax/declaration';
import * as kinds from '../../scan/token-kinds';
import { expandText, normalizeLineEnds } from '../../scan/values';
import type { ElementEndToken, ElementStartToken, SectionToken, TextToken, Token } from './token';
import { Attributes, ElementType, Vocabulary } from './attributes';
import { Scope } from './scope';
import type { TapeReader } from './tape-reader';
import { cutText, spansOf } from './text';

/** Turns the tape of a document, or of one entity in it, into tokens. */
export class TokenMaker {
  private vocabulary: Vocabulary | undefined;
  /** By name number. */
  private readonly types: ElementType[] = [];
  /** Shared by all tags that have no attributes. */
  private none: Attributes | undefined;
  /** Where tokens are said to stand. */
  readonly span: Span;
  private readonly isEntityText: boolean;

  constructor(
    readonly reader: TapeReader,
    /** The span of the reference, for an entity. */
    reference?: Span,
    readonly names = new NameTable(),
  ) {
    this.span = reference ?? reader;
    this.isEntityText = reference !== undefined;
  }

  get dtd(): Dtd {
    return this.reader.scanner.dtd;
  }

  get name(): string {
    return this.reader.scanner.names[this.reader.nameId];
  }

  here(): Span {
    const { line, column, offset, endOffset } = this.span;
    return { line, column, offset, endOffset };
  }

  /** The scope inside the element that starts here. */
  scopeWithin(outer: Scope): Scope {
    const { reader } = this;
    if (!(reader.type & kinds.DECLARES_NAMESPACE)) return outer;
    const uris = new Map<string, string>();
    for (const { name, value } of this.attributes(this.elementType(), outer)) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined && !uris.has(prefix)) uris.set(prefix, value);
    }
    return new Scope(outer, uris);
  }

  elementStart(scope: Scope): ElementStartToken {
    const { reader } = this;
    const type = this.elementType();
    const { line, column, offset, endOffset } = this.span;
    return {
      type: 'elementStart',
      line,
      column,
      offset,
      endOffset,
      name: type.name,
      localName: type.localName,
      namespace: scope.uriOf(type.prefix),
      isEmpty: (reader.type & kinds.EMPTY) !== 0,
      attributes: this.attributes(type, scope),
    };
  }

  /** The end of an empty element stands where its tag starts, and has no length. */
  elementEnd({ name, localName, namespace, isEmpty }: ElementStartToken): ElementEndToken {
    const { line, column, offset, endOffset } = this.span;
    const end = isEmpty && !this.isEntityText ? offset : endOffset;
    return {
      type: 'elementEnd',
      line,
      column,
      offset,
      endOffset: end,
      name,
      localName,
      namespace,
      isEmpty,
    };
  }

  text(source: string, span: Span, isWhitespace: boolean): TextToken {
    const { line, column, offset, endOffset } = span;
    const { reader, dtd } = this;
    const normalized = reader.hasReturn || dtd.isVersion11 ? this.normalize(source) : source;
    const text = reader.hasAmpersand ? expandText(normalized, dtd) : normalized;
    return { type: 'text', line, column, offset, endOffset, text, isWhitespace };
  }

  textBlocks(source: string, maxLength: number, isWhitespace: boolean): TextToken[] {
    const parts = cutText(source, maxLength, true);
    const spans = this.spansOf(parts);
    return parts.flatMap((part, index) => {
      const token = this.text(part, spans[index], isWhitespace);
      // Entities can make a block longer than its source.
      return cutText(token.text, maxLength, false).map((text) => ({ ...token, text }));
    });
  }

  cdataBlocks(maxLength: number): SectionToken[] {
    const { source } = this.reader;
    const parts = cutText(cdataText(source), maxLength, false);
    const spans = this.spansOf([`<![CDATA[${parts[0]}`, ...parts.slice(1)]);
    return parts.map((part, index) => ({
      type: 'cdata',
      ...spans[index],
      text: this.normalize(part),
    }));
  }

  /** A comment, an instruction, the declaration or the DOCTYPE. */
  aside(kind: number): Token {
    const { source } = this.reader;
    const span = this.here();
    if (kind === kinds.COMMENT)
      return { type: 'comment', ...span, text: this.normalize(commentText(source)) };
    if (kind === kinds.DECLARATION)
      return { type: 'declaration', ...span, ...declarationValues(source) };
    const { name } = this;
    if (kind === kinds.INSTRUCTION) {
      return {
        type: 'processingInstruction',
        ...span,
        target: name,
        data: this.normalize(instructionData(source, name)),
      };
    }
    const { doctype } = this.dtd;
    return {
      type: 'doctype',
      ...span,
      name,
      publicId: doctype?.publicId,
      systemId: doctype?.systemId,
    };
  }

  private elementType(): ElementType {
    const { nameId } = this.reader;
    const { types } = this;
    while (types.length <= nameId) {
      this.vocabulary ??= new Vocabulary(this.dtd, this.isEntityText, this.names);
      types.push(new ElementType(this.reader.scanner.names[types.length], this.vocabulary));
    }
    return types[nameId];
  }

  private attributes(type: ElementType, scope: Scope): Attributes {
    const { reader } = this;
    if (reader.type & kinds.BROKEN) return new Attributes(reader.source, 'broken', type, scope);
    if (reader.length <= type.name.length + '</>'.length && !type.hasDefaults)
      return (this.none ??= new Attributes([], 'plain', type, scope));
    const isPlain = !reader.hasControl && !reader.hasAmpersand && !this.dtd.isVersion11;
    return new Attributes(reader.source, isPlain ? 'plain' : 'sound', type, scope);
  }

  private spansOf(parts: readonly string[]): Span[] {
    const span = this.here();
    return this.isEntityText || parts.length === 1 ? parts.map(() => span) : spansOf(parts, span);
  }

  private normalize(source: string): string {
    return this.isEntityText ? source : normalizeLineEnds(source, this.dtd.isVersion11);
  }
}
