import type { ByteSplice } from '../change/change-set';
import { memorySource, readBytes } from '../text/byte-source';
import { finish } from '../job';
import { check, type ScanOptions } from '../scan/check';
import type { DocumentReader } from '../content/document-reader';
import { compareNumbers, compareText, numberIn } from '../text/unicode/value-order';
import { EditError, requireSmall } from './edit';

export interface SortOrder {
  /** Without one, children are sorted by name. */
  readonly attribute?: string;
  readonly descending?: boolean;
}

/** A child element. Its offsets count from the start of its parent's content. */
interface Child {
  readonly from: number;
  readonly to: number;
  readonly key: string | undefined;
}

/** Elements change places, while text and comments stay. Those without the attribute go last. */
export function sortChildren(reader: DocumentReader, row: number, order: SortOrder): ByteSplice[] {
  const { index, source } = reader;
  if (index.kind(row) !== 'element') throw new EditError('Only an element has children to sort.');
  const [from, to] = [reader.startTag(row).end, reader.contentEnd(row)];
  requireSmall(to - from, 'sorted');
  const before = readBytes(source, from, to);
  const asContent: ScanOptions = { fragmentOf: index.dtd };
  if (finish(check(memorySource(before), asContent)).errorCount > 0)
    throw new EditError('This element has errors. Fix them before sorting its children.');

  const children: Child[] = [];
  for (let child = row + 1; child < index.subtreeEnd(row); child = index.subtreeEnd(child)) {
    if (!index.isElement(child)) continue;
    const key =
      order.attribute === undefined
        ? index.name(child)
        : reader.startTag(child).attributes.find(({ name }) => name === order.attribute)?.value;
    children.push({ from: index.start(child) - from, to: index.end(child) - from, key });
  }
  const sorted = children.toSorted(comparison(children, order));

  const insert = new Uint8Array(before.length);
  let [read, written] = [0, 0];
  const copy = (start: number, end: number): void => {
    insert.set(before.subarray(start, end), written);
    written += end - start;
  };
  for (const [position, slot] of children.entries()) {
    copy(read, slot.from);
    copy(sorted[position].from, sorted[position].to);
    read = slot.to;
  }
  copy(read, before.length);
  return insert.every((byte, at) => byte === before[at]) ? [] : [{ from, to, insert }];
}

/** Keys are compared as numbers if all of them are numbers. */
function comparison(
  children: readonly Child[],
  { descending }: SortOrder,
): (first: Child, second: Child) => number {
  const areNumbers = children.every(({ key }) => key === undefined || !Number.isNaN(numberIn(key)));
  return ({ key: left }, { key: right }) => {
    if (left === undefined || right === undefined)
      return Number(left === undefined) - Number(right === undefined);
    const rising = areNumbers
      ? compareNumbers(Number(left), Number(right), left, right)
      : compareText(left, right);
    return descending ? -rising : rising;
  };
}
