import { attributesOf, childrenOf, holdsText, type Shape } from './shape';
import { MAX_COLUMN_DEPTH, MAX_COLUMNS } from './limits';

export interface Column {
  readonly name: string;
  /** `markup` holds mixed content as XML, `order` the names of children, `name` the record's. */
  readonly kind: 'attribute' | 'text' | 'markup' | 'order' | 'name';
  /** Whether a cell may hold several values. */
  readonly isList: boolean;
}

export const NO_COLUMN = -1;

/** The columns that the elements on one path put their values in. */
export interface PathColumns {
  /** From 0 to `placeCount`. */
  readonly id: number;
  /** Repeated elements on the path, this one included. */
  readonly levels: number;
  readonly repeats: boolean;
  readonly attributes: ReadonlyMap<string, number>;
  readonly children: ReadonlyMap<string, PathColumns>;
  readonly textColumn: number;
  readonly markupColumn: number;
  readonly orderColumn: number;
}

/** The columns for records of one shape. */
export class ColumnPlan {
  readonly columns: Column[] = [];
  /** By column: how many repeated elements its values are nested in. */
  readonly levels: number[] = [];
  readonly nameColumn: number;
  readonly record: PathColumns;
  /** False where MAX_COLUMNS has left some out. */
  hasAllColumns = true;
  placeCount = 0;

  constructor(shape: Shape) {
    this.nameColumn = shape.hasManyNames ? this.add('#name', 'name', 0) : NO_COLUMN;
    this.record = this.place(shape, '', 0, 0);
  }

  private place(shape: Shape, path: string, outerLevels: number, depth: number): PathColumns {
    const isRecord = depth === 0;
    const repeats = shape.repeats && !isRecord;
    const levels = outerLevels + (repeats ? 1 : 0);
    const prefix = isRecord ? '' : `${path}/`;
    const isDeepest = depth === MAX_COLUMN_DEPTH && shape.hasChildren;
    // The markup then stands in for children that have no columns.
    const isCutOff = isDeepest || shape.hasUnlistedChildren;
    const isMarkup = shape.isMixed || isCutOff;
    const hasValue = isMarkup || holdsText(shape) || !(shape.hasChildren || shape.hasAttributes);
    const addValue = (): number =>
      hasValue ? this.add(path || '#text', isMarkup ? 'markup' : 'text', levels) : NO_COLUMN;

    let valueColumn = isRecord ? NO_COLUMN : addValue();
    const attributes = new Map<string, number>();
    for (const { key } of attributesOf(shape)) {
      const name = isRecord ? recordAttributeName(shape, key) : prefix + key;
      attributes.set(key, this.add(name, 'attribute', levels));
    }
    if (isRecord) valueColumn = addValue();
    const children = new Map<string, PathColumns>();
    for (const child of isDeepest ? [] : childrenOf(shape))
      children.set(child.key, this.place(child, prefix + child.key, levels, depth + 1));
    const hasOrder = shape.isInterleaved && !isCutOff;
    return {
      id: this.placeCount++,
      levels,
      repeats,
      attributes,
      children,
      textColumn: isMarkup ? NO_COLUMN : valueColumn,
      markupColumn: isMarkup ? valueColumn : NO_COLUMN,
      orderColumn: hasOrder ? this.add(`${prefix}#order`, 'order', levels) : NO_COLUMN,
    };
  }

  private add(name: string, kind: Column['kind'], levels: number): number {
    if (this.columns.length === MAX_COLUMNS) {
      this.hasAllColumns = false;
      return NO_COLUMN;
    }
    this.levels.push(levels);
    return this.columns.push({ name, kind, isList: levels > 0 }) - 1;
  }
}

/** A heading that started with "@" would be a formula to a spreadsheet. */
function recordAttributeName(record: Shape, key: string): string {
  return record.members?.has(key.slice(1)) ? `./${key}` : key.slice(1);
}
