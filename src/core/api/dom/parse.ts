import { hasMeantEnds, MeantEndFinder, replayMeantEnds } from '../../content/meant-ends';
import { type BatchWrapper, withMeantEnds } from '../../content/meant-tape';
import { decodeValue } from '../../content/text';
import { memorySource } from '../../text/byte-source';
import { type Limits, rereadingOptions } from '../../scan/options';
import type { ScanOptions } from '../../scan/scan-state';
import { type Dtd, emptyDtd } from '../../scan/dtd/dtd';
import type { ReadOptions, Source } from '../source/source';
import { readWhole } from '../source/whole';
import { encodeUtf8 } from '../../text/unicode/utf8';
import type { Findings } from '../../diagnostics/diagnostic';
import { compact } from '../../collections/compact';
import { Scanner } from '../../scan/scanner';
import * as kinds from '../../scan/token-kinds';
import { BaseNode, link, unlink, type XmlNode, type XmlParent } from './node';
import { XmlDocument } from './document';
import { Origin } from './origin';
import { XmlFragment } from './parent';
import { type MarkupBuilder, writeTree } from './serialize';
import { vetPlainName } from './syntax';
import { buildDoctype } from './doctype';
import { XmlElement } from './element';
import { XmlCdata, XmlComment, XmlDeclaration, XmlInstruction, XmlStray, XmlText } from './leaves';

/** Never throws for bad XML: the tree is what recovery made of it, and `findings` says why. */
export function parseDocument(source: Source, options: ReadOptions = {}): XmlDocument {
  const whole = readWhole(source, options);
  const document = new XmlDocument();
  const findings = build(document, new Origin(whole.bytes, emptyDtd()), whole.parseOptions);
  document.stored = whole.encoding && { ...whole, label: document.declaration?.encoding };
  return Object.assign(document, { findings });
}

export interface FragmentOptions {
  /** The entities and default attributes of the document that it belongs to. */
  readonly dtd?: Dtd;
  /** The prefixes that are bound around it, with '' for the default namespace. */
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly limits?: Partial<Limits>;
}

/** Reads what may stand inside an element. Bytes are UTF-8, and a prefix need not be bound. */
export function parseFragment(source: Source, options: FragmentOptions = {}): XmlFragment {
  const { dtd = emptyDtd(), namespaces = {}, limits } = options;
  const { bytes } = readWhole(source, { encoding: 'UTF-8' });
  const fragment = new XmlFragment();
  const findings = build(fragment, new Origin(bytes, dtd), { fragmentOf: dtd, limits });
  return Object.assign(fragment, { findings, namespaces });
}

/** A reference to an entity that holds markup, or that was not read. Others are part of a text. */
export class XmlEntityReference extends BaseNode {
  readonly type = 'entityReference';
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = vetPlainName(name, 'an entity');
  }

  /** A name that the scanner has read is kept, even if it is broken. @internal */
  static parsed(name: string): XmlEntityReference {
    return Object.assign(new XmlEntityReference('_'), { name });
  }

  /** The text within the entity; or the reference itself, where that is not known. */
  get text(): string {
    return decodeValue(`&${this.name};`, 'text', this.origin?.dtd ?? emptyDtd());
  }

  /** A new copy of what the entity holds, if that is known. */
  content(): XmlFragment | undefined {
    const dtd = this.origin?.dtd;
    const text = dtd?.entities.get(this.name)?.text;
    if (!dtd || text === undefined) return undefined;
    const fragment = new XmlFragment();
    build(fragment, new Origin(encodeUtf8(text), dtd, true), { fragmentOf: dtd });
    return fragment;
  }

  /** @internal */
  override writeStart(output: MarkupBuilder): void {
    const { origin, name } = this;
    const isLost =
      origin && !output.openEntities.has(name) && output.losesEntity(origin, this.from, this.to);
    const content = isLost ? this.content() : undefined;
    if (content) {
      output.openEntities.add(name);
      writeTree(content, output);
      output.openEntities.delete(name);
    } else if (origin) super.writeStart(output);
    else output.write(`&${name};`);
  }
}

function otherNode(kind: number, name: string, origin: Origin, from: number, to: number): XmlNode {
  switch (kind) {
    case kinds.COMMENT:
      return new XmlComment();
    case kinds.CDATA:
      return new XmlCdata();
    case kinds.INSTRUCTION:
      return XmlInstruction.parsed(name);
    case kinds.REFERENCE:
      return XmlEntityReference.parsed(name);
    case kinds.DECLARATION:
      return XmlDeclaration.parsed(origin.slice(from, to));
    case kinds.DOCTYPE:
      return buildDoctype(origin, name, from, to);
    default:
      return new XmlStray();
  }
}

/** Fills `top` with nodes that between them cover every byte of the origin. */
function build(top: XmlParent, origin: Origin, options: ScanOptions): Findings {
  const finder = new MeantEndFinder();
  const findings = addNodes(
    top,
    origin,
    { ...options, ...finder.options },
    (scanner, addBatch) => () => {
      finder.afterBatch(scanner);
      if (!hasMeantEnds(finder.result)) addBatch();
    },
  );
  if (!hasMeantEnds(finder.result)) return findings;
  // Some unclosed element has been given its siblings as children, so building starts again.
  while (top.last) unlink(top.last);
  const meantEndOf = replayMeantEnds(finder.result, memorySource(origin.bytes), options);
  addNodes(top, origin, rereadingOptions(options), (scanner, addBatch) =>
    withMeantEnds(scanner, meantEndOf, addBatch),
  );
  return findings;
}

function addNodes(
  top: XmlParent,
  origin: Origin,
  options: ScanOptions,
  wrap: BatchWrapper,
): Findings {
  const scanner = new Scanner(options);
  let parent = top;
  let reached = 0;
  const addBatch = (): void => {
    const { tape, names } = scanner;
    const base = compact(scanner.base);
    const count = tape.length;
    origin.dtd = scanner.dtd;
    for (let token = 0; token < count; token++) {
      const type = tape.type(token);
      const kind = type & kinds.KIND_MASK;
      const from = base + tape.start(token);
      const to = (reached = base + tape.end(token));
      if (kind === kinds.TEXT) {
        if (parent.last?.type === 'text') parent.last.to = to;
        else link(parent, new XmlText().place(origin, from, to));
      } else if (kind === kinds.START_TAG) {
        const element = new XmlElement(names[tape.nameId(token)], type).place(origin, from, to);
        element.contentFrom = element.contentTo = to;
        link(parent, element);
        if (!(type & kinds.EMPTY)) parent = element;
      } else if (kind === kinds.END_TAG && parent.type === 'element') {
        parent.contentTo = from;
        parent.to = to;
        parent = parent.parent ?? top;
      } else if (kind === kinds.BYTE_ORDER_MARK && top.type === 'document') {
        top.hasByteOrderMark = true;
      } else {
        const node = otherNode(kind, names[tape.nameId(token)], origin, from, to);
        link(parent, node.place(origin, from, to));
      }
    }
  };
  const { bytes } = origin;
  const onBatch = wrap(scanner, addBatch);
  scanner.feed(bytes, onBatch);
  const findings = scanner.finish(onBatch);
  if (reached < bytes.length) link(top, new XmlStray().place(origin, reached, bytes.length));
  top.place(origin, 0, bytes.length);
  return findings;
}
