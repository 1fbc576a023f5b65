import { replace } from '../../core/diagnostics/fault';
import type { Splice } from '../../core/diagnostics/diagnostic';
import type { Dtd } from '../../core/scan/dtd/dtd';
import { scan } from '../../core/api/handlers/scan';
import type { ByteRange } from '../../core/text/position';
import type { Pointer } from './libxml/memory';
import type { LibxmlTree } from './libxml/tree';
import { childRows, rangeOf, tagNameRange, topRow, type ParsedXml } from './parsed-xml';

/** Sections are matched so that what looks like a reference in one is passed over. */
const REFERENCE = /<!\[CDATA\[.*?\]\]>|&([^#;\s&]+);/gs;
const SPACE = [0x20, 0x09, 0x0a, 0x0d];

/** An element's row, or the reference to the entity that it came from. */
type Origin = number | ByteRange;

/** Finds libxml2's nodes in the file, by their order. Its own line numbers are never used. */
export class Places {
  private readonly origins = new Map<Pointer, Origin>();
  private readonly elementCounts = new Map<string, number>();

  /** `dtd` is the one that libxml2 expanded entities with. */
  constructor(
    private readonly tree: LibxmlTree,
    private readonly document: ParsedXml,
    private readonly dtd: Dtd,
  ) {}

  startTag(node: Pointer): ByteRange {
    const origin = this.originOf(node);
    return typeof origin === 'number' ? tagNameRange(this.document.reader.index, origin) : origin;
  }

  whole(node: Pointer): ByteRange {
    const origin = this.originOf(node);
    return typeof origin === 'number' ? rangeOf(this.document.reader.index, origin) : origin;
  }

  endTag(node: Pointer): ByteRange | undefined {
    const { reader } = this.document;
    const row = this.originOf(node);
    if (typeof row !== 'number' || !reader.index.hasEndTag(row)) return undefined;
    return { from: reader.contentEnd(row), to: reader.index.end(row) };
  }

  /** Undefined for one that is not written in the file itself. */
  attribute(node: Pointer, written: string): ByteRange | undefined {
    const row = this.originOf(node);
    if (typeof row !== 'number') return undefined;
    const { attributes } = this.document.reader.startTag(row);
    const found = attributes.find(({ name, defaulted }) => name === written && !defaulted);
    return found && { from: found.from, to: found.to };
  }

  /** The runs of text directly within an element, without white space and entities of markup. */
  texts(node: Pointer): ByteRange[] {
    const row = this.originOf(node);
    if (typeof row !== 'number') return [];
    const { bytes } = this.document;
    return this.gaps(row).flatMap(({ from, to }) => {
      while (from < to && SPACE.includes(bytes[from])) from++;
      while (from < to && SPACE.includes(bytes[to - 1])) to--;
      const rest = bytes
        .toString('utf8', from, to)
        .replace(/&([^#;]+);/g, (whole, name: string) =>
          this.elementCount(name) > 0 ? '' : whole,
        );
      return /[^ \t\r\n]/.test(rest) ? [{ from, to }] : [];
    });
  }

  /** The splices that give an element another name; none for one from an entity. */
  renaming(node: Pointer, name: string): Splice[] {
    if (typeof this.originOf(node) !== 'number') return [];
    const { from, to } = this.startTag(node);
    const end = this.endTag(node);
    return [replace(from + 1, to, name), ...(end ? [replace(end.from, end.to, `</${name}>`)] : [])];
  }

  private originOf(node: Pointer): Origin {
    const { tree, origins } = this;
    const known = origins.get(node);
    if (known !== undefined) return known;
    const parent = tree.parent(node);
    const root = topRow(this.document.reader.index, 'element');
    if (tree.isEntity(parent)) return this.firstReference(tree.local(parent), root);
    if (!tree.isElement(parent)) return root;
    const outer = this.originOf(parent);
    if (typeof outer !== 'number') return outer;
    const siblings = tree.elements(parent);
    const found = this.originsWithin(outer, siblings.length);
    siblings.forEach((sibling, at) => origins.set(sibling, found[at] ?? outer));
    return origins.get(node) ?? outer;
  }

  private originsWithin(parent: number, count: number): Origin[] {
    const { bytes, reader } = this.document;
    const rows = [...childRows(reader.index, parent)];
    const isElement = (row: number): boolean => reader.index.kind(row) === 'element';
    const elements = rows.filter(isElement);
    if (elements.length === count) return elements;
    return this.gaps(parent).flatMap((gap, at) => {
      const origins: Origin[] = [];
      // Latin-1 keeps one character for each byte, so indexes are offsets.
      for (const match of bytes.toString('latin1', gap.from, gap.to).matchAll(REFERENCE)) {
        const name = Buffer.from(match[1] ?? '', 'latin1').toString();
        const from = gap.from + match.index;
        const reference = { from, to: from + match[0].length };
        for (let left = this.elementCount(name); left > 0; left--) origins.push(reference);
      }
      return at < rows.length && isElement(rows[at]) ? [...origins, rows[at]] : origins;
    });
  }

  /** The character data before each child, and before the end tag. */
  private gaps(parent: number): ByteRange[] {
    const { reader } = this.document;
    const gaps: ByteRange[] = [];
    let from = reader.startTag(parent).end;
    for (const row of childRows(reader.index, parent)) {
      gaps.push({ from, to: reader.index.start(row) });
      from = reader.index.end(row);
    }
    return [...gaps, { from, to: reader.contentEnd(parent) }];
  }

  /** How many elements a reference adds to the children of its parent. */
  private elementCount(entity: string): number {
    const known = this.elementCounts.get(entity);
    if (known !== undefined) return known;
    const text = this.dtd.entities.get(entity)?.text ?? '';
    if (!/[<&]/.test(text)) return 0;
    let count = 0;
    this.elementCounts.set(entity, 0);
    scan(`<parent>${text}</parent>`, (kind, _offset, _length, token) => {
      if (token.depth !== 1) return;
      if (kind === 'startTag' || kind === 'emptyTag') count++;
      else if (kind === 'text' || kind === 'entityReference')
        for (const [, name] of token.source().matchAll(REFERENCE)) count += this.elementCount(name);
    });
    this.elementCounts.set(entity, count);
    return count;
  }

  private firstReference(entity: string, root: number): Origin {
    const { bytes, reader } = this.document;
    const reference = Buffer.from(`&${entity};`);
    const from = bytes.indexOf(reference, reader.index.start(root));
    return from < 0 ? root : { from, to: from + reference.length };
  }
}
