import { BACKSLASH, LEFT_BRACKET, RIGHT_BRACKET } from '../text/ascii';
import { encodeUtf8 } from '../text/unicode/utf8';
import { ByteBuffer } from '../text/byte-buffer';
import type { ContentVisitor, TextRole } from '../content/events';
import type { Name } from '../content/names';
import type { Value } from '../content/text';
import type { SplittableVisitor } from '../content/parts';
import type { CsvWriter } from './csv-writer';
import { type ColumnPlan, NO_COLUMN, type PathColumns } from './columns';
import { MarkupBuffer } from './markup-buffer';
import { MemberCache } from './member-cache';

const BAR = 0x7c;

/**
 * One column's part of a record. Repeated values are written `a|b`, in the slot of the element that
 * each belongs to, so that columns line up. Repeats within repeats are written `[a|b]|[c]`.
 */
export class Cell extends ByteBuffer {
  /** Where the element with the first value starts; -1 while there is none. */
  offset = -1;
  private readonly positions: number[];

  /** `levels` is the number of repeated elements that the values are nested in. */
  constructor(private readonly levels: number) {
    super();
    this.positions = new Array<number>(levels).fill(0);
  }

  clear(): void {
    this.length = 0;
    this.offset = -1;
  }

  /** `positions` has, for each level, how many namesakes came before the open element. */
  add(
    bytes: Uint8Array,
    from: number,
    to: number,
    positions: readonly number[],
    offset: number,
  ): void {
    if (this.levels === 0) this.append(bytes, from, to);
    else {
      this.moveTo(positions);
      this.appendEscaped(bytes, from, to);
    }
    if (this.offset < 0) this.offset = offset;
  }

  close(): void {
    if (this.offset >= 0 && this.levels > 1) this.repeat(RIGHT_BRACKET, this.levels - 1);
  }

  private moveTo(positions: readonly number[]): void {
    const { levels, positions: last } = this;
    let level = 0;
    if (this.offset < 0) last[0] = 0;
    else {
      while (level < levels - 1 && positions[level] === last[level]) level++;
      this.repeat(RIGHT_BRACKET, levels - 1 - level);
    }
    this.repeat(BAR, positions[level] - last[level]);
    last[level] = positions[level];
    while (++level < levels) {
      this.byte(LEFT_BRACKET);
      this.repeat(BAR, (last[level] = positions[level]));
    }
  }

  private appendEscaped(bytes: Uint8Array, from: number, to: number): void {
    const hasBrackets = this.levels > 1;
    const target = this.reserve(2 * (to - from));
    let { length } = this;
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      const isBracket = hasBrackets && (byte === LEFT_BRACKET || byte === RIGHT_BRACKET);
      if (byte === BAR || byte === BACKSLASH || isBracket) target[length++] = BACKSLASH;
      target[length++] = byte;
    }
    this.length = length;
  }
}

/** An open element of the record that is being filled in. */
class Frame {
  /** Undefined for an element that has no columns. */
  place: PathColumns | undefined = undefined;
  name = '';
  ordinal = 0;
  offset = 0;
  hasChildren = false;
  /** Where its content starts in the markup. */
  markupFrom = 0;
  /** The number of its first blank there. */
  firstBlank = 0;
  childNames: string[] | undefined = undefined;
}

function isScattered(names: readonly string[]): boolean {
  const runs = names.filter((name, at) => name !== names[at - 1]);
  return new Set(runs).size < runs.length;
}

/** Turns each outermost element that it visits into a row of cells. */
export class CellFiller implements ContentVisitor {
  /** Good until the next record starts. */
  readonly cells: readonly Cell[];
  private readonly filled: Cell[] = [];
  private readonly frames: Frame[] = [];
  protected depth = 0;
  /** By place: the parent of its latest element, and how many that parent had before. */
  private readonly lastParents: Float64Array;
  private readonly namesakes: Uint32Array;
  private readonly positions: number[] = [];
  private readonly childPlaces = new MemberCache((place: PathColumns, name) =>
    place.children.get(name.text),
  );
  private readonly attributeColumns = new MemberCache((place: PathColumns, name) =>
    place.attributes.get(name.attributeStep),
  );
  /** The text of an element that has had no child so far. */
  private readonly pending = new ByteBuffer();
  private readonly markup = new MarkupBuffer();
  /** Open elements that have a markup column. */
  private markupUsers = 0;

  constructor(
    private readonly plan: ColumnPlan,
    private readonly onRecord?: (cells: readonly Cell[]) => void,
  ) {
    this.cells = plan.levels.map((levels) => new Cell(levels));
    this.lastParents = new Float64Array(plan.placeCount).fill(-1);
    this.namesakes = new Uint32Array(plan.placeCount);
  }

  start(element: Name, ordinal: number, offset: number): void {
    const name = element.text;
    const place = this.depth === 0 ? this.startRecord(name, offset) : this.startChild(element);
    const frame = (this.frames[this.depth++] ??= new Frame());
    frame.place = place;
    frame.name = name;
    frame.ordinal = ordinal;
    frame.offset = offset;
    frame.hasChildren = false;
    frame.childNames = place && place.orderColumn !== NO_COLUMN ? [] : undefined;
    this.pending.length = 0;
    if (this.markupUsers > 0) this.markup.startElement(name);
    else if (this.markup.length > 0) this.markup.length = this.markup.blanks.length = 0;
    frame.markupFrom = this.markup.length;
    frame.firstBlank = this.markup.blanks.length;
    if (place && place.markupColumn !== NO_COLUMN) this.markupUsers++;
  }

  attribute(name: Name, value: Value): void {
    const { place, offset } = this.frames[this.depth - 1];
    if (this.markup.isInTag) this.markup.attribute(name.attributeStep, value);
    const column = (place && this.attributeColumns.get(place, name)) ?? NO_COLUMN;
    if (column === NO_COLUMN) return;
    value.decode();
    this.put(column, value.bytes, value.from, value.to, offset);
  }

  text(value: Value, isBlank: boolean): void {
    const frame = this.frames[this.depth - 1];
    if (this.markupUsers > 0) {
      this.startContent(frame);
      this.markup.characters(value, isBlank);
    }
    if (frame.hasChildren || !frame.place || frame.place.textColumn === NO_COLUMN) return;
    value.decode();
    this.pending.append(value.bytes, value.from, value.to);
  }

  end(role: TextRole): void {
    const { markup, pending } = this;
    const { place, name, offset, hasChildren, markupFrom, firstBlank, childNames } =
      this.frames[--this.depth];
    if (this.markupUsers > 0) {
      // Layout is left out of a cell, unless it stands within text.
      if (role !== 'none' || !hasChildren) markup.blanks.length = firstBlank;
      if (role === 'none' && !hasChildren) markup.dropContent(markupFrom);
    }
    if (place && place.markupColumn !== NO_COLUMN) {
      this.markupUsers--;
      const bytes = markup.withoutBlanks(markup.isInTag ? markup.length : markupFrom, firstBlank);
      this.put(place.markupColumn, bytes, 0, bytes.length, offset);
    } else if (place && place.textColumn !== NO_COLUMN && !hasChildren) {
      this.put(place.textColumn, pending.bytes, 0, role === 'none' ? 0 : pending.length, offset);
    }
    if (place && childNames && role !== 'mixed' && isScattered(childNames))
      this.putText(place.orderColumn, childNames.join(' '), offset);
    if (this.markupUsers > 0) markup.endElement(name);
    if (this.depth > 0) return;
    for (const cell of this.filled) cell.close();
    this.onRecord?.(this.cells);
  }

  private startRecord(name: string, offset: number): PathColumns {
    for (const cell of this.filled) cell.clear();
    this.filled.length = 0;
    if (this.plan.nameColumn !== NO_COLUMN) this.putText(this.plan.nameColumn, name, offset);
    return this.plan.record;
  }

  private startChild(name: Name): PathColumns | undefined {
    const parent = this.frames[this.depth - 1];
    parent.hasChildren = true;
    parent.childNames?.push(name.text);
    this.startContent(parent);
    const place = parent.place && this.childPlaces.get(parent.place, name);
    if (!place) return undefined;
    const isRepeat = this.lastParents[place.id] === parent.ordinal;
    this.lastParents[place.id] = parent.ordinal;
    // Columns laid out from the first records alone may not have foreseen this repeat.
    if (!place.repeats) return isRepeat ? undefined : place;
    this.namesakes[place.id] = isRepeat ? this.namesakes[place.id] + 1 : 0;
    this.positions[place.levels - 1] = this.namesakes[place.id];
    return place;
  }

  private startContent(frame: Frame): void {
    if (!this.markup.isInTag) return;
    this.markup.closeTag();
    frame.markupFrom = this.markup.length;
  }

  private put(column: number, bytes: Uint8Array, from: number, to: number, offset: number): void {
    const cell = this.cells[column];
    if (cell.offset < 0) this.filled.push(cell);
    cell.add(bytes, from, to, this.positions, offset);
  }

  private putText(column: number, text: string, offset: number): void {
    const bytes = encodeUtf8(text);
    this.put(column, bytes, 0, bytes.length, offset);
  }
}

/** Writes each outermost element as a row of CSV. A part is a run of whole rows. */
export class CsvRows extends CellFiller implements SplittableVisitor<null> {
  constructor(
    plan: ColumnPlan,
    private readonly writer: CsvWriter,
  ) {
    super(plan, (cells) => writer.row(cells));
  }

  startPart(): void {
    this.writer.flush();
  }

  endPart(): null {
    this.writer.flush();
    return null;
  }

  canSplit(): boolean {
    return this.depth === 0;
  }

  append(_result: null, rows: Uint8Array): void {
    this.writer.writtenRows(rows);
  }
}
