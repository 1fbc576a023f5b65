import { formatPreview, type FormatOptions } from '../../../core/format/format';
import { projectStyleOf } from '../../save/editorconfig';
import { PREVIEW_BYTES } from '../../../shared/queries';
import type { ExportOptions } from '../../../shared/settings';
import { parseOptionsOf } from '../jobs/parse-job';
import type { OpenDocument } from './open-document';
import { runWork } from './work';

function formatOptionsOf({ style, spaces, eol, preserve }: ExportOptions): FormatOptions {
  if (style === 'minify') return { minify: true, eol, preserve };
  if (style === 'keep') return { keepStyle: true, eol, preserve };
  return { indent: style === 'tab' ? 'tab' : spaces, eol, preserve };
}

export function previewExport(
  { reading, draft }: OpenDocument,
  options: ExportOptions,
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
  options: ExportOptions,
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
