import type { Name, Namespaces, NamespaceScope } from '../../content/names';
import { TagSplitter } from '../../content/start-tag';
import { decodeValue, type ValueForm } from '../../content/text';
import { splitToken } from '../../content/token-cursor';
import type { Span } from '../../diagnostics/diagnostic';
import type { Dtd } from '../../scan/dtd/dtd';
import { declarationValues } from '../../scan/syntax/declaration';
import * as kinds from '../../scan/token-kinds';
import { Attributes, decodedAttributes } from './attributes';
import type { ElementEndToken, ElementStartToken, SectionToken, TextToken, Token } from './token';
import type { TapeReader } from './tape-reader';
import { cutText, spansOf } from './text';

/** What all elements of one name have in common. */
interface ElementType {
  readonly name: Name;
  readonly prefix: string;
  readonly localName: string;
  /** Whether the DTD declares attributes for it, and so may give it defaults. */
  readonly isDeclared: boolean;
}

/** Turns the tape of a document, or of one entity in it, into tokens. */
export class TokenMaker {
  /** By name number. */
  private readonly types: ElementType[] = [];
  /** Shared by all tags that have no attributes. */
  private none: Attributes | undefined;
  /** Where tokens are said to stand. */
  readonly span: Span;
  readonly isEntityText: boolean;

  constructor(
    readonly reader: TapeReader,
    /** The span of the reference, for an entity. */
    reference?: Span,
    readonly splitter = new TagSplitter(),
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

  /** Binds the prefixes that the start tag declares, for the element at `depth`. */
  declareNamespaces(scope: NamespaceScope, depth: number): void {
    const { attributes, count } = this.split();
    for (let slot = 0; slot < count; slot++) {
      const prefix = attributes[slot].name.declares;
      if (prefix === undefined) continue;
      scope.bind(
        prefix,
        this.splitter.valueIn(slot, this.reader.scanner.bytes, 0, this.isEntityText),
        depth,
      );
    }
  }

  elementStart(scope: Namespaces): ElementStartToken {
    const { reader } = this;
    const type = this.elementType();
    const { line, column, offset, endOffset } = this.span;
    return {
      type: 'elementStart',
      line,
      column,
      offset,
      endOffset,
      name: type.name.text,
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
    const isPlain = !reader.hasReturn && !reader.hasAmpersand && !dtd.isVersion11;
    const text = isPlain ? source : this.decode(source, 'text');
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
    // Line ends stay as written until the blocks are cut, so that their spans can be counted.
    const written = decodeValue(source, 'cdata', this.dtd, { isEntityText: true });
    const parts = cutText(written, maxLength, false);
    const spans = this.spansOf([`<![CDATA[${parts[0]}`, ...parts.slice(1)]);
    return parts.map((part, index) => ({
      type: 'cdata',
      ...spans[index],
      text: this.decode(part, 'literal'),
    }));
  }

  /** A comment, an instruction, the declaration or the DOCTYPE. */
  otherMarkup(kind: number): Token {
    const { source } = this.reader;
    const span = this.here();
    if (kind === kinds.COMMENT)
      return { type: 'comment', ...span, text: this.decode(source, 'comment') };
    if (kind === kinds.DECLARATION)
      return { type: 'declaration', ...span, ...declarationValues(source) };
    const { name } = this;
    if (kind === kinds.INSTRUCTION) {
      return {
        type: 'processingInstruction',
        ...span,
        target: name,
        data: decodeValue(source, 'instruction', this.dtd, {
          isEntityText: this.isEntityText,
          target: name,
        }),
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
      const name = this.splitter.names.intern(this.reader.scanner.names[types.length]);
      const { prefix, localName, text } = name;
      types.push({ name, prefix, localName, isDeclared: this.dtd.attributes.has(text) });
    }
    return types[nameId];
  }

  private split(): TagSplitter {
    const { reader, splitter } = this;
    splitToken(splitter, this.elementType().name, reader.scanner, reader.type, reader.from);
    return splitter;
  }

  private attributes({ name, isDeclared }: ElementType, scope: Namespaces): Attributes {
    const { reader, splitter, isEntityText } = this;
    const isBare = reader.length <= name.text.length + '</>'.length && !isDeclared;
    if (isBare && this.none) return this.none;
    // How a broken tag reads depends on what follows it, which only the scanner has.
    if (isBare || reader.type & kinds.BROKEN) {
      const tags = { bytes: reader.scanner.bytes, splitter: this.split(), isEntityText };
      const attributes = decodedAttributes(tags, name, scope);
      if (attributes.size === 0) this.none = attributes;
      return attributes;
    }
    splitter.dtd = this.dtd;
    reader.tags ??= { bytes: reader.scanner.bytes, splitter, isEntityText };
    return new Attributes(reader.source, reader.tags, reader.from, name, scope);
  }

  private spansOf(parts: readonly string[]): Span[] {
    const span = this.here();
    return this.isEntityText || parts.length === 1 ? parts.map(() => span) : spansOf(parts, span);
  }

  private decode(source: string, form: ValueForm): string {
    return decodeValue(source, form, this.dtd, this);
  }
}
