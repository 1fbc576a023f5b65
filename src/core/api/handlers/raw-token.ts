import type { Position } from '../../diagnostics/diagnostic';
import { decodeUtf8 } from '../../text/unicode/utf8';
import { Attributes, Vocabulary } from '../pull/attributes';
import { Scope } from '../pull/scope';
import type { Scanner } from '../../scan/scanner';
import { cdataText, commentText, instructionData } from '../../scan/sections';
import * as kinds from '../../scan/token-kinds';
import { expandText, normalizeLineEnds } from '../../scan/values';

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

export class TapeToken implements RawToken {
  depth = 0;
  type = 0;
  nameId = 0;
  /** Indexes into the scanner's bytes. */
  from = 0;
  to = 0;
  held: HeldSpace | undefined = undefined;
  isStopped = false;
  private vocabulary: Vocabulary | undefined;
  private readonly scope = Scope.outermost();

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
    const { dtd } = this.scanner;
    const source = normalizeLineEnds(this.source(), dtd.isVersion11);
    const kind = this.type & kinds.KIND_MASK;
    if (kind === kinds.TEXT || kind === kinds.REFERENCE) return expandText(source, dtd);
    if (kind === kinds.CDATA) return cdataText(source);
    if (kind === kinds.COMMENT) return commentText(source);
    return kind === kinds.INSTRUCTION ? instructionData(source, this.name) : '';
  }

  attributes(): Attributes {
    const { dtd } = this.scanner;
    if (this.vocabulary?.dtd !== dtd) this.vocabulary = new Vocabulary(dtd);
    const tag = (this.type & kinds.KIND_MASK) === kinds.START_TAG ? this.source() : [];
    const form = this.type & kinds.BROKEN ? 'broken' : 'sound';
    return new Attributes(tag, form, this.vocabulary.typeOf(this.name), this.scope);
  }

  stop(): void {
    this.isStopped = true;
  }
}
