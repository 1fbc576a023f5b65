import { DtdDeclaration, XmlDoctype } from './doctype';
import { XmlComment, XmlInstruction, XmlStray, XmlText } from './leaves';
import { link } from './links';
import type { Origin } from './origin';
import type { XmlNode } from './types';

// The scanner has checked the DOCTYPE, and gives it as one token. These only find its joints.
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
  // One unit for each byte, so that indexes are offsets.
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
