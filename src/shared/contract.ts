/** Every message between the window and the main process. Main checks arguments with these schemas. */
import * as v from 'valibot';
import type { Position } from '../core/diagnostics/diagnostic';
import { MAX_COLUMNS } from '../core/records/limits';
import type { CharacterInfo } from '../core/api/inspect-characters';
import type { ElementNames, Language } from '../core/view/completion';
import { COMMAND_IDS, type CommandId } from './commands';
import { EDIT_SCHEMAS, type EditAnswers } from './edits';
import {
  arrangementSchema,
  conversionSchema,
  count,
  findQuerySchema,
  MAX_INSPECTED_LENGTH,
  MAX_PAGE_COLUMNS,
  type PastSearch,
  pastSearchSchema,
  resultChoiceSchema,
  TASK_NAMES,
} from './queries';
import type {
  CellPlace,
  ResultRow,
  ShownText,
  StructureOverview,
  StructureRow,
  TableColumn,
  TableLine,
} from './query-views';
import { exportOptionsSchema, panesSchema, readOptionsSchema, settingsSchema } from './settings';
import type {
  Batch,
  ByteRange,
  Details,
  ExportOutcome,
  ListRows,
  Page,
  Preferences,
  ProblemFocus,
  SourcePage,
  Startup,
  TreeFocus,
} from './views';

const MAX_PAGE_ROWS = 500;

const nothing = v.strictObject({});
const node = v.strictObject({ row: count, part: v.picklist(['node', 'textBefore', 'textAtEnd']) });
const commandIds = v.array(v.picklist(COMMAND_IDS));
const id = count;
const range = v.strictObject({ id, first: count, count: v.pipe(count, v.maxValue(MAX_PAGE_ROWS)) });
const columns = (most: number): v.GenericSchema<{ first: number; count: number }> =>
  v.strictObject({ first: count, count: v.pipe(count, v.maxValue(most)) });
const control = v.strictObject({ id, action: v.picklist(['pause', 'resume', 'cancel']) });

export const REQUEST_SCHEMAS = {
  ...EDIT_SCHEMAS,

  'app.start': nothing,
  'app.batchShown': nothing,
  'app.setMenu': v.strictObject({ disabled: commandIds, checked: commandIds }),
  'app.contextMenu': v.strictObject({
    commands: commandIds,
    disabled: commandIds,
    withClipboard: v.boolean(),
  }),
  // Whether a field holds a value that is not applied yet.
  'app.setTyping': v.strictObject({ id, isTyping: v.boolean() }),
  // The answer to `closing`.
  'app.close': nothing,
  'app.setSettings': settingsSchema,
  'app.setPanes': v.strictObject({ panes: panesSchema, activeId: v.optional(id) }),
  'app.zoom': v.strictObject({ steps: v.picklist([-1, 0, 1]) }),
  'app.clearRecent': nothing,
  'app.copy': v.strictObject({ text: v.string() }),
  'app.inspect': v.strictObject({
    text: v.pipe(v.string(), v.maxLength(MAX_INSPECTED_LENGTH)),
    onlyMarked: v.boolean(),
  }),

  'open.dialog': nothing,
  'open.clipboard': nothing,
  'open.recent': v.strictObject({ path: v.string() }),
  'open.sample': v.strictObject({ name: v.string() }),

  'document.close': v.strictObject({ id }),
  'document.reload': v.strictObject({
    id,
    options: readOptionsSchema,
    discard: v.optional(v.boolean()),
  }),
  'document.control': control,
  'document.details': v.strictObject({ id, node }),

  'tree.page': range,
  'tree.act': v.strictObject({
    id,
    index: count,
    action: v.picklist(['select', 'toggle', 'in', 'out', 'collapseAll']),
  }),
  'tree.fold': v.strictObject({ ...range.entries, index: count, cursor: v.optional(count) }),
  // Offsets are in the version that was last checked, unless another is named.
  'tree.reveal': v.strictObject({ id, offset: count, version: v.optional(count) }),
  'tree.visit': v.strictObject({ id, offset: count, count: range.entries.count }),
  'tree.child': v.strictObject({ id, parent: count, position: count }),

  'tokens.page': range,
  'tokens.get': v.strictObject({ id, index: count }),
  'tokens.find': v.strictObject({ id, offset: count }),

  'problems.page': range,
  'problems.act': v.strictObject({
    id,
    index: count,
    action: v.picklist(['select', 'toggle', 'in', 'out']),
  }),
  'problems.step': v.strictObject({
    id,
    offset: v.optional(count),
    current: v.optional(count),
    version: v.optional(count),
    direction: v.picklist([1, -1]),
  }),

  'source.page': v.strictObject({ id, around: count }),
  'source.copy': v.strictObject({ id, from: count, to: count }),
  'source.text': v.strictObject({ id, from: count, to: count }),
  'source.locate': v.strictObject({
    id,
    place: v.union([
      v.strictObject({ offset: count }),
      // Without a column, the line's first character that is not blank.
      v.strictObject({ line: count, column: v.optional(count) }),
    ]),
  }),

  'export.preview': v.strictObject({ id, options: exportOptionsSchema }),
  'export.run': v.strictObject({ id, options: exportOptionsSchema }),
  'work.control': control,
  'convert.preview': v.strictObject({ id, conversion: conversionSchema }),
  'convert.run': v.strictObject({ id, conversion: conversionSchema }),

  'task.cancel': v.strictObject({ id, tasks: v.array(v.picklist(TASK_NAMES)) }),

  'find.start': v.strictObject({ id, query: findQuerySchema }),
  'find.page': range,
  'find.get': v.strictObject({ id, index: count }),
  'find.nearest': v.strictObject({ id, offset: count, direction: v.picklist([1, -1]) }),
  'find.read': v.strictObject({ id, index: count }),
  'find.copy': v.strictObject({ id, choice: resultChoiceSchema }),
  'find.export': v.strictObject({ id, choice: resultChoiceSchema }),
  'find.language': nothing,
  'find.names': v.strictObject({ id }),

  'history.list': nothing,
  'history.add': pastSearchSchema,
  'history.clear': nothing,

  'table.show': v.strictObject({ id, near: count }),
  'table.showAgain': v.strictObject({ id }),
  'table.arrange': v.strictObject({ id, arrangement: arrangementSchema }),
  'table.columns': v.strictObject({ id }),
  'table.page': v.strictObject({ ...range.entries, columns: columns(MAX_PAGE_COLUMNS) }),
  'table.cellAt': v.strictObject({ id, offset: count }),
  'table.spanOf': v.strictObject({ id, index: count, column: count }),
  'table.copy': v.strictObject({
    id,
    first: count,
    count,
    columns: columns(MAX_COLUMNS),
    header: v.boolean(),
  }),

  'structure.summarize': v.strictObject({ id }),
  'structure.page': range,
  'structure.get': v.strictObject({ id, index: count }),

  // For `file` and `choose`, main asks the user for the path.
  'schema.use': v.strictObject({
    id,
    use: v.picklist(['named', 'beside', 'file', 'none', 'same']),
  }),
  'schema.catalog': v.strictObject({ id, action: v.picklist(['choose', 'clear']) }),
};

/** Requests that are missing here have no answer. */
interface Answers extends EditAnswers {
  'app.start': Startup;
  /** Each of these gives the id of the document that comes to the front. */
  'open.dialog': number;
  'open.clipboard': number;
  'open.recent': number;
  'open.sample': number;
  'app.inspect': CharacterInfo[];
  'document.details': Details;
  'tree.page': Page<ListRows['tree']>;
  'tree.act': TreeFocus;
  /** `cursor` is the selected node's new line, unless that is now hidden. */
  'tree.fold': { page: Page<ListRows['tree']>; cursor: number | undefined };
  'tree.reveal': TreeFocus;
  /** As `tree.reveal`, with the details and `count` rows around the node, so that one frame shows all. */
  'tree.visit': { focus: TreeFocus; page: Page<ListRows['tree']>; details: Details | undefined };
  'tree.child': TreeFocus;
  'tokens.page': Page<ListRows['tokens']>;
  'tokens.get': ListRows['tokens'];
  'tokens.find': number;
  'problems.page': Page<ListRows['problems']>;
  'problems.act': ProblemFocus;
  'problems.step': ProblemFocus;
  'source.page': SourcePage;
  'source.copy': boolean;
  'source.text': string;
  'source.locate': Position;
  'export.preview': string;
  'export.run': ExportOutcome;
  'convert.preview': string;
  'convert.run': ExportOutcome;
  /** The search's revision. */
  'find.start': number;
  'find.page': Page<ResultRow>;
  'find.get': ResultRow;
  /** Undefined unless the results are places in the document's order. */
  'find.nearest': number;
  'find.read': ShownText;
  /** How many results were copied. */
  'find.copy': number;
  'find.export': ExportOutcome;
  'find.language': Language;
  'find.names': ElementNames[];
  'history.list': PastSearch[];
  'history.add': PastSearch[];
  'table.columns': TableColumn[];
  'table.page': Page<TableLine>;
  'table.cellAt': CellPlace;
  'table.spanOf': ByteRange;
  'table.copy': boolean;
  'structure.summarize': StructureOverview;
  'structure.page': Page<StructureRow>;
  'structure.get': StructureRow;
}

/** What main sends unasked. */
export interface Events {
  /** The next one is held back until `app.batchShown`. */
  batch: Batch;
  activate: number;
  /** The window is to close, and has unsaved edits to ask about first. */
  closing: true;
  /** A document's tab is to go, since another has been saved in its place. */
  closed: number;
  /** The system is shutting down, so a value that is being typed must be applied now. */
  commitField: true;
  command: CommandId;
  preferences: Preferences;
}

export type RequestName = keyof typeof REQUEST_SCHEMAS;
export type Arguments<Name extends RequestName> = v.InferOutput<(typeof REQUEST_SCHEMAS)[Name]>;
/** Undefined where there is nothing to give: the document is closed, or its bytes have changed. */
export type Answer<Name extends RequestName> = Name extends keyof Answers
  ? Answers[Name] | undefined
  : unknown;
export type Reply<Value> = { readonly value: Value } | { readonly failure: string };
export type JobAction = Arguments<'document.control'>['action'];
export type TreeAction = Arguments<'tree.act'>['action'];
export type ProblemAction = Arguments<'problems.act'>['action'];
export type Destination = Arguments<'source.locate'>['place'];

/** Paths travel on a channel of their own, which only the preload script can name. */
export const droppedPathsSchema = v.array(v.pipe(v.string(), v.nonEmpty()));

/** `window.xylem`. `DroppedFile` is the DOM's `File`, which main knows nothing of. */
export interface Bridge<DroppedFile> {
  request<Name extends RequestName>(
    name: Name,
    input: Arguments<Name>,
  ): Promise<Reply<Answer<Name>>>;
  on<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): void;
  /** Returns how many of the files were on disk. */
  openDropped(files: readonly DroppedFile[]): number;
}
