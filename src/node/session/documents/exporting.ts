/** Writes a copy of a document, formatted or converted, and previews it; and writes an XPath's results. */
import { formatPreview, type FormatOptions } from '../../../core/format/format';
import { type Conversion, PREVIEW_BYTES, type ResultChoice } from '../../../shared/queries';
import type { ExportChoices } from '../../../shared/settings';
import { FileError } from '../../file-error';
import { projectStyleOf } from '../../save/editorconfig';
import type { ConvertRequest } from '../jobs/convert-job';
import { parseOptionsOf } from '../jobs/parse-job';
import type { ResultsRequest } from '../jobs/result-jobs';
import type { OpenDocument } from './open-document';
import type { Reading } from './reading';
import { runWork } from './work';

function formatOptionsOf({ style, spaces, eol, preserve }: ExportChoices): FormatOptions {
  if (style === 'minify') return { minify: true, eol, preserve };
  if (style === 'keep') return { keepStyle: true, eol, preserve };
  return { indent: style === 'tab' ? 'tab' : spaces, eol, preserve };
}

export function previewExport(
  { reading, draft }: OpenDocument,
  options: ExportChoices,
): string | undefined {
  const { request } = reading;
  const input = draft?.input() ?? reading.input;
  if (!input) return undefined;
  const all = { ...parseOptionsOf(input, request.settings), ...formatOptionsOf(options) };
  const project = projectStyleOf(input.path);
  return reading.view(() => formatPreview(input.source, { ...all, project }, PREVIEW_BYTES));
}

/** Resolves to notes about the written file, or to undefined if the export was cancelled. */
export async function runExport(
  document: OpenDocument,
  path: string,
  options: ExportChoices,
): Promise<string[] | undefined> {
  const { reading } = document;

  // An input is decoded once, by one thread. If the parse has not finished that, export needs its own.
  const shared =
    reading.input?.complete && reading.checkDisk()
      ? (document.draft?.input() ?? reading.input)
      : undefined;
  if (!shared) reading.requireUnchanged();
  const input = shared ?? reading.openInput();

  // An encoding that was forced on the input is named, so that the declaration is made to match.
  const encoding = options.encoding ?? reading.request.encoding;
  try {
    return await runWork(document, 'export', 'Exporting', {
      descriptor: input.descriptor,
      settings: reading.request.settings,
      path,
      options: { ...formatOptionsOf(options), encoding },
    });
  } finally {
    if (!shared) input.close();
  }
}

/** Only the latest preview runs, however long an earlier one waited for the table. */
let previewTurn = 0;

async function contentOf(
  reading: Reading,
  conversion: Conversion,
): Promise<Pick<ConvertRequest, 'conversion' | 'records'>> {
  const { content } = conversion;
  if (typeof content === 'number' && !reading.view(({ index }) => content < index.count))
    throw new FileError('other', 'That element is no longer in the document.');
  return {
    conversion,
    records: content === 'records' ? await reading.queries.table.records() : undefined,
  };
}

export async function previewConversion(
  { reading }: OpenDocument,
  conversion: Conversion,
): Promise<string | undefined> {
  const turn = ++previewTurn;
  const content = await contentOf(reading, conversion);
  return turn === previewTurn ? reading.queries.preview.run(content) : undefined;
}

/** Resolves to what there is to say of the written file, or to undefined if the export was cancelled. */
export async function runConversion(
  document: OpenDocument,
  path: string,
  conversion: Conversion,
): Promise<{ records?: number; notes: string[] } | undefined> {
  const { reading } = document;
  const request = await reading.whenRead();
  const content = request && (await contentOf(reading, conversion));
  if (!request || !content || !isWholeAndCurrent(document, reading)) throw incomplete(document);
  const input = { ...request, ...content, path };
  const written = await runWork(document, 'convert', 'Exporting', input);
  if (!written) return undefined;
  return { records: written.records, notes: notesOn(reading) };
}

function isWholeAndCurrent(document: OpenDocument, reading: Reading): boolean {
  const { state, stoppedEarly } = reading.status();
  const isCurrent = reading === document.reading && reading.request.version === document.version;
  return isCurrent && state === 'ready' && !stoppedEarly;
}

function incomplete({ name }: OpenDocument): FileError {
  const reason = `${name} has changed, or was not read to its end.`;
  return new FileError('content', `Nothing was exported: ${reason}`);
}

function notesOn(reading: Reading): string[] {
  const hasErrors = reading.status().errorCount > 0;
  return hasErrors ? ['The document has errors. It was exported as the tree shows it.'] : [];
}

async function resultsRequest(reading: Reading, choice: ResultChoice): Promise<ResultsRequest> {
  const request = await reading.whenRead();
  const asked = reading.queries.search.finishedXPath(choice.revision);
  if (!request || !asked)
    throw new FileError('changed', 'The results have changed meanwhile. Try again.');
  return { ...request, ...asked, choice };
}

/** Resolves to undefined if it was cancelled. */
export async function copyResults(
  document: OpenDocument,
  choice: ResultChoice,
): Promise<{ text: string; count: number } | undefined> {
  const request = await resultsRequest(document.reading, choice);
  return runWork(document, 'copyResults', 'Copying', request);
}

/** Resolves to undefined if it was cancelled. */
export async function exportResults(
  document: OpenDocument,
  path: string,
  choice: ResultChoice,
): Promise<{ records: number; notes: string[] } | undefined> {
  const { reading } = document;
  const request = await resultsRequest(reading, choice);
  if (!isWholeAndCurrent(document, reading)) throw incomplete(document);
  const records = await runWork(document, 'exportResults', 'Exporting', { ...request, path });
  return records === undefined ? undefined : { records, notes: notesOn(reading) };
}
