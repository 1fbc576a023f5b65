/** A document's work is its one job that writes a file or works out an edit. */
import { FileError } from '../../file-error';
import type { IndexedRequest } from '../jobs/indexed';
import type { JobInput, JobName, JobResult } from '../jobs/registry';
import type { OpenDocument } from './open-document';

/** Resolves to undefined if it is cancelled. */
export async function runWork<Name extends JobName>(
  document: OpenDocument,
  name: Name,
  doing: string,
  input: JobInput<Name>,
): Promise<JobResult<Name> | undefined> {
  const { work } = document;
  if (work.status)
    throw new FileError(
      'other',
      `${document.name} is busy: ${work.status.doing.toLowerCase()} must end first.`,
    );
  const outcome = await work.run(name, input, { label: doing });
  if (outcome.type === 'failed') throw new FileError('other', outcome.message);
  return outcome.type === 'done' ? outcome.result : undefined;
}

/** For a job that needs the index of the present text. */
export async function runOnChecked<Name extends JobName>(
  document: OpenDocument,
  name: Name,
  doing: string,
  input: Omit<JobInput<Name>, keyof IndexedRequest>,
): Promise<JobResult<Name> | undefined> {
  await document.checker.whenChecked();
  const { version, revision, reading } = document;
  const request = await reading.whenRead();
  if (!request || reading.request.version !== version) return undefined;
  const result = await runWork(document, name, doing, { ...request, ...input });
  return document.version === version && document.revision === revision ? result : undefined;
}
