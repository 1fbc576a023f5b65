/** What the window can ask of a document's text, and what it is told. */
import * as v from 'valibot';
import { CODES, type DiagnosticCode } from '../core/diagnostics/codes';
import type { AppliedFixes } from '../core/edit/repair';
import { count } from './queries';

export const MAX_COPY_MB = 50;
export const UTF8_BOM_BYTES = 3;

const id = count;
/** Each change of the text makes a new version. An offset means something only with its version. */
const version = count;
const code = v.picklist(Object.keys(CODES) as DiagnosticCode[]);
const name = v.string();
const span = { from: count, to: count };
/** A node, by where it starts. */
const target = v.strictObject({ version, offset: count, isText: v.boolean() });

const nodeActionSchema = v.variant('type', [
  v.strictObject({ type: v.literal('setAttribute'), name, value: v.string() }),
  v.strictObject({ type: v.literal('setText'), text: v.string() }),
  v.strictObject({ type: v.picklist(['removeAttribute', 'rename']), name }),
  v.strictObject({ type: v.picklist(['delete', 'duplicate', 'moveUp', 'moveDown']) }),
  v.strictObject({
    type: v.literal('insert'),
    name,
    where: v.picklist(['before', 'after', 'inside']),
  }),
  v.strictObject({ type: v.literal('sort'), attribute: v.optional(name), descending: v.boolean() }),
]);

const textToolSchema = v.variant('type', [
  v.strictObject({
    type: v.literal('escape'),
    attribute: v.boolean(),
    cdata: v.boolean(),
    ascii: v.boolean(),
  }),
  v.strictObject({ type: v.literal('unescape'), html: v.boolean() }),
  v.strictObject({
    type: v.picklist(['upper', 'lower', 'title', 'fold', 'nfc', 'nfd', 'nfkc', 'nfkd']),
    locale: v.optional(v.string()),
  }),
]);

/** The user's answers to what earlier attempts asked. */
const consentSchema = v.strictObject({
  overwrite: v.optional(v.boolean()),
  references: v.optional(v.boolean()),
  inexact: v.optional(v.boolean()),
  /** Save As goes to the path that was chosen before, although another tab has unsaved text for it. */
  replaceTab: v.optional(v.boolean()),
  encoding: v.optional(v.picklist(['own', 'declared', 'UTF-8'])),
});

export const EDIT_SCHEMAS = {
  'edit.type': v.strictObject({
    id,
    revision: count,
    version,
    ...span,
    insert: v.string(),
    /** A cut is a step of its own. */
    kind: v.picklist(['typing', 'composing', 'Cut']),
  }),
  'edit.paste': v.strictObject({ id, revision: count, version, ...span, text: v.string() }),
  'edit.textTool': v.strictObject({ id, version, ...span, tool: textToolSchema }),
  'edit.history': v.strictObject({ id, step: v.picklist(['undo', 'redo']) }),
  'edit.present': v.strictObject({ id, version, ...span }),
  'edit.version': v.strictObject({ id }),
  'edit.unsaved': v.strictObject({ id }),
  'edit.listEdits': v.strictObject({ id }),
  'edit.whenChecked': v.strictObject({ id }),
  'edit.node': v.strictObject({ id, target, action: nodeActionSchema }),
  'edit.fix': v.strictObject({ id, version, offset: count, code }),
  'edit.planFixes': v.strictObject({ id, only: v.optional(code), withoutGuesses: v.boolean() }),
  'edit.applyFixes': v.strictObject({ id }),
  'edit.dropFixes': v.strictObject({ id }),
  'edit.reformat': v.strictObject({
    id,
    minify: v.boolean(),
    caret: v.optional(count),
    selection: v.optional(v.strictObject(span)),
  }),
  'edit.copy': v.strictObject({ id, target, as: v.picklist(['XML', 'Text', 'JSON']) }),
  'edit.exportSubtree': v.strictObject({ id, target }),
  'edit.openEmbedded': v.strictObject({ id, target, attribute: v.optional(name) }),
  'edit.save': v.strictObject({ id, asNew: v.boolean(), consent: consentSchema }),
  'edit.recover': v.strictObject({ action: v.picklist(['restore', 'discard']) }),
};

export type Target = v.InferOutput<typeof target>;
export type NodeAction = v.InferOutput<typeof nodeActionSchema>;
export type TextToolChoice = v.InferOutput<typeof textToolSchema>;
export type SaveConsent = v.InferOutput<typeof consentSchema>;

export interface EditStatus {
  readonly version: number;
  /** The version that the tree, the problems and all other lists describe. */
  readonly checkedVersion: number;
  /** Rises whenever those lists are made anew. */
  readonly checkCount: number;
  /** From 0 to 1, while they are behind the text. */
  readonly checking: number | undefined;
  /** The part of the present text that can be shown. It starts after any byte order mark. */
  readonly start: number;
  readonly end: number;
  readonly canEdit: boolean;
  readonly isModified: boolean;
  readonly isSigned: boolean;
  /** The edits could not be put aside for after a crash. */
  readonly isUnprotected: boolean;
}

export interface EditResult {
  readonly version: number;
  /** Where the change is, in that version. */
  readonly offset?: number;
  readonly notes?: readonly string[];
}

export interface FixPlan {
  readonly causes: readonly AppliedFixes[];
  readonly errorsLeft: number;
}

export type SaveObstacle =
  | { readonly outcome: 'conflict' }
  | { readonly outcome: 'lost' }
  | { readonly outcome: 'open-elsewhere'; readonly name: string }
  | {
      readonly outcome: 'unencodable';
      readonly encoding: string;
      readonly character: string;
      readonly line: number;
      readonly takesReferences: boolean;
    }
  | {
      readonly outcome: 'inexact';
      readonly encoding: string;
      readonly line: number;
      readonly isInvalid: boolean;
    }
  | {
      readonly outcome: 'mislabelled';
      readonly encoding: string;
      readonly label: string;
      readonly isKnown: boolean;
    };

export type SaveResult =
  SaveObstacle | { readonly outcome: 'saved' } | { readonly outcome: 'dismissed' };

export interface EditAnswers {
  'edit.paste': Required<Pick<EditResult, 'version' | 'offset'>>;
  'edit.textTool': EditResult;
  'edit.history': EditResult;
  'edit.present': { readonly version: number; readonly from: number; readonly to: number };
  'edit.version': number;
  /** What closing the tab would lose: edits, or a file that is no longer on disk. */
  'edit.unsaved': 'edits' | 'file';
  'edit.node': EditResult;
  'edit.fix': EditResult;
  'edit.planFixes': FixPlan;
  'edit.applyFixes': EditResult;
  'edit.reformat': EditResult;
  'edit.copy': boolean;
  /** The name of the file that was written. */
  'edit.exportSubtree': string;
  'edit.save': SaveResult;
  /** What the user should know about the documents that came back. */
  'edit.recover': string[];
}
