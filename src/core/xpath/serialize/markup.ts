// The xml, xhtml and html methods of serialization: sections 5, 6 and 7. HTML is never indented,
// since white space may change how it looks.

import { quoted } from '../../diagnostics/wording';
import { escapeText, quoteValue, reference } from '../../format/escape';
import { NamespaceScope } from '../../content/names';
import { fail } from '../error';
import { rowOf } from '../model/nodes';
import { attributesOf, childrenOf } from '../values/children';
import { NodeItem } from '../values/items';
import type { Output } from './output';

type Part = string | NodeItem;

const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
const VOID_ELEMENT =
  /^(?:area|base|basefont|br|col|embed|frame|hr|img|input|isindex|link|meta|param|source|track|wbr)$/;
const URI_ATTRIBUTE =
  /^(?:action|background|cite|data|formaction|href|longdesc|poster|src|usemap)$/i;

/** An element whose content is being written, or the top level. */
interface Open {
  readonly parts: readonly Part[];
  next: number;
  readonly endTag: string;
  readonly isIndented: boolean;
  readonly textForm: 'escaped' | 'cdata' | 'raw';
}

const isText = (part: Part): boolean => typeof part === 'string' || part.kind === 'text';
const textOf = (part: Part): string => (typeof part === 'string' ? part : part.text);
const isElement = (part: Part): part is NodeItem =>
  typeof part !== 'string' && part.kind === 'element';

/** Whether white space can be added between these without changing any text. */
const isOnlyMarkup = (parts: readonly Part[]): boolean =>
  !parts.every(isText) && parts.every((part) => !isText(part) || !/[^ \t\r\n]/.test(textOf(part)));

const attributeValue = (element: NodeItem, name: string): string | undefined =>
  attributesOf(element).find(({ model, id }) => model.names.name(id) === name)?.text;

/** Writes text and nodes as one document. */
export function writeMarkup(parts: readonly Part[], output: Output): void {
  new MarkupWriter(output).write(
    parts.flatMap((part) =>
      part instanceof NodeItem && part.kind === 'document' ? childrenOf(part) : [part],
    ),
  );
}

class MarkupWriter {
  private readonly isHtml: boolean;
  private readonly isXhtml: boolean;
  /** The prefixes that the output has declared. */
  private readonly scope = new NamespaceScope();
  /** A list, so that no depth can overflow the stack. */
  private readonly open: Open[] = [];

  constructor(private readonly output: Output) {
    this.isHtml = output.options.method === 'html';
    this.isXhtml = output.options.method === 'xhtml';
  }

  write(parts: readonly Part[]): void {
    const { output, open } = this;
    const wantsIndent = output.options.indent === true && !this.isHtml && !this.isXhtml;
    const isIndented = wantsIndent && isOnlyMarkup(parts);
    const root = parts.find(isElement);
    let hasBegun = !this.isHtml && this.writeDeclaration(parts);
    open.push({ parts, next: 0, endTag: '', isIndented, textForm: 'escaped' });
    for (let parent; (parent = open.at(-1));) {
      output.spend();
      const part = parent.parts.at(parent.next++);
      if (part === undefined) {
        open.pop();
        if (parent.isIndented && open.length > 0) this.startLine();
        output.add(parent.endTag);
        this.scope.leave(open.length);
      } else if (typeof part === 'string' || part.kind === 'text') {
        if (!parent.isIndented) this.writeText(textOf(part), parent.textForm);
      } else {
        if (parent.isIndented && hasBegun) this.startLine();
        if (part === root && this.writeDoctype(root) && isIndented) this.startLine();
        hasBegun = true;
        if (part.kind === 'element') this.startElement(part, parent);
        else this.writeLeaf(part);
      }
    }
  }

  private startLine(): void {
    this.output.add(`\n${'  '.repeat(this.open.length - 1)}`);
  }

  /** Returns whether there is one. */
  private writeDeclaration(parts: readonly Part[]): boolean {
    const { options } = this.output;
    const { version = '1.0', encoding = 'UTF-8', omitXmlDeclaration = true } = options;
    const { standalone, doctypeSystem } = options;
    if (version !== '1.0' && version !== '1.1')
      fail('SESU0013', `XML has no version ${quoted(version)}`, 'choose "1.0" or "1.1"');
    if (options.undeclarePrefixes && version === '1.0')
      fail('SEPM0010', 'XML 1.0 cannot undeclare a prefix', 'add "version": "1.1"');
    const isDocument = parts.filter(isElement).length <= 1 && !parts.some(isText);
    if (!isDocument && (standalone !== undefined || doctypeSystem))
      fail('SEPM0004', 'only a document with one root can be standalone or have a DOCTYPE');
    if (omitXmlDeclaration) {
      if (standalone !== undefined || (version !== '1.0' && doctypeSystem))
        fail('SEPM0009', 'this needs an XML declaration', 'add "omit-xml-declaration": false()');
      return false;
    }
    const rest = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    this.output.add(`<?xml version="${version}" encoding="${encoding}"${rest}?>`);
    return true;
  }

  /** Returns whether there is one. */
  private writeDoctype(root: NodeItem): boolean {
    const { doctypeSystem, doctypePublic, htmlVersion = 5 } = this.output.options;
    const literal = (text: string): string => (text.includes('"') ? ` '${text}'` : ` "${text}"`);
    const hasPublicId = doctypePublic && (doctypeSystem || this.isHtml);
    const keyword = hasPublicId ? ` PUBLIC${literal(doctypePublic)}` : doctypeSystem && ' SYSTEM';
    const identifiers = `${keyword ?? ''}${doctypeSystem ? literal(doctypeSystem) : ''}`;
    if (identifiers === '' && !(htmlVersion >= 5 && this.htmlNameOf(root) === 'html')) return false;
    const name = this.isHtml ? 'html' : root.model.names.name(root.id);
    this.output.add(`<!DOCTYPE ${name}${identifiers}>`);
    return true;
  }

  /** In lower case; undefined unless this is written as an element of HTML. */
  private htmlNameOf(element: NodeItem): string | undefined {
    const name = this.isHtml || this.isXhtml ? element.name : undefined;
    return name?.uri === '' || name?.uri === XHTML_NAMESPACE ? name.local.toLowerCase() : undefined;
  }

  private startElement(element: NodeItem, parent: Open): void {
    const { output } = this;
    const { options } = output;
    const { names } = element.model;
    const name = output.requireEncodable(names.name(element.id));
    const htmlName = this.htmlNameOf(element);
    const escapesUris = htmlName !== undefined && options.escapeUriAttributes !== false;
    output.add(`<${name}`);
    this.declareNamespaces(element);
    let keepsSpace = false;
    for (const { id, text } of attributesOf(element)) {
      const key = names.name(id);
      keepsSpace ||= key === 'xml:space' && text === 'preserve';
      const isUri = escapesUris && URI_ATTRIBUTE.test(key);
      this.writeAttribute(key, isUri ? text.normalize().replace(/[^ -~]+/g, encodeURI) : text);
    }

    let parts = childrenOf(element);
    if (
      htmlName === undefined ? parts.length === 0 : VOID_ELEMENT.test(htmlName) && !parts.length
    ) {
      output.add(htmlName === undefined ? '/>' : this.endOfVoidTag);
      this.scope.leave(this.open.length);
      return;
    }
    output.add('>');
    if (htmlName === 'head' && options.includeContentType !== false) {
      const { mediaType = 'text/html', encoding = 'UTF-8' } = options;
      const content = quoteValue(`${mediaType}; charset=${encoding}`);
      const meta = name.replace(/head$/i, 'meta');
      output.add(`<${meta} http-equiv="Content-Type" content=${content}${this.endOfVoidTag}`);
      parts = parts.filter(
        (part) => attributeValue(part, 'http-equiv')?.trim().toLowerCase() !== 'content-type',
      );
    }
    const isListed = (list: readonly string[] | undefined): boolean =>
      list?.includes(element.name?.expanded ?? '') ?? false;
    const isRaw = this.isHtml && (htmlName === 'script' || htmlName === 'style');
    const isCdata = isListed(options.cdataSectionElements) && !(this.isHtml && htmlName);
    const mayIndent = parent.isIndented && !keepsSpace && !isListed(options.suppressIndentation);
    this.open.push({
      parts,
      next: 0,
      endTag: `</${name}>`,
      isIndented: mayIndent && isOnlyMarkup(parts),
      textForm: isRaw ? 'raw' : isCdata ? 'cdata' : 'escaped',
    });
  }

  private get endOfVoidTag(): string {
    return this.isHtml ? '>' : ' />';
  }

  /** An outermost element declares all that is in force at it; any other, what it changes. */
  private declareNamespaces({ model, id }: NodeItem): void {
    const { scope, open } = this;
    const declare = (prefix: string, uri: string): void => {
      if (uri === (scope.uriOf(prefix) ?? '')) return;
      if (uri === '' && prefix !== '' && !this.output.options.undeclarePrefixes) return;
      scope.bind(prefix, uri, open.length);
      this.writeAttribute(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri);
    };
    if (open.length > 1) {
      model.tree.eachDeclaration(rowOf(id), declare);
      return;
    }
    const inForce = model.tree.scopeAt(rowOf(id));
    for (const prefix of inForce.prefixes()) declare(prefix, inForce.uriOf(prefix) ?? '');
  }

  private writeAttribute(name: string, value: string): void {
    const { output } = this;
    const escape = (text: string): string =>
      output.withSubstitutes(quoteValue(text).slice(1, -1), reference);
    output.add(` ${output.requireEncodable(name)}="${output.mapped(value, escape)}"`);
  }

  private writeText(text: string, form: Open['textForm']): void {
    const { output } = this;
    if (form === 'raw') output.addMapped(text, (run) => output.requireEncodable(run));
    else if (form === 'escaped')
      output.addMapped(text, (run) => output.withSubstitutes(escapeText(run), reference));
    else {
      const between = (character: string): string => `]]>${reference(character)}<![CDATA[`;
      const content = output
        .normalized(text)
        .replaceAll(']]>', ']]]]><![CDATA[>')
        .replaceAll('\r', between);
      output.add(`<![CDATA[${output.withSubstitutes(content, between)}]]>`);
    }
  }

  /** A comment or an instruction. */
  private writeLeaf({ kind, text, model, id }: NodeItem): void {
    const { output } = this;
    const content = output.mapped(text, (run) => output.requireEncodable(run));
    if (kind === 'comment') {
      output.add(`<!--${content}-->`);
      return;
    }
    if (this.isHtml && text.includes('>'))
      fail('SERE0015', 'a processing instruction cannot hold ">" in HTML');
    const target = output.requireEncodable(model.names.name(id));
    output.add(`<?${target}${content && ` ${content}`}${this.isHtml ? '' : '?'}>`);
  }
}
