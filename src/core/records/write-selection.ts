import type { AppendableSource } from '../text/byte-buffer';
import type { ByteSink } from '../text/byte-source';
import { grouped } from '../diagnostics/wording';
import type { Job } from '../job';
import { type CsvOptions, CsvWriter } from './csv-writer';
import { JsonWriter } from './json-writer';
import { CsvRows } from './cells';
import { ColumnPlan } from './columns';
import { MAX_COLUMNS } from './limits';
import { ConversionError, type SurveyedContent } from './selection';
import { MAX_POSTED_DEPTH } from './survey';

export const CONVERSION_FORMATS = ['json', 'ndjson', 'csv'] as const;

export interface WriteOptions {
  readonly to: (typeof CONVERSION_FORMATS)[number];
  /** For CSV: leave cells that a spreadsheet would run as they are. */
  readonly raw?: boolean;
  /** For CSV: start with a byte order mark. */
  readonly bom?: boolean;
  /** For JSON: write one line. */
  readonly minify?: boolean;
}

/** Tabs are for the clipboard, and no part of the library's options. */
type LayoutOptions = WriteOptions & Pick<CsvOptions, 'tabs'>;

/** `scratch` is room for JSON that cannot be written yet. */
export function* writeSelection(
  selection: SurveyedContent,
  sink: ByteSink,
  scratch: AppendableSource,
  options: LayoutOptions,
): Job<void> {
  const { content, survey, shape, records } = selection;
  if (options.to === 'csv') {
    yield* writeCsv(selection, sink, options);
    return;
  }
  const isJson = options.to === 'json';
  const layout = isJson && records ? 'array' : 'lines';
  const indents = isJson && !options.minify;
  const format = { layout, indents } as const;
  const writer = new JsonWriter(survey, shape, sink, scratch, format);
  const [withText, scattered] = [survey.withText.pages, survey.scattered.pages];
  const spec = { kind: 'json', shape, withText, scattered, options: format } as const;
  yield* content(writer, survey.deepest <= MAX_POSTED_DEPTH ? spec : undefined);
  writer.finish();
}

function* writeCsv(
  { content, survey, shape, findings }: SurveyedContent,
  sink: ByteSink,
  { raw, bom, tabs }: LayoutOptions,
): Job<void> {
  const plan = new ColumnPlan(shape);
  if (!plan.hasAllColumns || survey.isFull) {
    const cause = `its records would need more than ${grouped(MAX_COLUMNS)} columns.`;
    throw new ConversionError(`${cause} Choose smaller records, or NDJSON.`, findings);
  }
  const writer = new CsvWriter(sink, { raw, bom, tabs });
  if (shape.count > 0) writer.textRow(plan.columns.map(({ name }) => name));
  const spec = { kind: 'csv', shape, raw } as const;
  yield* content(new CsvRows(plan, writer), survey.deepest <= MAX_POSTED_DEPTH ? spec : undefined);
  writer.flush();
}
