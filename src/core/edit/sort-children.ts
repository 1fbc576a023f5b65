import type { ByteSplice } from '../change/change-set';
import { readBytes } from '../text/byte-source';
import type { XmlElement } from '../api/dom/element';
import { parseFragment } from '../api/dom/parse';
import type { DocumentReader } from '../content/document-reader';
import { compareNumbers, compareText, numberIn } from '../text/unicode/value-order';
import { EditError, requireSmall } from './edit';

export interface SortOrder {
  /** Without one, children are sorted by name. */
  readonly attribute?: string;
  readonly descending?: boolean;
}

/** Elements change places, while text and comments stay. Those without the attribute go last. */
export function sortChildren(reader: DocumentReader, row: number, order: SortOrder): ByteSplice[] {
  const { index, source } = reader;
  if (index.kind(row) !== 'element') throw new EditError('Only an element has children to sort.');
  const [from, to] = [reader.startTag(row).end, reader.contentEnd(row)];
  requireSmall(to - from, 'sorted');
  const before = readBytes(source, from, to);
  const namespaces = Object.fromEntries(reader.namespaces(row));
  const content = parseFragment(before, { dtd: index.dtd, namespaces });
  if (content.findings.errorCount > 0)
    throw new EditError('This element has errors. Fix them before sorting its children.');

  const { attribute, descending } = order;
  const keys = new Map<XmlElement, string | undefined>();
  for (const child of content.elements())
    keys.set(child, attribute === undefined ? child.name : child.attributes.get(attribute));
  const areNumbers = [...keys.values()].every(
    (key) => key === undefined || !Number.isNaN(numberIn(key)),
  );
  content.sortElements((first, second) => {
    const [left, right] = [keys.get(first), keys.get(second)];
    if (left === undefined || right === undefined)
      return Number(left === undefined) - Number(right === undefined);
    const rising = areNumbers
      ? compareNumbers(Number(left), Number(right), left, right)
      : compareText(left, right);
    return descending ? -rising : rising;
  });
  const insert = content.toBytes();
  return insert.every((byte, at) => byte === before[at]) ? [] : [{ from, to, insert }];
}
