import { runJob } from '../../jobs/run-job';
import type { Workspace } from '../documents/workspace';
import type { EncodedSplice } from '../../../core/change/change-set';
import { listEdits } from './edit-list';
import { fateOfFile, leadsToWhole } from './recovery-fit';
import type { Recovered, RecoveryStore } from './recovery-store';

/** Opens a document with the edits that a crash left. Returns what the user should be told. */
export async function restore(
  workspace: Workspace,
  store: RecoveryStore,
  record: Recovered,
): Promise<string[]> {
  const { key, name, base, edits, whole } = record;
  const fate = await runJob(fateOfFile(record));
  const fits = fate === 'same' || (fate === 'grown' && !whole);
  if (fits && (await applyToFile(workspace, record, fate === 'grown')))
    return fate === 'grown' ? [`${name} has grown since. Your edits are in the longer file.`] : [];
  const news = `${name} ${fate === 'missing' ? 'has been deleted or moved' : 'has changed on disk'} since`;
  if (whole) {
    await openUnsaved(workspace, whole, name, key);
    return base ? [`${news}, so your version has a tab of its own.`] : [];
  }
  await openEditList(workspace, name, edits);
  return [`${news}, so its edits no longer fit, and a tab lists them. ${store.setAside(key)}`];
}

export function openEditList(
  workspace: Workspace,
  name: string,
  edits: Iterable<EncodedSplice>,
): Promise<void> {
  return openUnsaved(workspace, listEdits(edits), `Edits to ${name}`);
}

/** `key` names a record that the new tab takes over. */
async function openUnsaved(
  workspace: Workspace,
  bytes: Uint8Array,
  name: string,
  key?: string,
): Promise<void> {
  const document = workspace.open({ bytes, name, isDecoded: true });
  await document.reading.ended;
  if (key !== undefined) document.keeper.key = key;
  document.requireDraft().saved = undefined;
  document.keeper.schedule();
  document.changed();
}

async function applyToFile(
  workspace: Workspace,
  record: Recovered,
  hasGrown: boolean,
): Promise<boolean> {
  const { key, base, edits } = record;
  if (!base) return false;
  const document = workspace.openPath(base.path);
  if (document.draft) return false;
  if (base.encoding !== document.options.encoding)
    workspace.reload(document.id, { ...document.options, encoding: base.encoding });
  await document.reading.ended;
  const source = document.reading.input?.source;
  if (!source || !document.canEdit || document.version !== document.reading.request.version)
    return false;
  const hasSize = hasGrown ? source.size >= base.sourceBytes : source.size === base.sourceBytes;
  if (!hasSize || !leadsToWhole(source, record)) return false;
  document.keeper.key = key;
  document.apply('Recovered Edits', edits);
  return true;
}
