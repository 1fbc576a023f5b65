/** Edits that read the whole document, and so run on a worker. */
import type { DiagnosticCode } from '../../core/diagnostics/codes';
import { EditError } from '../../core/edit/edit';
import type { EditResult, FixPlan } from '../../shared/edits';
import type { ByteRange } from '../../shared/views';
import { awaitExport, requireNoExport } from '../documents/exporting';
import type { OpenDocument } from '../documents/open-document';
import type { IndexedRequest } from '../jobs/indexed';
import type { JobInput, JobName, JobResult } from '../jobs/protocol';
import { RunningJob } from '../jobs/running-job';
import { SHARED_UP_TO_BYTES } from '../jobs/spare-worker';

const PLANNING = 'Finding fixes';

/** Shows the job in the toolbar. Resolves to undefined if it is cancelled. */
export async function runShown<Name extends JobName>(
  document: OpenDocument,
  name: Name,
  doing: string,
  input: JobInput<Name>,
): Promise<JobResult<Name> | undefined> {
  requireNoExport(document);
  const size = document.draft?.size ?? document.reading.input?.source.size ?? 0;
  const job = new RunningJob(name, input, {
    sharesWorker: size <= SHARED_UP_TO_BYTES,
    onStatus: document.changed,
  });
  return (await awaitExport(document, job, doing))?.result;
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
  const result = await runShown(document, name, doing, { ...request, ...input });
  return document.version === version && document.revision === revision ? result : undefined;
}

export async function reformatDocument(
  document: OpenDocument,
  request: { minify: boolean; selection?: ByteRange; caret?: number },
): Promise<EditResult | undefined> {
  const draft = document.requireDraft();
  const { minify } = request;
  const input = { ...request, added: draft.added.descriptor };
  draft.isLocked = true;
  const result = await runOnChecked(
    document,
    'reformat',
    minify ? 'Minifying' : 'Formatting',
    input,
  ).finally(() => (draft.isLocked = false));
  if (!result) return undefined;
  const notes = result.notes.map((note) => `Note: ${note}.`);
  if (result.edits.length === 0)
    return {
      version: document.version,
      notes: [minify ? 'Already minified' : 'Already formatted', ...notes],
    };
  const { version } = document.apply(minify ? 'Minify' : 'Format', result.edits);
  return { version, notes: notes.length > 0 ? ['Formatted', ...notes] : undefined };
}

/** Works out all fixes, and holds them until they are applied or dropped. */
export async function planFixes(
  document: OpenDocument,
  scope: { only?: DiagnosticCode; withoutGuesses: boolean },
): Promise<FixPlan | undefined> {
  await dropFixes(document);
  const draft = document.requireDraft();
  const { descriptor } = draft.input();
  const plan = (document.fixPlan = { version: draft.version, splices: undefined });
  const { settings } = document.reading.request;
  const repair = await runShown(document, 'planFixes', PLANNING, { descriptor, settings, scope });
  if (!repair || document.fixPlan !== plan) return undefined;
  document.fixPlan = { ...plan, splices: repair.splices };
  return { causes: repair.applied, errorsLeft: repair.errorsLeft };
}

export async function dropFixes(document: OpenDocument): Promise<void> {
  document.fixPlan = undefined;
  if (document.doing !== PLANNING) return;
  document.exporting?.control('cancel');
  await document.exporting?.outcome;
}

export function applyFixes(document: OpenDocument): EditResult {
  const { fixPlan } = document;
  document.fixPlan = undefined;
  if (!fixPlan?.splices || fixPlan.version !== document.version)
    throw new EditError('The document has changed since the fixes were found. Nothing was fixed.');
  return { version: document.apply('Fix All', fixPlan.splices).version };
}
