import { ChangeSet } from '../../../core/change/change-set';
import { type PieceLayer, layerOf } from '../../../core/change/piece-table';
import { applyInPlace, type TextTool } from '../../../core/edit/text-tools';
import { readBytes } from '../../../core/text/byte-source';
import { EditError } from '../../../core/edit/edit';
import { reformat, type Reformatted } from '../../../core/edit/reformat';
import type { AppliedFixes, RepairScope } from '../../../core/edit/repair';
import { sortChildren, type SortOrder } from '../../../core/edit/sort-children';
import { subtreeDocument } from '../../../core/edit/subtree';
import { UTF_8 } from '../../../core/encoding/encodings';
import { encodeText } from '../../../core/format/encode';
import { stage, type Job } from '../../../core/job';
import { selectSubtree } from '../../../core/records/selection';
import { writeSelection } from '../../../core/records/write-selection';
import type { TreeNode } from '../../../core/index/child-list';
import type { ByteRange } from '../../../core/text/position';
import { decodeUtf8 } from '../../../core/text/unicode/utf8';
import { ByteBuffer } from '../../../core/text/byte-buffer';
import { projectStyleOf } from '../../save/editorconfig';
import type { ResourceFile } from '../../resources/resource';
import { attachInput, type InputDescriptor } from '../../resources/input';
import { isInPlace, Output } from '../../save/output';
import { repairInput } from '../../jobs/repair-input';
import { saveConcern, type SaveConcern } from '../../save/save-concern';
import { saveEdited } from '../../save/writer';
import { Spool, type SpoolDescriptor } from '../../resources/spool';
import { MAX_COPY_MB } from '../../../shared/edits';
import { type EditedFile, unsavedOf, writeRecord, type Written } from '../recovery/recovery-store';
import { attachIndexed, type IndexedRequest } from './indexed';
import { parseOptionsOf, type ParseRequest } from './parse-job';

interface SaveRequest {
  readonly descriptor: InputDescriptor;
  readonly encoding: string | undefined;
}

export function* saveConcernJob(request: SaveRequest): Job<{ concern: SaveConcern | undefined }> {
  return { concern: yield* saveConcern(attachInput(request.descriptor), request.encoding) };
}

export function* saveJob(request: SaveRequest & { readonly path: string }): Job<ResourceFile> {
  const { descriptor, path, encoding } = request;
  return yield* saveEdited(attachInput(descriptor), path, encoding);
}

export function keepJob(request: {
  descriptor: InputDescriptor;
  name: string;
  base: EditedFile | undefined;
  path: string;
  hasWhole: boolean;
}): Job<Written> {
  const { descriptor, name, base, path, hasWhole } = request;
  return writeRecord(path, unsavedOf(name, attachInput(descriptor).source, base), hasWhole);
}

export function* planFixesJob(
  request: ParseRequest & { readonly scope: RepairScope },
): Job<{ layer: PieceLayer; applied: AppliedFixes[]; errorsLeft: number }> {
  const input = attachInput(request.descriptor);
  const options = parseOptionsOf(input, request.settings);
  const { changes, applied, remaining } = yield* repairInput(input, options, request.scope);
  return { layer: layerOf(changes, input.source.size), applied, errorsLeft: remaining.errorCount };
}

export function* reformatJob(
  request: IndexedRequest & {
    added: SpoolDescriptor;
    minify: boolean;
    selection?: ByteRange;
    caret?: number;
  },
): Job<Reformatted> {
  const { input, reader } = attachIndexed(request);
  const scratch = new Spool();
  const project = projectStyleOf(input.path);
  const settings = { ...parseOptionsOf(input, request.settings), project, scratch };
  try {
    return yield* reformat(reader, new Spool(request.added), request, settings);
  } finally {
    scratch.close();
  }
}

export function* sortJob(
  request: IndexedRequest & { row: number; order: SortOrder },
): Job<PieceLayer> {
  yield { done: 0, total: 1 };
  const { reader } = attachIndexed(request);
  const splices = sortChildren(reader, request.row, request.order);
  return layerOf(ChangeSet.of(splices), reader.source.size);
}

export function* textToolJob(
  request: IndexedRequest & ByteRange & { tool: TextTool },
): Job<PieceLayer> {
  const { from, to, tool } = request;
  const { reader } = attachIndexed(request);
  const splices = yield* applyInPlace(reader, { from, to }, tool);
  return layerOf(ChangeSet.of(splices), reader.source.size);
}

export function* exportSubtreeJob(
  request: IndexedRequest & { row: number; path: string },
): Job<true> {
  const { input, reader } = attachIndexed(request);
  const { row, path } = request;
  if (isInPlace(input, { path }))
    throw new EditError('The subtree would replace its own document. Choose another file name.');
  const subtree = yield* stage(subtreeDocument(reader, row), 0, 2);
  const output = new Output(input, { path });
  yield* output.complete(stage(encodeText(subtree, UTF_8, output.write), 1, 2));
  return true;
}

export function* copyNodeJob(
  request: IndexedRequest & { node: TreeNode; as: 'XML' | 'Text' | 'JSON' },
): Job<string> {
  const { reader } = attachIndexed(request);
  const { node, as } = request;
  const { from, to } = reader.spanOf(node);
  if (to - from > MAX_COPY_MB * 1e6)
    throw new EditError(`At most ${MAX_COPY_MB} MB can be copied at once. Export it instead.`);
  const isElement = node.part === 'node' && reader.index.kind(node.row) === 'element';
  if (as === 'XML') {
    if (!isElement) return decodeUtf8(readBytes(reader.source, from, to));
    const subtree = yield* subtreeDocument(reader, node.row, { declaration: false });
    return decodeUtf8(readBytes(subtree, 0, subtree.size));
  }
  if (as === 'Text' || !isElement) {
    const { text } = reader.text(node, MAX_COPY_MB * 1e6);
    return as === 'Text' ? text : JSON.stringify(text);
  }
  const [json, scratch] = [new ByteBuffer(), new Spool()];
  try {
    const selection = yield* selectSubtree(reader, node.row);
    yield* writeSelection(selection, (bytes) => json.append(bytes), scratch, { to: 'json' });
  } finally {
    scratch.close();
  }
  return decodeUtf8(json.bytes, 0, json.length);
}
