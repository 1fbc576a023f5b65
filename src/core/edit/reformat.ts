import type { AppendableSource } from '../collections/byte-buffer';
import { type ByteSource, readBytes } from '../collections/byte-source';
import { type Job, stage } from '../job';
import { isSpace } from '../parse/characters';
import type { ParseOptions } from '../parse/options';
import type { DocumentReader, Range } from '../tree/document-reader';
import { NO_ROW } from '../tree/node-index';
import { format, type FormatOptions } from '../write/format';
import { lineEndOf } from '../write/line-ends';
import { firstContentDifference } from '../write/same-content';
import { type Edit, EditError } from './edit';
import { layoutDifference } from './layout-difference';
import { splicedSource } from './spliced-source';
import { childAround, indentOfDocument } from './tree-edits';
import { textBetween } from './value-edits';

/** Formatting, verifying and comparing. */
const STAGES = 3;
/** White space at either end of a selection is passed over, up to this much. */
const MAX_EDGE_SPACE_BYTES = 4096;

export interface Reformatted {
  /** They point into the added bytes. */
  readonly edits: Edit[];
  /** Where stray text kept a large element from being indented. */
  readonly notes: string[];
}

/** Indents or minifies the document, or the whole nodes that `selection` reaches into. */
export function* reformat(
  reader: DocumentReader,
  added: AppendableSource,
  request: { readonly minify: boolean; readonly selection?: Range; readonly caret?: number },
  parse: ParseOptions = {},
): Job<Reformatted> {
  const { source, index } = reader;
  const part = request.selection && siblingsIn(reader, request.selection);
  // A part is formatted inside as many elements as it has ancestors, which gives its indentation.
  const depth = part?.depth ?? 0;
  const lineEnd = lineEndOf(source);
  const whole = part
    ? splicedSource(source, [
        { from: 0, to: part.from, insert: `<_>${lineEnd}`.repeat(depth) },
        { from: part.to, to: source.size, insert: `${lineEnd}</_>`.repeat(depth) },
      ])
    : source;
  const options: FormatOptions & ParseOptions = {
    ...parse,
    ...(part && { fragmentOf: index.dtd }),
    inputFaults: undefined,
    minify: request.minify,
    indent: indentOfDocument(reader),
  };

  const start = added.size;
  const writing = format(whole, (bytes) => added.append(bytes), options);
  const { findings, notes } = yield* stage(writing, 0, STAGES);
  if (findings.stoppedEarly)
    throw new EditError('Nothing was changed: the document cannot be read to its end.');
  const output = splicedSource(added, [{ from: 0, to: start, insert: '' }]);
  if ((yield* stage(firstContentDifference(whole, output, options), 1, STAGES)) !== undefined)
    throw new EditError('Nothing was changed: more than the layout would have differed.');

  const inner = withoutWrappers(output, depth);
  const after = { from: start + inner.from, to: start + inner.to };
  const comparing = layoutDifference(
    source,
    part ?? { from: 0, to: source.size },
    added,
    after,
    request.caret,
  );
  return {
    edits: yield* stage(comparing, 2, STAGES),
    notes: notes.map(({ message }) => message),
  };
}

/** Undefined where the selection takes in the root element. */
function siblingsIn(
  reader: DocumentReader,
  selection: Range,
): (Range & { depth: number }) | undefined {
  const { index, source } = reader;
  const head = readBytes(
    source,
    selection.from,
    Math.min(selection.to, selection.from + MAX_EDGE_SPACE_BYTES),
  );
  const tail = readBytes(
    source,
    Math.max(selection.from, selection.to - MAX_EDGE_SPACE_BYTES),
    selection.to,
  );
  const isInk = (byte: number): boolean => !isSpace(byte);
  const from = selection.from + Math.max(0, head.findIndex(isInk));
  const last = Math.max(from, selection.to - tail.length + tail.findLastIndex(isInk));
  let [first, end] = [index.rowAt(from), index.rowAt(last)];
  let parent = first;
  while (parent > 0 && (end < parent || end >= index.subtreeEnd(parent)))
    parent = index.parent(parent);
  if (parent === first || parent === end) {
    first = end = parent;
    parent = index.parent(parent);
  }
  if (parent <= 0) return undefined;

  let depth = 0;
  for (let row = parent; row > 0; row = index.parent(row), depth++) {
    if (!spaceIsContent(reader, row)) continue;
    const reason = `white space inside <${index.name(row)}> is part of its content`;
    throw new EditError(`Nothing was changed: ${reason}.`);
  }
  const [firstChild, lastChild] = [first, end].map((row) => childAround(reader, parent, row));
  return { from: index.start(firstChild), to: index.end(lastChild), depth };
}

function spaceIsContent(reader: DocumentReader, row: number): boolean {
  const { index } = reader;
  const { attributes, end } = reader.startTag(row);
  if (attributes.some(({ name, value }) => name === 'xml:space' && value === 'preserve'))
    return true;
  const isPadded = index.start(row + 1) > end;
  for (let child = row + 1, reached = end; child !== NO_ROW; child = index.nextSibling(child)) {
    const start = index.start(child);
    if (index.hasTextBefore(child)) return true;
    if (!isPadded && start > reached && !/[\r\n]/.test(textBetween(reader, reached, start)))
      return true;
    reached = index.end(child);
  }
  return index.hasTextAtEnd(row);
}

/** The formatted part within the elements that were put around it. */
function withoutWrappers(output: ByteSource, depth: number): Range {
  if (depth === 0) return { from: 0, to: output.size };
  // Each wrapper's line has its tag, a line end, and up to eight spaces for each level.
  const room = (depth + 1) * (8 * Math.min(depth, 1000) + 8);
  const head = readBytes(output, 0, room);
  const tailStart = Math.max(0, output.size - room);
  const tail = readBytes(output, tailStart, output.size);
  let [from, to] = [0, tail.length];
  for (let level = 0; level <= depth; level++) {
    while (isSpace(head[from])) from++;
    while (isSpace(tail[to - 1])) to--;
    if (level === depth) break;
    from += '<_>'.length;
    to -= '</_>'.length;
  }
  return { from, to: tailStart + to };
}
