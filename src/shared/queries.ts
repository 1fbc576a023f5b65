/** What the window can ask of a document that has been read. */
import * as v from 'valibot';

export const MAX_PATTERN_LENGTH = 10_000;
/** Later matches are only counted. */
export const MAX_LISTED_MATCHES = 100_000;
/** Of a result that is read in the window. A copy or an export has all of it. */
export const MAX_SHOWN_LENGTH = 1_000_000;
export const MAX_LISTED_CHARACTERS = 500;
export const MAX_INSPECTED_LENGTH = 100_000;
export const MAX_PAGE_COLUMNS = 200;
export const PREVIEW_BYTES = 6000;

export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const MODES = ['text', 'regex', 'xpath'] as const;
const pattern = v.pipe(v.string(), v.maxLength(MAX_PATTERN_LENGTH));

export const findQuerySchema = v.strictObject({
  pattern,
  mode: v.picklist(MODES),
  within: v.array(v.picklist(['names', 'attributes', 'text'])),
  ignoreCase: v.boolean(),
  ignoreAccents: v.boolean(),
  ignoreNormalForm: v.boolean(),
  strict: v.boolean(),
  xpath: v.optional(v.picklist(['1.0', '3.1'])),
});

export const pastSearchSchema = v.object({
  pattern,
  choice: v.picklist(['auto', ...MODES]),
  version: v.picklist(['auto', '1.0', '3.1']),
});

/** Which of an XPath's results to copy or export, and how. */
export const resultChoiceSchema = v.strictObject({
  /** Of the search that the user sees. */
  revision: count,
  /** Without them, all results, whether listed or not. */
  indexes: v.optional(v.pipe(v.array(count), v.maxLength(MAX_LISTED_MATCHES))),
  format: v.picklist(['text', 'xml', 'json', 'csv']),
});

/** Columns go by name, since their numbers change when late ones are found. */
export const arrangementSchema = v.strictObject({
  sort: v.optional(v.strictObject({ column: v.string(), descending: v.boolean() })),
  /** One without a column looks at all of them. */
  filters: v.array(v.strictObject({ column: v.optional(v.string()), text: v.string() })),
});

export const conversionSchema = v.strictObject({
  to: v.picklist(['csv', 'ndjson', 'json']),
  /** The table's rows as they are shown, the whole document, or the element in a row of the index. */
  content: v.union([v.picklist(['records', 'document']), count]),
  raw: v.boolean(),
  bom: v.boolean(),
  minify: v.boolean(),
});

export const TASK_NAMES = ['search', 'table', 'structure', 'schema', 'preview', 'names'] as const;

export type SearchQuery = v.InferOutput<typeof findQuerySchema>;
export type PastSearch = v.InferOutput<typeof pastSearchSchema>;
export type ResultChoice = v.InferOutput<typeof resultChoiceSchema>;
export type Arrangement = v.InferOutput<typeof arrangementSchema>;
export type Conversion = v.InferOutput<typeof conversionSchema>;
export type TaskName = (typeof TASK_NAMES)[number];
