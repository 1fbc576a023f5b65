import { memorySource } from '../../text/byte-source';
import { finish } from '../../job';
import { check } from '../../scan/check';
import { encodeUtf8 } from '../../text/unicode/utf8';
import { DomError, quoteLiteral, vetName, vetPlainName, vetText } from './syntax';
import { BaseNode, link, type XmlNode } from './node';
import type { MarkupBuilder } from './serialize';
import { ParentNode } from './parent';
import { XmlComment, XmlInstruction, XmlStray, XmlText } from './leaves';
import type { Origin } from './origin';

export interface ExternalIdentifier {
  readonly publicId?: string;
  readonly systemId?: string;
}

const HEAD = /^<!(\w+)\s+(%\s+)?([^\s>(]+)|^%([^;]*)/;
const ONE_DECLARATION = /^(?:<![A-Z](?:[^"'>]|"[^"]*"|'[^']*')*>|%[^\s;]+;)$/;

function vetDoctype(markup: string): void {
  const { diagnostics } = finish(check(memorySource(encodeUtf8(`${markup}<a/>`))));
  // An entity may well be declared by a neighbour.
  const fault = diagnostics.find(
    ({ severity, code }) => severity === 'error' && code !== 'undefined-entity',
  );
  if (fault) throw new DomError(`This cannot stand in a DOCTYPE: ${fault.message}.`);
}

function headOf(markup: string): Pick<DtdDeclaration, 'kind' | 'name'> {
  const head: readonly (string | undefined)[] = HEAD.exec(markup) ?? [];
  const [, keyword = 'reference', percent, name, referenced] = head;
  const kind = percent ? 'parameterEntity' : (keyword.toLowerCase() as DtdDeclaration['kind']);
  return { kind, name: name ?? referenced ?? '' };
}

// Parsed nodes are copies of these, which spares them a second check.
let blankDeclaration: DtdDeclaration | undefined;
let blankDoctype: XmlDoctype | undefined;

/** A declaration in a DOCTYPE, or a reference to a parameter entity. To change it, replace it. */
export class DtdDeclaration extends BaseNode {
  readonly type = 'dtdDeclaration';
  readonly kind: 'element' | 'attlist' | 'entity' | 'parameterEntity' | 'notation' | 'reference';
  readonly name: string;
  readonly markup: string;

  /** From its markup: `<!ELEMENT note (#PCDATA)>`. */
  constructor(markup: string) {
    super();
    if (!ONE_DECLARATION.test(vetText(markup)))
      throw new DomError('Give exactly one declaration, such as <!ELEMENT note (#PCDATA)>.');
    vetDoctype(`<!DOCTYPE a [${markup}]>`);
    ({ kind: this.kind, name: this.name } = headOf(markup));
    this.markup = markup;
  }

  /** What the scanner has read is kept, even if it is broken. @internal */
  static parsed(markup: string): DtdDeclaration {
    blankDeclaration ??= new DtdDeclaration('<!ELEMENT _ ANY>');
    return Object.assign(blankDeclaration.clone(), headOf(markup), { markup });
  }

  /** Declares an entity that stands for exactly this text. */
  static entity(name: string, text: string): DtdDeclaration {
    // The value is read twice: where it is declared, and where it is used.
    const value = text.replace(/[&<>\r]|(["%])/g, (character, once?: string) =>
      once ? `&#${character.charCodeAt(0)};` : `&#38;#${character.charCodeAt(0)};`,
    );
    return new DtdDeclaration(`<!ENTITY ${vetPlainName(name, 'an entity')} "${value}">`);
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    if (this.origin) super.writeStart(output);
    else output.write(this.markup);
  }
}

/** Its children are its internal subset: declarations, comments, instructions and white space. */
export class XmlDoctype extends ParentNode {
  readonly type = 'doctype';
  readonly name: string;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
  /** Just inside the brackets in the origin; 0 where it has none. @internal */
  subsetFrom = 0;
  /** @internal */
  subsetTo = 0;
  /** The entities that its subset declared when it was parsed. @internal */
  parsedEntities: readonly string[] = [];

  constructor(name: string, { publicId, systemId }: ExternalIdentifier = {}) {
    super();
    this.name = vetName(name, 'a DOCTYPE');
    this.publicId = publicId;
    this.systemId = systemId;
    vetDoctype(`${this.head()}>`);
  }

  /** @internal */
  static parsed(name: string, { publicId, systemId }: ExternalIdentifier = {}): XmlDoctype {
    blankDoctype ??= new XmlDoctype('_');
    return Object.assign(blankDoctype.clone(), { name, publicId, systemId });
  }

  declarations(): DtdDeclaration[] {
    return this.list().filter((node) => node.type === 'dtdDeclaration');
  }

  /** @internal */
  entityNames(): string[] {
    return this.declarations().flatMap(({ kind, name }) => (kind === 'entity' ? name : []));
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    const { origin, from, subsetFrom, first } = this;
    if (origin && (subsetFrom > 0 || !first)) output.copy(origin, from, subsetFrom || this.to);
    else output.write(this.head() + (first ? ' [' : '>'));
  }

  /** @internal */
  override writeEnd(output: MarkupBuilder): void {
    if (this.origin && this.subsetFrom > 0) output.copy(this.origin, this.subsetTo, this.to);
    else if (this.first) output.write(']>');
  }

  /** @internal */
  protected canHold(node: XmlNode): boolean {
    if (node.type === 'text') return !/[^ \t\n]/.test(node.text);
    return ['dtdDeclaration', 'comment', 'processingInstruction'].includes(node.type);
  }

  private head(): string {
    const { name, publicId, systemId } = this;
    const keyword = publicId !== undefined ? ' PUBLIC' : systemId !== undefined ? ' SYSTEM' : '';
    const literals = [publicId, systemId].map((id) =>
      id === undefined ? '' : ` ${quoteLiteral(id)}`,
    );
    return `<!DOCTYPE ${name}${keyword}${literals.join('')}`;
  }
}

// The scanner has checked the DOCTYPE, and gives it as one token. These patterns only split it.
const OPENING = /^(?:[^"'[>]+(?=["'[>])|"[^"]*"|'[^']*')*\[/;
const CLOSING = /\][ \t\r\n]*>$/;
const PART =
  /[ \t\r\n]+|<!--[^]*?-->|<\?[^]*?\?>|%[^\s;]*;|<![A-Z][^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/y;

function nodeFor(markup: string): XmlNode {
  if (markup.startsWith('<!--')) return new XmlComment();
  if (markup.startsWith('<?')) return XmlInstruction.parsed(markup.slice(2).split(/[\s?]/)[0]);
  return /^[<%]/.test(markup) ? DtdDeclaration.parsed(markup) : new XmlText();
}

export function buildDoctype(origin: Origin, name: string, from: number, to: number): XmlDoctype {
  const doctype = XmlDoctype.parsed(name, origin.dtd.doctype).place(origin, from, to);
  // One character for each byte, so that indexes into the string are byte offsets.
  const units = Array.from(origin.bytes.subarray(from, to), (byte) =>
    byte < 0x80 ? String.fromCharCode(byte) : '_',
  ).join('');
  let at = OPENING.exec(units)?.[0].length;
  if (at === undefined) return doctype;
  const subset = units.slice(0, CLOSING.exec(units)?.index);
  doctype.subsetFrom = from + at;
  doctype.subsetTo = from + Math.max(at, subset.length);
  while (at < subset.length) {
    PART.lastIndex = at;
    const isPart = PART.test(subset);
    const end: number = isPart ? PART.lastIndex : subset.length;
    const node = isPart ? nodeFor(origin.slice(from + at, from + end)) : new XmlStray();
    link(doctype, node.place(origin, from + at, from + end));
    at = end;
  }
  doctype.parsedEntities = doctype.entityNames();
  return doctype;
}
