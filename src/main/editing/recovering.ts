import { stampOf } from '../../node/file-stamp';
import type { Workspace } from '../documents/workspace';
import type { Recovered, RecoveryStore } from './recovery-store';

/** Opens a document with the edits that a crash left. Returns what the user should be told. */
export async function restore(
  workspace: Workspace,
  store: RecoveryStore,
  record: Recovered,
): Promise<string[]> {
  const { key, name, base, whole } = record;
  if (await applyToFile(workspace, record)) return [];
  const fate = base && !stampOf(base.path) ? 'has been deleted or moved' : 'has changed on disk';
  if (!whole) return [`${name} ${fate} since, so its edits no longer fit. ${store.setAside(key)}`];
  const document = workspace.open({ bytes: whole, name, isDecoded: true });
  await document.reading.ended;
  document.keeper.key = key;
  document.requireDraft().saved = undefined;
  document.keeper.schedule();
  document.changed();
  return base ? [`${name} ${fate} since, so your version has a tab of its own.`] : [];
}

async function applyToFile(
  workspace: Workspace,
  { key, base, edits }: Recovered,
): Promise<boolean> {
  const stamp = base && stampOf(base.path);
  if (!base || stamp?.size !== base.size || stamp.mtimeMs !== base.mtimeMs) return false;
  const document = workspace.openPath(base.path);
  if (document.draft) return false;
  if (base.encoding !== document.options.encoding)
    workspace.reload(document.id, { ...document.options, encoding: base.encoding });
  await document.reading.ended;
  if (!document.canEdit || document.reading.input?.source.size !== base.sourceBytes) return false;
  document.keeper.key = key;
  document.apply('Recovered Edits', edits);
  return true;
}
