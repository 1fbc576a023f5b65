import { declarationValues } from '../../scan/syntax/declaration';
import { escapeText, escapeXml } from '../../format/escape';
import { DomError, vetPlainName, vetText } from './syntax';
import { BaseNode } from './node';
import type { Origin } from './origin';
import type { MarkupBuilder } from './serialize';

/** A node that holds one text: that of its source, until it is given another. */
abstract class TextualNode extends BaseNode {
  private newText: string | undefined = undefined;

  constructor(text = '') {
    super();
    if (text !== '') this.text = text;
  }

  /** With references replaced and line ends normalised. */
  get text(): string {
    const { origin } = this;
    if (this.newText !== undefined || !origin) return this.newText ?? '';
    return this.decode(origin);
  }

  set text(text: string) {
    this.vet(vetText(text));
    this.newText = text;
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    if (this.origin && this.newText === undefined && this.canCopy(output, this.origin))
      super.writeStart(output);
    else output.writeLines(this.encode(this.text));
  }

  /** @internal */
  protected canCopy(output: MarkupBuilder, origin: Origin): boolean;
  /** @internal */
  protected canCopy(_: MarkupBuilder, origin: Origin): boolean {
    return !origin.isEntityText;
  }

  /** @internal */
  protected vet(text: string): void;
  /** @internal */
  protected vet(): void {
    // Any characters will do, where they can be escaped.
  }

  /** @internal */
  protected abstract decode(origin: Origin): string;
  /** @internal */
  protected abstract encode(text: string): string;
}

export class XmlText extends TextualNode {
  readonly type = 'text';

  get isWhitespace(): boolean {
    return !/[^ \t\r\n]/.test(this.text);
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    // A CR and an LF that were two line ends must not meet as one.
    const isAfterOther = !this.origin || !output.isAt(this.origin, this.from);
    if (isAfterOther && output.tail.endsWith('\r') && this.text.startsWith('\n'))
      output.write('\n');
    super.writeStart(output);
  }

  /** @internal */
  protected override vet(text: string): void {
    const holder = this.parent?.type;
    if ((holder === 'document' || holder === 'doctype') && /[^ \t\n]/.test(text))
      throw new DomError('Only white space can stand outside the root element.');
  }

  /** @internal */
  protected override canCopy(output: MarkupBuilder, origin: Origin): boolean {
    if (origin.isEntityText || output.losesEntity(origin, this.from, this.to)) return false;
    // Next to other text, it could complete a "]]>".
    if (output.isAt(origin, this.from) || !output.tail.endsWith(']')) return true;
    return !/^\]?>/.test(this.text);
  }

  /** @internal */
  protected decode(origin: Origin): string {
    return origin.decode(this.from, this.to, 'text');
  }

  /** @internal */
  protected encode(text: string): string {
    return escapeText(text);
  }
}

/** Text that holds "]]>" is written as two sections. */
export class XmlCdata extends TextualNode {
  readonly type = 'cdata';

  /** @internal */
  protected decode(origin: Origin): string {
    return origin.decode(this.from, this.to, 'cdata');
  }

  /** @internal */
  protected encode(text: string): string {
    const result = escapeXml(text, { cdata: true });
    return result.ok ? result.text : escapeText(text);
  }
}

export class XmlComment extends TextualNode {
  readonly type = 'comment';

  /** @internal */
  protected override vet(text: string): void {
    if (/--|-$/.test(text)) throw new DomError('A comment cannot hold "--", or end with "-".');
  }

  /** @internal */
  protected decode(origin: Origin): string {
    return origin.decode(this.from, this.to, 'comment');
  }

  /** @internal */
  protected encode(text: string): string {
    return `<!--${text}-->`;
  }
}

/** A processing instruction. Its `text` is all that follows the target. */
export class XmlInstruction extends TextualNode {
  readonly type = 'processingInstruction';
  readonly target: string;

  constructor(target: string, text = '') {
    super(text);
    this.target = vetPlainName(target, 'a processing instruction');
    if (target.toLowerCase() === 'xml')
      throw new DomError('The target "xml" is kept for the declaration: use XmlDeclaration.');
  }

  /** A target that the scanner has read is kept, even if it is broken. @internal */
  static parsed(target: string): XmlInstruction {
    return Object.assign(new XmlInstruction('_'), { target });
  }

  /** @internal */
  protected override vet(text: string): void {
    if (text.includes('?>')) throw new DomError('A processing instruction cannot hold "?>".');
  }

  /** @internal */
  protected decode(origin: Origin): string {
    return origin.decode(this.from, this.to, 'instruction', this.target);
  }

  /** @internal */
  protected encode(text: string): string {
    return `<?${this.target}${text && ' '}${text}?>`;
  }
}

export interface DeclarationValues {
  readonly version?: string;
  readonly encoding?: string;
  readonly standalone?: boolean;
}

/** `<?xml version="1.0"?>`. To change it, replace it. */
export class XmlDeclaration extends BaseNode {
  readonly type = 'declaration';
  readonly version: string;
  readonly encoding: string | undefined;
  readonly standalone: boolean | undefined;

  constructor({ version = '1.0', encoding, standalone }: DeclarationValues = {}) {
    super();
    if (!/^1\.\d+$/.test(version)) throw new DomError(`"${version}" is not a version of XML.`);
    if (encoding !== undefined && !/^[A-Za-z][\w.-]*$/.test(encoding))
      throw new DomError(`"${encoding}" cannot be the name of an encoding.`);
    this.version = version;
    this.encoding = encoding;
    this.standalone = standalone;
  }

  /** @internal */
  static parsed(source: string): XmlDeclaration {
    return Object.assign(new XmlDeclaration(), declarationValues(source));
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    if (this.origin) super.writeStart(output);
    else output.write(this.markup());
  }

  private markup(): string {
    const encoding = this.encoding === undefined ? '' : ` encoding="${this.encoding}"`;
    const standalone =
      this.standalone === undefined ? '' : ` standalone="${this.standalone ? 'yes' : 'no'}"`;
    return `<?xml version="${this.version}"${encoding}${standalone}?>`;
  }
}

/** Source that recovery set aside, such as an end tag that closes nothing. It is kept, not lost. */
export class XmlStray extends BaseNode {
  readonly type = 'stray';
}
