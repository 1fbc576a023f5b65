import { formatPreview, type FormatOptions } from '../../core/write/format';
import { FileError } from '../../node/file-error';
import type { ExportOptions } from '../../shared/settings';
import { parseOptionsOf } from '../jobs/parse-job';
import type { JobName, JobResult } from '../jobs/protocol';
import { RunningJob } from '../jobs/running-job';
import type { OpenDocument } from './open-document';

const PREVIEW_BYTES = 6000;

function formatOptionsOf({ style, spaces, eol, preserve }: ExportOptions): FormatOptions {
  if (style === 'minify') return { minify: true, eol, preserve };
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
  return reading.view(() => formatPreview(input.source, all, PREVIEW_BYTES));
}

/** Resolves to notes about the written file, or to undefined if the export was cancelled. */
export async function runExport(
  document: OpenDocument,
  path: string,
  options: ExportOptions,
): Promise<string[] | undefined> {
  const { reading } = document;
  requireNoExport(document);

  // An input is decoded once, by one thread. If the parse has not finished that, export needs its own.
  const shared =
    reading.input?.complete && reading.checkDisk()
      ? (document.draft?.input() ?? reading.input)
      : undefined;
  if (!shared) reading.requireUnchanged();
  const input = shared ?? reading.openInput();

  const job = new RunningJob(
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
  try {
    return (await awaitExport(document, job))?.result;
  } finally {
    if (!shared) input.close();
  }
}

export function requireNoExport({ exporting, name, doing }: OpenDocument): void {
  if (exporting)
    throw new FileError(
      'other',
      `${name} is busy: ${doing?.toLowerCase() ?? 'a job'} must end first.`,
    );
}

/** Shows the job as the document's export until it ends. Resolves to undefined if it is cancelled. */
export async function awaitExport<Name extends JobName>(
  document: OpenDocument,
  job: RunningJob<Name>,
  doing = 'Exporting',
): Promise<{ result: JobResult<Name> } | undefined> {
  document.exporting = job;
  document.doing = doing;
  document.changed();
  const outcome = await job.outcome;
  document.exporting = document.doing = undefined;
  document.changed();
  if (outcome.type === 'failed') throw new FileError('other', outcome.message);
  return outcome.type === 'done' ? outcome : undefined;
}
