import { FileError } from '../../file-error';
import type { Conversion } from '../../../shared/queries';
import type { ConvertRequest } from '../jobs/convert-job';
import type { OpenDocument } from './open-document';
import type { Reading } from './reading';
import { runWork } from './work';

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
  const { state, stoppedEarly, errorCount } = reading.status();
  if (
    !request ||
    !content ||
    reading !== document.reading ||
    reading.request.version !== document.version ||
    state !== 'ready' ||
    stoppedEarly
  ) {
    const reason = `${document.name} has changed, or was not read to its end.`;
    throw new FileError('content', `Nothing was exported: ${reason}`);
  }
  const input = { ...request, ...content, path };
  const written = await runWork(document, 'convert', 'Exporting', input);
  if (!written) return undefined;
  const notes =
    errorCount > 0 ? ['The document has errors. It was exported as the tree shows it.'] : [];
  return { records: written.records, notes };
}
