import type { Findings } from '../../diagnostics/diagnostic';
import { compact } from '../../collections/compact';
import type { ScanOptions } from '../../scan/scan-state';
import { Scanner } from '../../scan/scanner';
import * as kinds from '../../scan/token-kinds';
import { buildDoctype } from './build-doctype';
import { XmlElement } from './element';
import { XmlEntityReference } from './entity-reference';
import { XmlCdata, XmlComment, XmlDeclaration, XmlInstruction, XmlStray, XmlText } from './leaves';
import { link } from './links';
import type { Origin } from './origin';
import type { XmlNode, XmlParent } from './types';

function rareNode(kind: number, name: string, origin: Origin, from: number, to: number): XmlNode {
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
export function build(top: XmlParent, origin: Origin, options: ScanOptions): Findings {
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
        const node = rareNode(kind, names[tape.nameId(token)], origin, from, to);
        link(parent, node.place(origin, from, to));
      }
    }
  };
  const { bytes } = origin;
  scanner.feed(bytes, addBatch);
  const findings = scanner.finish(addBatch);
  if (reached < bytes.length) link(top, new XmlStray().place(origin, reached, bytes.length));
  top.place(origin, 0, bytes.length);
  return findings;
}
