import type { Findings } from '../../diagnostics/diagnostic';
import { encodingNamed, UTF_8 } from '../../encoding/encodings';
import type { LayoutOptions } from '../../format/format-bytes';
import { type Dtd, emptyDtd } from '../../scan/dtd/dtd';
import { encodeAnew, encodeAsRead, whiteSpaceMapping, type WholeDocument } from '../source/whole';
import type { XmlDoctype } from './doctype';
import { DomError } from './syntax';
import type { XmlElement } from './element';
import type { XmlDeclaration } from './leaves';
import { MarkupBuilder, type Surroundings, writeTree } from './serialize';
import { NO_FINDINGS, ParentNode } from './parent';
import type { Content, XmlNode } from './node';

export interface EncodeOptions extends LayoutOptions {
  /** By default the encoding that it was read in, or else the one that it declares. */
  readonly encoding?: string;
}

const NOT_AT_TOP = new Set(['cdata', 'entityReference', 'dtdDeclaration']);

/** Describes each child that is out of place in a document, in one sentence. */
function faultsOfOrder(children: readonly XmlNode[]): string[] {
  const seen = new Set<string>();
  return children.flatMap(({ type }, index) => {
    const isSecond = seen.has(type);
    seen.add(type);
    if (type === 'declaration' && index > 0) return 'Nothing can stand before the XML declaration.';
    if (type === 'element' && isSecond) return 'A document has only one root element.';
    if (type === 'doctype' && (isSecond || seen.has('element')))
      return 'A document has only one DOCTYPE, which stands before the root element.';
    return [];
  });
}

export class XmlDocument extends ParentNode {
  readonly type = 'document';
  /** What `parseDocument` found. Later changes are not checked again. */
  readonly findings: Findings = NO_FINDINGS;
  hasByteOrderMark = false;
  /** How its bytes were read, and under which declaration. @internal */
  stored: (WholeDocument & { label: string | undefined }) | undefined = undefined;

  constructor(children: Iterable<Content> = []) {
    super();
    this.insert([...children], undefined);
  }

  get root(): XmlElement | undefined {
    return this.element();
  }

  get declaration(): XmlDeclaration | undefined {
    return this.list().find((node) => node.type === 'declaration');
  }

  get doctype(): XmlDoctype | undefined {
    return this.list().find((node) => node.type === 'doctype');
  }

  /** What the DOCTYPE declared when it was parsed. */
  get dtd(): Dtd {
    return this.origin?.dtd ?? emptyDtd();
  }

  /** The text of the root element. White space outside the root is left out. */
  override get text(): string {
    return this.root?.text ?? '';
  }

  /** A character that the encoding lacks becomes a reference, or a RangeError where none can. */
  override toBytes(options: EncodeOptions = {}): Uint8Array {
    const bytes = super.toBytes(options);
    const { stored } = this;
    const label = this.declaration?.encoding;
    if (options.encoding !== undefined) return encodeAnew(bytes, encodingNamed(options.encoding));
    if (stored && stored.label === label) {
      return encodeAsRead(bytes, stored, () => {
        const output = new MarkupBuilder(this.surroundings);
        writeTree(this, output);
        const unformatted = output.finish();
        return output.mappingFrom(stored.bytes).andThen(whiteSpaceMapping(unformatted, bytes));
      });
    }
    const declared = encodingNamed(label ?? UTF_8.name);
    return declared === UTF_8 ? bytes : encodeAnew(bytes, declared);
  }

  /** @internal */
  override get surroundings(): Surroundings {
    const { doctype } = this;
    const declared = new Set(doctype?.entityNames());
    return {
      ...super.surroundings,
      dtd: doctype?.origin?.dtd,
      lostEntities: new Set(doctype?.parsedEntities.filter((name) => !declared.has(name))),
    };
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    if (this.hasByteOrderMark) output.write('\ufeff');
  }

  /** @internal */
  protected canHold(node: XmlNode): boolean {
    return node.type === 'text' ? !/[^ \t\n]/.test(node.text) : !NOT_AT_TOP.has(node.type);
  }

  /** A broken document may stay broken, but no change may make it worse. @internal */
  protected override vetOrder(children: readonly XmlNode[]): void {
    const faults = faultsOfOrder(children);
    if (faults.length > faultsOfOrder(this.list()).length) throw new DomError(faults.at(-1));
  }
}
