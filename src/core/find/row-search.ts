import { irregularIn, MappedText, type Syntax } from '../content/mapped-text';
import { attributeOf, nodeOf, textAtEnd, textBefore } from '../content/node-numbers';
import type { NodeReader } from '../content/node-reader';
import { sectionContent } from '../content/text';
import { holdsAt } from '../text/bytes';
import { encodeUtf8 } from '../text/unicode/utf8';
import type { SearchPattern } from './pattern';

export type SearchScope = 'names' | 'attributes' | 'text';

export interface Hit {
  readonly node: number;
  /** Offsets in the document. */
  readonly from: number;
  readonly to: number;
  /** The value that holds the match, and its indexes there. */
  readonly text: string;
  readonly textFrom: number;
  readonly textTo: number;
}

/** A name stands within this many bytes of the start of its markup, even in a broken tag. */
const NAME_REACH = 64;

/** Searches the values that stand between the start of one row and the start of the next. */
export class RowSearch {
  private readonly inNames: boolean;
  private readonly inAttributes: boolean;
  private readonly inText: boolean;
  private readonly nameMatches = new Map<string, boolean>();

  constructor(
    private readonly tree: NodeReader,
    private readonly pattern: SearchPattern,
    within: readonly SearchScope[],
    private readonly onHit: (hit: Hit) => void,
  ) {
    this.inNames = within.includes('names');
    this.inAttributes = within.includes('attributes');
    this.inText = within.includes('text');
  }

  search(row: number): void {
    const { tree } = this;
    const { index } = tree;
    const kind = index.kind(row);
    tree.spend(1);
    if (kind === 'element') this.searchTag(row);
    else if (kind === 'comment' || kind === 'processingInstruction') this.searchSection(row);
    if (!this.inText) return;
    // White space between tags is layout, and a search for a space should not drown in it.
    for (let at = row; at >= 0 && index.subtreeEnd(at) === row + 1; at = tree.parentOfRow(at))
      if (index.hasTextAtEnd(at)) this.searchText(textAtEnd(at));
    if (row + 1 < index.rowCount && index.hasTextBefore(row + 1))
      this.searchText(textBefore(row + 1));
  }

  private searchText(node: number): void {
    this.searchValue(node, this.tree.textStart(node), this.tree.textEnd(node), 'text');
  }

  private searchTag(row: number): void {
    const { index, tags } = this.tree;
    if (this.inNames) this.searchName(nodeOf(row), index.name(row), index.start(row));
    if (!this.inNames && !this.inAttributes) return;
    for (let slot = 0; slot < tags.read(row).count; slot++) {
      const { name, from, valueFrom, valueTo, form, default: value } = tags.attributes[slot];
      // A default from the DTD is written nowhere in the document.
      if (value) continue;
      const node = attributeOf(row, slot);
      if (this.inNames) this.searchName(node, name.text, from);
      if (this.inAttributes) this.searchValue(node, valueFrom, valueTo, form);
    }
  }

  private searchSection(row: number): void {
    const { index, cache } = this.tree;
    const kind = index.kind(row) === 'comment' ? 'comment' : 'instruction';
    const [start, end] = [index.start(row), index.end(row)];
    if (this.inNames && kind === 'instruction')
      this.searchName(nodeOf(row), index.name(row), start);
    if (!this.inText) return;
    const base = start - cache.load(start, end);
    const { from, to } = sectionContent(
      cache.bytes,
      start - base,
      end - base,
      kind,
      index.name(row),
    );
    this.searchValue(nodeOf(row), base + from, base + to, 'literal');
  }

  private searchName(node: number, name: string, near: number): void {
    let matches = this.nameMatches.get(name);
    if (matches === undefined) {
      matches = false;
      this.pattern.each(name, () => (matches = true));
      this.nameMatches.set(name, matches);
    }
    if (!matches) return;
    const { length } = encodeUtf8(name);
    const from = this.offsetOf(name, near, near + NAME_REACH + length);
    if (from >= 0) this.searchValue(node, from, from + length, 'literal');
  }

  private offsetOf(text: string, from: number, to: number): number {
    const { cache } = this.tree;
    const wanted = encodeUtf8(text);
    const at = cache.load(from, to);
    for (let skipped = 0; from + skipped + wanted.length <= to; skipped++)
      if (holdsAt(cache.bytes, at + skipped, wanted)) return from + skipped;
    return -1;
  }

  private searchValue(node: number, from: number, to: number, syntax: Syntax): void {
    if (to <= from) return;
    const { cache, index, regular } = this.tree;
    this.tree.spend(4 + ((to - from) >>> 5));
    const at = cache.load(from, to);
    const base = from - at;
    const isRegular = syntax !== 'text' || regular.has(from, to);
    const irregular = isRegular ? undefined : irregularIn(index, from, to, base);
    const mapped = new MappedText(cache.bytes, at, at + (to - from), syntax, index.dtd, irregular);
    const { text } = mapped;
    this.pattern.each(text, (textFrom, textTo) => {
      const [start, end] = [mapped.start(textFrom), mapped.end(textTo)];
      this.onHit({ node, from: base + start, to: base + end, text, textFrom, textTo });
    });
  }
}
