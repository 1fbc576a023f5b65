import { NamespaceScope } from '../../content/names';
import { TagSplitter } from '../../content/start-tag';
import { decodeValue, type ValueForm } from '../../content/text';
import { splitToken } from '../../content/token-cursor';
import { Attributes, decodedAttributes } from '../pull/attributes';
import type { Position } from '../../diagnostics/diagnostic';
import { decodeUtf8 } from '../../text/unicode/utf8';
import type { Scanner } from '../../scan/scanner';
import * as kinds from '../../scan/token-kinds';

export type RawKind =
  | 'text'
  | 'ignorableWhitespace'
  | 'startTag'
  | 'emptyTag'
  | 'endTag'
  | 'comment'
  | 'cdata'
  | 'processingInstruction'
  | 'declaration'
  | 'doctype'
  | 'entityReference'
  | 'byteOrderMark'
  | 'stray';

/** The rest of what is known about a token. One object is reused, so ask it within the call. */
export interface RawToken {
  /** Of an element, an entity or the DOCTYPE, or the target of an instruction; otherwise ''. */
  readonly name: string;
  /** The elements around it. */
  readonly depth: number;
  readonly line: number;
  readonly column: number;
  /** Exactly as it is written. */
  source(): string;
  /** What text, a comment, CDATA or an instruction says. */
  text(): string;
  /** Those of a start tag, which may be kept. Only the prefix `xml` is resolved. */
  attributes(): Attributes;
  /** Makes this call the last. */
  stop(): void;
}

/** White space whose bytes the scanner may have dropped by the time that its kind is known. */
export interface HeldSpace extends Position {
  source: string;
}

const VALUE_FORMS: Readonly<Record<number, ValueForm | undefined>> = {
  [kinds.TEXT]: 'text',
  [kinds.REFERENCE]: 'text',
  [kinds.CDATA]: 'cdata',
  [kinds.COMMENT]: 'comment',
  [kinds.INSTRUCTION]: 'instruction',
};

export class TapeToken implements RawToken {
  depth = 0;
  type = 0;
  nameId = 0;
  /** Indexes into the scanner's bytes. */
  from = 0;
  to = 0;
  held: HeldSpace | undefined = undefined;
  isStopped = false;
  private readonly splitter = new TagSplitter();
  private readonly scope = new NamespaceScope().snapshot();

  constructor(private readonly scanner: Scanner) {}

  get name(): string {
    return this.scanner.names[this.nameId];
  }

  get position(): Position {
    return this.held ?? this.scanner.locate(this.scanner.base + this.from);
  }

  get line(): number {
    return this.position.line;
  }

  get column(): number {
    return this.position.column;
  }

  source(): string {
    return this.held?.source ?? decodeUtf8(this.scanner.bytes, this.from, this.to);
  }

  text(): string {
    const form = VALUE_FORMS[this.type & kinds.KIND_MASK];
    return form ? decodeValue(this.source(), form, this.scanner.dtd, { target: this.name }) : '';
  }

  attributes(): Attributes {
    const { scanner, splitter, type, scope } = this;
    const element = splitter.names.intern(this.name);
    if ((type & kinds.KIND_MASK) !== kinds.START_TAG)
      return new Attributes([], undefined, 0, element, scope);
    splitToken(splitter, element, scanner, type, this.from);
    return decodedAttributes(
      { bytes: scanner.bytes, splitter, isEntityText: false },
      element,
      scope,
    );
  }

  stop(): void {
    this.isStopped = true;
  }
}
