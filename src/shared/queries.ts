/** What the window can ask of a document that has been read. */
import * as v from 'valibot';

export const MAX_PATTERN_LENGTH = 10_000;
/** Later matches are only counted. */
export const MAX_LISTED_MATCHES = 100_000;
export const MAX_LISTED_CHARACTERS = 500;
export const MAX_INSPECTED_LENGTH = 100_000;
export const MAX_PAGE_COLUMNS = 200;
export const PREVIEW_BYTES = 6000;

export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const findQuerySchema = v.strictObject({
  pattern: v.pipe(v.string(), v.maxLength(MAX_PATTERN_LENGTH)),
  mode: v.picklist(['text', 'regex', 'xpath']),
  within: v.array(v.picklist(['names', 'attributes', 'text'])),
  ignoreCase: v.boolean(),
  ignoreAccents: v.boolean(),
  ignoreNormalForm: v.boolean(),
  strict: v.boolean(),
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

export const TASK_NAMES = ['search', 'table', 'structure', 'schema', 'preview'] as const;

export type SearchQuery = v.InferOutput<typeof findQuerySchema>;
export type Arrangement = v.InferOutput<typeof arrangementSchema>;
export type Conversion = v.InferOutput<typeof conversionSchema>;
export type TaskName = (typeof TASK_NAMES)[number];
