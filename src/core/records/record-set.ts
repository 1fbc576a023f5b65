import { type Job, stage } from '../job';
import type { DocumentReader } from '../content/document-reader';
import type { NodeIndex } from '../index/node-index';
import { DOCUMENT } from '../content/events';
import { Vocabulary } from '../content/names';
import { RowWalker } from '../content/index-source';
import { childrenOf, type Shape } from './shape';
import { Survey } from './survey';
import { chooseRecords, largestRepeated } from './choose-records';

export interface RecordSet {
  readonly path: string;
  /** Rows of the index, in document order. Their memory is shared between threads. */
  readonly rows: Uint32Array;
}

const ROWS_PER_STEP = 1 << 16;

const sharedRows = (count: number): Uint32Array =>
  new Uint32Array(new SharedArrayBuffer(count * Uint32Array.BYTES_PER_ELEMENT));

/** Up to this size, the whole content is read to choose the records, just as a conversion reads it. */
const MAX_SURVEYED_BYTES = 16 << 20;

function* shapeOf(reader: DocumentReader): Job<Shape> {
  const { index, source } = reader;
  if (source.size > MAX_SURVEYED_BYTES) return yield* outline(index);
  const roots: number[] = [];
  for (let row = 1; row < index.count; row = index.subtreeEnd(row))
    if (index.kind(row) === 'element') roots.push(row);
  const survey = new Survey({ measuresContent: true });
  // The walker numbers the elements from 0, and -1 stands for no parent.
  survey.start(DOCUMENT, -2, 0);
  yield* new RowWalker(reader, survey).walkEach(roots);
  survey.end('none', source.size);
  return survey.root;
}

/** The shape as far as the index tells it, which is without attributes, and with layout in its sizes. */
function* outline(index: NodeIndex): Job<Shape> {
  const survey = new Survey();
  const nameOf = new Vocabulary().translator(index.names);
  const open = [0];
  const closeUpTo = (row: number): void => {
    while (open.length > 0 && index.subtreeEnd(open[open.length - 1]) <= row) {
      const closed = open.pop() ?? 0;
      const hasText =
        index.hasTextAtEnd(closed) || (row > closed + 1 && index.hasTextBefore(closed + 1));
      survey.end(hasText ? 'text' : 'none', index.end(closed));
    }
  };
  survey.start(DOCUMENT, 0, 0);
  for (let row = 1; row < index.count; row++) {
    if (row % ROWS_PER_STEP === 0) yield { done: row, total: index.count };
    if (index.kind(row) !== 'element') continue;
    closeUpTo(row);
    survey.start(nameOf(index.nameId(row)), row, index.start(row));
    open.push(row);
  }
  closeUpTo(index.count);
  return survey.root;
}

function* visitPath(
  index: NodeIndex,
  names: readonly string[],
  visit: (row: number) => void,
): Job<void> {
  const ends: number[] = [];
  for (let row = 1, steps = 1; row < index.count; steps++) {
    if (steps % ROWS_PER_STEP === 0) yield { done: row, total: index.count };
    while (ends.length > 0 && ends[ends.length - 1] <= row) ends.pop();
    const matches = index.name(row) === names[ends.length] && index.kind(row) === 'element';
    if (matches && ends.length < names.length - 1) ends.push(index.subtreeEnd(row++));
    else {
      if (matches) visit(row);
      row = index.subtreeEnd(row);
    }
  }
}

/** An element that has others on its path is a record; one that stands alone may hold a list. */
function pathNear(reader: DocumentReader, document: Shape, row: number): readonly string[] {
  const { index } = reader;
  const attributeNames = ({ offset }: Shape): string[] =>
    reader.startTag(index.rowAt(offset)).attributes.map(({ name }) => name);
  const names: string[] = [];
  for (let at = row; at > 0; at = index.parent(at))
    if (index.kind(at) === 'element') names.push(index.name(at));
  if (names.length === 0) return chooseRecords(document, attributeNames)?.names ?? [];
  names.reverse();
  const shape = names.reduce<Shape | undefined>((at, name) => at?.members?.get(name), document);
  if (!shape || shape.repeats) return names;
  const inner = largestRepeated(shape);
  const isList =
    inner && (shape.count === 1 || (inner.names.length === 1 && childrenOf(shape).length === 1));
  return isList ? [...names, ...inner.names] : names;
}

/** The document's own records, or those that the element in row `near` is one of, or holds. */
export function* findRecords(reader: DocumentReader, near = 0): Job<RecordSet> {
  const { index } = reader;
  if (index.count === 0) return { path: '/', rows: sharedRows(0) };
  const names = pathNear(reader, yield* stage(shapeOf(reader), 0, 2), near);
  return yield* stage(recordsOnPath(reader, `/${names.join('/')}`), 1, 2);
}

/** The elements on a path that `findRecords` gave, perhaps for an earlier version of the text. */
export function* recordsOnPath({ index }: DocumentReader, path: string): Job<RecordSet> {
  const names = path.split('/').filter((name) => name !== '');
  let count = 0;
  yield* stage(
    visitPath(index, names, () => count++),
    0,
    2,
  );
  const rows = sharedRows(count);
  count = 0;
  yield* stage(
    visitPath(index, names, (row) => (rows[count++] = row)),
    1,
    2,
  );
  return { path, rows };
}
