/** Edits that read the whole document, and so run on a worker. */
import { isEmptyLayer } from '../../../core/change/piece-table';
import type { DiagnosticCode } from '../../../core/diagnostics/codes';
import { EditError } from '../../../core/edit/edit';
import type { EditResult, FixPlan } from '../../../shared/edits';
import type { ByteRange } from '../../../shared/views';
import type { OpenDocument } from '../documents/open-document';
import { runOnChecked, runWork } from '../documents/work';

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
  if (isEmptyLayer(result.layer))
    return {
      version: document.version,
      notes: [minify ? 'Already minified' : 'Already formatted', ...notes],
    };
  const { version } = document.apply(minify ? 'Minify' : 'Format', result.layer);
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
  const plan = (document.fixPlan = { version: draft.version, layer: undefined });
  const { settings } = document.reading.request;
  const repair = await runWork(document, 'planFixes', 'Finding fixes', {
    descriptor,
    settings,
    scope,
  });
  if (!repair || document.fixPlan !== plan) return undefined;
  document.fixPlan = { ...plan, layer: repair.layer };
  return { causes: repair.applied, errorsLeft: repair.errorsLeft };
}

export async function dropFixes(document: OpenDocument): Promise<void> {
  document.fixPlan = undefined;
  const { work } = document;
  if (work.name !== 'planFixes') return;
  work.control('cancel');
  await work.whenIdle();
}

export function applyFixes(document: OpenDocument): EditResult {
  const { fixPlan } = document;
  document.fixPlan = undefined;
  if (!fixPlan?.layer || fixPlan.version !== document.version)
    throw new EditError('The document has changed since the fixes were found. Nothing was fixed.');
  return { version: document.apply('Fix All', fixPlan.layer).version };
}
