import { formatPreview, type FormatOptions } from '../../core/write/format';
import { FileError } from '../../node/file-error';
import { parseOptionsFor } from '../../node/parse-options';
import type { ExportOptions } from '../../shared/settings';
import { RunningJob } from '../jobs/running-job';
import type { OpenDocument } from './open-document';

const PREVIEW_BYTES = 6000;

function formatOptionsOf({ style, spaces, eol, preserve }: ExportOptions): FormatOptions {
  if (style === 'minify') return { minify: true, eol, preserve };
  return { indent: style === 'tab' ? 'tab' : spaces, eol, preserve };
}

export function previewExport(
  { reading }: OpenDocument,
  options: ExportOptions,
): string | undefined {
  const { input, request } = reading;
  if (!input) return undefined;
  const all = { ...parseOptionsFor(input, request.settings), ...formatOptionsOf(options) };
  return reading.view(() => formatPreview(input.source, all, PREVIEW_BYTES));
}

/** Resolves to notes about the written file, or to undefined if the export was cancelled. */
export async function runExport(
  document: OpenDocument,
  path: string,
  options: ExportOptions,
): Promise<string[] | undefined> {
  const { reading } = document;
  if (document.exporting)
    throw new FileError('other', `${document.name} is already being exported.`);

  // An input is decoded once, by one thread. If the parse has not finished that, export needs its own.
  const shared = reading.input?.complete && reading.checkDisk() ? reading.input : undefined;
  if (!shared) reading.requireUnchanged();
  const input = shared ?? reading.openInput();

  document.exporting = new RunningJob(
    'export',
    {
      descriptor: input.descriptor,
      settings: reading.request.settings,
      path,
      // An encoding that was forced on the input is named, so that the declaration is made to match.
      options: {
        ...formatOptionsOf(options),
        encoding: options.encoding ?? reading.request.encoding,
      },
    },
    { onStatus: document.changed },
  );
  document.changed();
  const outcome = await document.exporting.outcome;
  document.exporting = undefined;
  document.changed();
  if (!shared) input.close();
  if (outcome.type === 'failed') throw new FileError('other', outcome.message);
  return outcome.type === 'done' ? outcome.result : undefined;
}
