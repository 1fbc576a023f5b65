import { emptyDtd } from '../../scan/dtd/dtd';
import { localNameOf, prefixOf, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../scan/namespace-scope';
import { Attributes, Vocabulary } from '../pull/attributes';
import { BROKEN, DECLARES_NAMESPACE, EMPTY } from '../../scan/token-kinds';
import type { BaseNode, Content, XmlNode } from './node';
import type { Output } from './serialize';
import { ParentNode } from './parent';
import { quoteValue, vetName, vetText } from './syntax';

const NO_DTD = emptyDtd();
const PROLOG_TYPES = new Set(['declaration', 'doctype', 'dtdDeclaration']);

export class XmlElement extends ParentNode {
  readonly type = 'element';
  /** Where the start tag ends, and the end tag starts, in the origin. @internal */
  contentFrom = 0;
  /** @internal */
  contentTo = 0;
  private tagName: string;
  /** Those of the start tag's token. */
  private flags: number;
  /** The start tag, once it is no longer that of the origin. */
  private newTag: string | undefined = undefined;
  private isRenamed = false;
  private knownAttributes: Attributes | undefined = undefined;

  constructor(
    name: string,
    attributes?: Readonly<Record<string, string>>,
    children?: Iterable<Content>,
  );
  /** For the parser, which has vetted the name. @internal */
  constructor(name: string, flags: number);
  constructor(
    name: string,
    attributes: Readonly<Record<string, string>> | number = {},
    children?: Iterable<Content>,
  ) {
    super();
    this.tagName = name;
    this.flags = typeof attributes === 'number' ? attributes : EMPTY;
    if (typeof attributes === 'number') return;
    const vetted = Object.entries(attributes).map(([key, value]) => ({
      name: vetName(key, 'an attribute'),
      value: vetText(value),
    }));
    this.setTag(writeTag(vetName(name, 'an element'), vetted, true));
    if (children) this.insert(typeof children === 'string' ? [children] : [...children], undefined);
  }

  /** As it is written, with its prefix. */
  get name(): string {
    return this.tagName;
  }

  set name(name: string) {
    if (vetName(name, 'an element') === this.tagName) return;
    this.setTag(`<${name}${this.soundTag().slice(1 + this.tagName.length)}`);
    this.tagName = name;
    this.isRenamed = true;
  }

  get localName(): string {
    return localNameOf(this.tagName);
  }

  get prefix(): string {
    return prefixOf(this.tagName);
  }

  /** What its prefix means where it stands now; '' for none. */
  get namespace(): string {
    return this.lookupNamespace(this.prefix);
  }

  override get text(): string {
    const { first } = this;
    return first === this.last && first?.type === 'text' ? first.text : super.text;
  }

  override set text(text: string) {
    this.replaceChildren(...(text === '' ? [] : [text]));
  }

  /** As they are now: a later change gives a new list. */
  get attributes(): Attributes {
    if (this.knownAttributes) return this.knownAttributes;
    const type = (this.origin?.vocabulary ?? new Vocabulary(NO_DTD)).typeOf(this.tagName);
    const form = this.flags & BROKEN ? 'broken' : 'sound';
    const scope = { uriOf: (prefix: string) => this.lookupNamespace(prefix) };
    const attributes = new Attributes(this.tag(), form, type, scope);
    // Descendants keep asking for these. To keep all would double the tree's memory.
    if (this.flags & DECLARES_NAMESPACE) this.knownAttributes = attributes;
    return attributes;
  }

  /** An attribute that is there keeps its place and its quotes. */
  setAttribute(name: string, value: string): void {
    this.setTag(withAttribute(this.soundTag(), vetName(name, 'an attribute'), vetText(value)));
  }

  /** False where the tag has no such attribute. */
  removeAttribute(name: string): boolean {
    const tag = this.soundTag();
    const shorter = withoutAttribute(tag, name);
    if (shorter !== tag) this.setTag(shorter);
    return shorter !== tag;
  }

  /** The namespace of a prefix, or the default one for ''. It is '' where there is none. */
  lookupNamespace(prefix: string): string {
    if (prefix === 'xml' || prefix === 'xmlns')
      return prefix === 'xml' ? XML_NAMESPACE : XMLNS_NAMESPACE;
    const name = prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
    let node = this as XmlNode['parent'];
    for (; node?.type === 'element'; node = node.parent) {
      const uri = node.flags & DECLARES_NAMESPACE ? node.attributes.get(name) : undefined;
      if (uri !== undefined) return uri;
    }
    const outer = node?.type === 'fragment' ? node.namespaces : {};
    return Object.hasOwn(outer, prefix) ? outer[prefix] : '';
  }

  /** @internal */
  override writeStart(output: Output): void {
    const { origin, from, contentFrom } = this;
    const mustOpen = this.flags & EMPTY && this.first;
    const losesEntity = origin && output.losesEntity(origin, from, contentFrom);
    // A tag that recovery completed might swallow what comes to stand after it.
    const isUnsafe = this.flags & BROKEN && this.first && this.first.from !== contentFrom;
    if (origin && this.newTag === undefined && !mustOpen && !losesEntity && !isUnsafe) {
      output.copy(origin, from, contentFrom);
      return;
    }
    const tag = losesEntity ? this.plainTag() : this.soundTag();
    output.write(mustOpen ? `${tag.slice(0, -2).trimEnd()}>` : tag);
  }

  /** @internal */
  override writeEnd(output: Output): void {
    const { origin, contentTo, to } = this;
    if (this.flags & EMPTY && !this.first) return;
    if (!origin || this.isRenamed || this.flags & EMPTY) output.write(`</${this.tagName}>`);
    else if (contentTo < to) output.copy(origin, contentTo, to);
    else if (output.isAt(origin, to)) output.owe(`</${this.tagName}>`);
    else output.write(`</${this.tagName}>`);
  }

  /** @internal */
  override copyAlone(): BaseNode {
    return Object.assign(super.copyAlone(), { knownAttributes: undefined });
  }

  /** @internal */
  protected canHold(node: XmlNode): boolean {
    return !PROLOG_TYPES.has(node.type);
  }

  private tag(): string {
    return this.newTag ?? this.origin?.slice(this.from, this.contentFrom) ?? '';
  }

  /** A broken tag is written afresh when it is changed. */
  private soundTag(): string {
    return this.flags & BROKEN ? this.plainTag() : this.tag();
  }

  private plainTag(): string {
    const written = [...this.attributes].filter(({ isDefault }) => !isDefault);
    return writeTag(this.tagName, written, (this.flags & EMPTY) !== 0);
  }

  private setTag(tag: string): void {
    this.newTag = tag;
    this.flags = (this.flags & ~BROKEN) | (tag.includes('xmlns') ? DECLARES_NAMESPACE : 0);
    this.knownAttributes = undefined;
  }
}

// The functions below edit a well-formed start tag, and leave its other characters as they are.

const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=]+)([ \t\r\n]*=[ \t\r\n]*)("[^"]*"|'[^']*')/g;

function writeTag(
  name: string,
  attributes: Iterable<{ name: string; value: string }>,
  isEmpty: boolean,
): string {
  let tag = `<${name}`;
  for (const { name, value } of attributes) tag += ` ${name}=${quoteValue(value)}`;
  return tag + (isEmpty ? '/>' : '>');
}

function withAttribute(tag: string, name: string, value: string): string {
  let end = tag.search(/[ \t\r\n/>]/);
  let space = ' ';
  let quote = '"';
  for (const { 0: whole, 1: lead, 2: written, 4: literal, index } of tag.matchAll(ATTRIBUTE)) {
    end = index + whole.length;
    // A new attribute is set out as the last one is.
    space = lead;
    quote = literal[0];
    if (written === name)
      return tag.slice(0, end - literal.length) + quoteValue(value, quote) + tag.slice(end);
  }
  return `${tag.slice(0, end)}${space}${name}=${quoteValue(value, quote)}${tag.slice(end)}`;
}

function withoutAttribute(tag: string, name: string): string {
  return tag.replace(ATTRIBUTE, (whole, _, written) => (written === name ? '' : whole));
}
