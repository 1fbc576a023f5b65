import { encodeUtf8 } from '../text/unicode/utf8';
import { ByteBuffer } from '../text/byte-buffer';
import type { ContentVisitor, TextRole } from '../content/events';
import type { Name } from '../content/names';
import type { Value } from '../content/text';
import type { SplittableVisitor } from '../content/parts';
import { Cell } from './cell';
import type { CsvWriter } from './csv-writer';
import { type ColumnPlan, NO_COLUMN, type Place } from './columns';
import { MarkupBuffer } from './markup-buffer';

class Frame {
  /** Undefined for an element that has no columns. */
  place: Place | undefined = undefined;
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

  start({ text: name }: Name, ordinal: number, offset: number): void {
    const place = this.depth === 0 ? this.startRecord(name, offset) : this.startChild(name);
    const frame = (this.frames[this.depth++] ??= new Frame());
    frame.place = place;
    frame.name = name;
    frame.ordinal = ordinal;
    frame.offset = offset;
    frame.hasChildren = false;
    frame.childNames = place && place.orderColumn !== NO_COLUMN ? [] : undefined;
    this.pending.length = 0;
    if (this.markupUsers === 0) this.markup.length = this.markup.blanks.length = 0;
    else this.markup.startElement(name);
    frame.markupFrom = this.markup.length;
    frame.firstBlank = this.markup.blanks.length;
    if (place && place.markupColumn !== NO_COLUMN) this.markupUsers++;
  }

  attribute({ attributeStep: key }: Name, value: Value): void {
    const { place, offset } = this.frames[this.depth - 1];
    if (this.markup.isInTag) this.markup.attribute(key, value);
    const column = place?.attributes.get(key) ?? NO_COLUMN;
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

  private startRecord(name: string, offset: number): Place {
    for (const cell of this.filled) cell.clear();
    this.filled.length = 0;
    if (this.plan.nameColumn !== NO_COLUMN) this.putText(this.plan.nameColumn, name, offset);
    return this.plan.record;
  }

  private startChild(name: string): Place | undefined {
    const parent = this.frames[this.depth - 1];
    parent.hasChildren = true;
    parent.childNames?.push(name);
    this.startContent(parent);
    const place = parent.place?.children.get(name);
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
