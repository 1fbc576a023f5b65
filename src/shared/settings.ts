import * as v from 'valibot';
import { DEFAULT_LIMITS } from '../core/scan/options';

const positive = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const encodingName = v.pipe(v.string(), v.nonEmpty(), v.maxLength(40));

export const MAX_INDENT = 16;

const layoutEntries = {
  style: v.picklist(['keep', 'spaces', 'tab', 'minify']),
  spaces: v.pipe(positive, v.maxValue(MAX_INDENT)),
};

export const settingsSchema = v.strictObject({
  theme: v.picklist(['system', 'light', 'dark']),
  limits: v.strictObject({
    maxDepth: positive,
    maxNameLength: positive,
    maxEntityExpansion: positive,
    maxDiagnostics: positive,
  }),
  /** The indentation last exported with. */
  layout: v.strictObject(layoutEntries),
});

export const readOptionsSchema = v.strictObject({
  /** Overrides detection. */
  encoding: v.optional(encodingName),
  microxml: v.boolean(),
  externalEntities: v.boolean(),
});

/** A missing encoding or line end keeps the document's own. */
export const exportOptionsSchema = v.strictObject({
  ...layoutEntries,
  encoding: v.optional(encodingName),
  eol: v.optional(v.picklist(['lf', 'crlf'])),
  preserve: v.array(v.string()),
});

const share = v.pipe(v.number(), v.minValue(0), v.maxValue(100));

/** Which panes show, and how large: sizes are percentages of the window. */
export const panesSchema = v.object({
  view: v.picklist(['source', 'table', 'structure', 'tokens']),
  panel: v.picklist(['problems', 'results', 'textTools']),
  panelChoice: v.optional(v.boolean()),
  isDetailsOpen: v.boolean(),
  treeSize: share,
  detailsSize: share,
  panelSize: share,
});

export type Panes = v.InferOutput<typeof panesSchema>;
export type Settings = v.InferOutput<typeof settingsSchema>;
export type ReadChoices = v.InferOutput<typeof readOptionsSchema>;
export type ExportChoices = v.InferOutput<typeof exportOptionsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  limits: DEFAULT_LIMITS,
  layout: { style: 'keep', spaces: 2 },
};

export const DEFAULT_READ_OPTIONS: ReadChoices = { microxml: false, externalEntities: false };
