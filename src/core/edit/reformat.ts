import { splicedSource } from '../change/change-set';
import { type PieceLayer, rewrittenLayer } from '../change/piece-table';
import type { AppendableSource } from '../text/byte-buffer';
import { type ByteSource, readBytes } from '../text/byte-source';
import { type Job, stage } from '../job';
import { isLineBreak, isSpace } from '../text/characters';
import { type ParseOptions, rereadingOptions } from '../scan/options';
import type { DocumentReader } from '../content/document-reader';
import type { ByteRange } from '../text/position';
import { format, type FormatSettings } from '../format/format';
import { LayoutPlan } from '../format/layout-plan';
import { lineEndOf } from '../format/line-ends';
import { firstContentDifference } from '../format/same-content';
import { styleOf } from '../format/style';
import { EditError } from './edit';
import { layoutDifference } from './layout-difference';
import { childAround } from './tree-edits';

/** Planning for a part, formatting, verifying and comparing. */
const STAGES = 4;
/** White space at either end of a selection is passed over, up to this much. */
const MAX_EDGE_SPACE_BYTES = 4096;

export interface Reformatted {
  /** The change, as a layer for the piece table. Its text is in the added bytes. */
  readonly layer: PieceLayer;
  /** What was left as it is, and whether a signature has become invalid. */
  readonly notes: string[];
}

export interface ReformatRequest {
  readonly minify: boolean;
  readonly selection?: ByteRange;
  readonly caret?: number;
}

/** Siblings that are formatted on their own. */
interface Part extends ByteRange {
  /** The rows of the elements around them, from the root down. */
  readonly ancestors: readonly number[];
}

/** Indents, in its own style, or minifies the document or the whole nodes that `selection` touches. */
export function* reformat(
  reader: DocumentReader,
  added: AppendableSource,
  request: ReformatRequest,
  settings: Pick<FormatSettings, keyof ParseOptions | 'project' | 'scratch'> = {},
): Job<Reformatted> {
  const { source } = reader;
  const { minify, selection } = request;
  const part = selection && siblingsIn(reader, selection);
  const own = { ...settings, inputFaults: undefined, minify, keepStyle: true };
  const options = part ? yield* stage(settingsForPart(reader, part, own), 0, STAGES) : own;
  // A part is formatted inside as many elements as it has ancestors, which gives its indentation.
  const depth = part?.ancestors.length ?? 0;
  const lineEnd = lineEndOf(source);
  const lineStart = part && !minify ? startOfIndentation(source, part.from) : undefined;
  const range = part ? { from: lineStart ?? part.from, to: part.to } : { from: 0, to: source.size };
  const whole = splicedSource(source, [
    { from: 0, to: range.from, insert: `<_>${lineEnd}`.repeat(depth) },
    { from: range.to, to: source.size, insert: `${lineEnd}</_>`.repeat(depth) },
  ]);

  const start = added.size;
  const writing = format(whole, (bytes) => added.append(bytes), options);
  const { findings, notes } = yield* stage(writing, 1, STAGES);
  if (findings.stoppedEarly)
    throw new EditError('Nothing was changed: the document cannot be read to its end.');
  const output = splicedSource(added, [{ from: 0, to: start, insert: '' }]);
  if ((yield* stage(firstContentDifference(whole, output, options), 2, STAGES)) !== undefined)
    throw new EditError('Nothing was changed: more than the layout would have differed.');

  const inner = withoutWrappers(output, depth);
  const from = lineStart === undefined ? inner.from : startOfIndentation(output, inner.from);
  const after = { from: start + (from ?? inner.from), to: start + inner.to };
  const comparing = layoutDifference(source, range, added, after, request.caret);
  return {
    layer: rewrittenLayer(source.size, range, after, yield* stage(comparing, 3, STAGES)),
    notes: notes.map(({ message }) => message),
  };
}

/** Undefined where the selection takes in the root element. */
function siblingsIn(reader: DocumentReader, selection: ByteRange): Part | undefined {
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

  const ancestors: number[] = [];
  for (let row = parent; row > 0; row = index.parent(row)) ancestors.push(row);
  const [firstChild, lastChild] = [first, end].map((row) => childAround(reader, parent, row));
  return {
    from: index.start(firstChild),
    to: index.end(lastChild),
    ancestors: ancestors.reverse(),
  };
}

/** Plans the whole document, which alone tells its style and whether the part stands in text. */
function* settingsForPart<Settings extends FormatSettings>(
  { source, index }: DocumentReader,
  { ancestors }: Part,
  settings: Settings,
): Job<Settings> {
  const plan = new LayoutPlan(
    true,
    ancestors.map((row) => index.start(row)),
  );
  yield* plan.make(source, rereadingOptions(settings));
  const holder = ancestors.findLast((row) => plan.isWholeAt(index.start(row)));
  if (holder !== undefined) {
    const reason = `white space inside <${index.name(holder)}> is part of its content`;
    throw new EditError(`Nothing was changed: ${reason}.`);
  }
  const style = styleOf(source, plan, settings);
  return { ...settings, fragmentOf: index.dtd, vocabularies: plan.vocabularies, style };
}

/** Where the line starts, if nothing but indentation stands before `offset` in it. */
function startOfIndentation(source: ByteSource, offset: number): number | undefined {
  const before = readBytes(source, Math.max(0, offset - MAX_EDGE_SPACE_BYTES), offset);
  const last = before.findLastIndex((byte) => isLineBreak(byte) || !isSpace(byte));
  return last >= 0 && isLineBreak(before[last]) ? offset - before.length + last + 1 : undefined;
}

/** The formatted part within the elements that were put around it. */
function withoutWrappers(output: ByteSource, depth: number): ByteRange {
  if (depth === 0) return { from: 0, to: output.size };
  // Each wrapper's line has its tag, a line end, and up to sixteen spaces for each level.
  const room = (depth + 1) * (16 * Math.min(depth, 1000) + 8);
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
