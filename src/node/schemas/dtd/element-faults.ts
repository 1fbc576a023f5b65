import { guess } from '../../../core/diagnostics/fault';
import { quoted } from '../../../core/diagnostics/wording';
import { localNameOf } from '../../../core/scan/namespace-scope';
import type { ByteRange } from '../../../core/text/position';
import type { LibxmlError } from '../libxml/libxml';
import type { Pointer } from '../libxml/memory';
import type { LibxmlAttribute } from '../libxml/tree';
import type { Report } from '../report';
import { describeType, likelyName, plain } from '../wording';
import { ContentFaults } from './content-faults';
import type { Declarations } from './declarations';

// From libxml2's xmlerror.h.
const CONTENT_CODES = [504, 515, 528, 529];
export const DUPLICATE_ID = 513;
const MISSING_ATTRIBUTE = 518;
const ROOT_NAME = 531;
const UNKNOWN_ATTRIBUTE = 533;
const UNKNOWN_ELEMENT = 534;
const UNKNOWN_ID = 536;
const VALUE_CODES = [500, 502, 511, 535, 537];

/** Turns libxml2's complaints about elements into one fault for each mistake. */
export class ElementFaults {
  private readonly content: ContentFaults;
  private readonly done = new Set<string>();
  private ids: Map<string, [Pointer, LibxmlAttribute]> | undefined;

  constructor(
    private readonly report: Report,
    private readonly declarations: Declarations,
    private readonly root: Pointer,
  ) {
    this.content = new ContentFaults(report);
  }

  explain(errors: readonly LibxmlError[]): void {
    const { report } = this;
    const isAboutContent = ({ code }: LibxmlError): boolean => CONTENT_CODES.includes(code);
    for (const error of errors.filter(isAboutContent)) this.explainContent(error);
    const blamed = new Set(report.faults.map(({ from }) => from));
    for (const error of errors) {
      const { code, node } = error;
      if (isAboutContent(error)) continue;
      if (code === ROOT_NAME) this.wrongRoot(node, error.details[1]);
      else if (this.declarations.elements.has(this.nameOf(node))) this.explainTag(error);
      // All else about an undeclared element follows from that, as do undeclared ones within it.
      else if (code === UNKNOWN_ELEMENT && !this.isWithinUndeclared(node)) {
        if (!blamed.has(report.at(node).from) && this.isFirst(node, 'name')) this.undeclared(node);
      }
    }
  }

  private explainContent({ node, message }: LibxmlError): void {
    const { report } = this;
    const declaration = this.declarations.elements.get(this.nameOf(node));
    if (!declaration || !this.isFirst(node, 'content')) return;
    const before = report.count;
    this.content.explain(node, declaration);
    if (report.count > before) return;
    if (message.includes('CDATA')) report.unexpectedText(node);
    else report.other(report.at(node), plain(message));
  }

  private explainTag({ code, node, message, details }: LibxmlError): void {
    const { report, declarations } = this;
    const element = this.nameOf(node);
    if (code === MISSING_ATTRIBUTE) {
      report.missingAttribute(node, [{ local: message.slice(message.lastIndexOf(' ') + 1) }]);
      return;
    }
    if (code === DUPLICATE_ID) {
      this.duplicateId(node, details[0]);
      return;
    }
    const attribute = this.attributeIn(message, node, code === UNKNOWN_ATTRIBUTE);
    if (!attribute) {
      report.other(report.at(node), plain(message));
      return;
    }
    if (!this.isFirst(node, `@${attribute.written} ${code === UNKNOWN_ID ? message : ''}`)) return;

    const declaration = declarations.attribute(element, attribute.written);
    if (code === UNKNOWN_ATTRIBUTE) {
      const allowed = (declarations.attributes.get(element) ?? []).map(({ name }) => ({
        local: name,
      }));
      const { written } = attribute;
      report.unexpectedAttribute(node, { local: written, written }, allowed);
    } else if (code === UNKNOWN_ID) {
      if (this.done.has(`${node} @${attribute.written} `)) return;
      const id = /"(.*)"$/s.exec(message)?.[1] ?? attribute.value;
      report.unknownId(report.at(node, attribute), id, this.knownIds().keys());
    } else if (declaration && VALUE_CODES.includes(code)) {
      const { values, type = '' } = declaration;
      const kinds = values.length > 0 ? [] : [describeType(type)];
      report.invalidValue(node, attribute, { values, kinds });
    } else report.other(report.at(node, attribute), plain(message));
  }

  /** Messages name an attribute without its prefix, so the element's own list settles which. */
  private attributeIn(
    message: string,
    node: Pointer,
    isUndeclared: boolean,
  ): LibxmlAttribute | undefined {
    const { tree } = this.report;
    const name = /attribute (\S+)/i.exec(message.replace(/^Value ".*" for/s, ''))?.[1] ?? '';
    if (/^xmlns(:|$)/.test(name)) {
      const value = tree.scope(node).get(name.slice('xmlns:'.length)) ?? '';
      return { namespace: '', local: name, written: name, value };
    }
    const element = this.nameOf(node);
    const named = tree.attributes(node).filter(({ local }) => local === localNameOf(name));
    const fitting = named.filter(
      ({ written }) => isUndeclared === !this.declarations.attribute(element, written),
    );
    return fitting.find(({ written }) => !this.done.has(`${node} @${written} `)) ?? named.at(0);
  }

  private duplicateId(node: Pointer, id: string): void {
    const { report } = this;
    const attribute = this.idOf(node);
    const first = this.knownIds().get(id);
    const range = report.at(node, attribute);
    const earlier: ByteRange | undefined = first && report.at(...first);
    report.duplicate(
      range,
      `the ID ${quoted(id)}`,
      earlier?.from === range.from ? undefined : earlier,
    );
  }

  private undeclared(node: Pointer): void {
    const { report } = this;
    const declared = [...this.declarations.elements.keys()].map((local) => ({ local }));
    const meant = likelyName({ local: this.nameOf(node) }, declared)?.local;
    report.add({
      code: 'unexpected-element',
      ...report.at(node),
      message: `the DTD does not declare ${report.tag(node)}`,
      help: meant ? `did you mean <${meant}>?` : 'remove it, or check that this is the right DTD',
    });
  }

  private wrongRoot(node: Pointer, name: string): void {
    const { report } = this;
    this.isFirst(node, 'name');
    report.add({
      code: 'unexpected-element',
      ...report.at(node),
      message: `the root element is ${report.tag(node)}, but the DOCTYPE names <${name}>`,
      help: 'give both the same name',
      fix: guess(`Rename to <${name}>`, report.places.renaming(node, name)),
    });
  }

  private isWithinUndeclared(node: Pointer): boolean {
    const parent = this.report.tree.parent(node);
    return (
      this.report.tree.isElement(parent) && !this.declarations.elements.has(this.nameOf(parent))
    );
  }

  private knownIds(): Map<string, [Pointer, LibxmlAttribute]> {
    if (this.ids) return this.ids;
    this.ids = new Map();
    for (const node of this.report.tree.walk(this.root)) {
      const id = this.idOf(node);
      if (id && !this.ids.has(id.value)) this.ids.set(id.value, [node, id]);
    }
    return this.ids;
  }

  private idOf(node: Pointer): LibxmlAttribute | undefined {
    const element = this.nameOf(node);
    const isId = ({ written }: LibxmlAttribute): boolean =>
      written === 'xml:id' || this.declarations.attribute(element, written)?.type === 'ID';
    return this.report.tree.attributes(node).find(isId);
  }

  private nameOf(node: Pointer): string {
    return this.report.tree.name(node).written;
  }

  private isFirst(node: Pointer, topic: string): boolean {
    const { size } = this.done;
    return this.done.add(`${node} ${topic}`).size > size;
  }
}
