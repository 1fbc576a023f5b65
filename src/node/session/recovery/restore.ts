/** Brings back the unsaved edits that a crash or a shutdown left in the recovery store. */
import type { EncodedSplice } from '../../../core/change/change-set';
import type { Job } from '../../../core/job';
import { readBytes, type ByteSource } from '../../../core/text/byte-source';
import { runJob } from '../../jobs/run-job';
import { checksumsOfFile } from '../../resources/checksums';
import { stampOf } from '../../resources/file-stamp';
import type { Workspace } from '../documents/workspace';
import { digestOf, type Recovered, type RecoveryStore } from './recovery-store';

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
  if (key !== undefined) document.backup.key = key;
  document.requireDraft().saved = undefined;
  document.backup.schedule();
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
  document.backup.key = key;
  document.apply('Recovered Edits', edits);
  return true;
}

/** A file that has `grown` starts with the bytes that were edited, and has more after them. */
export type FileFate = 'same' | 'grown' | 'changed' | 'missing';

export function* fateOfFile({ base, whole }: Recovered): Job<FileFate> {
  const stamp = base && stampOf(base.path);
  if (!base || !stamp) return 'missing';
  if (base.digest === undefined) {
    // A record of the first release. Where it has the whole text, `leadsToWhole` decides.
    const isSame = stamp.size === base.size && (stamp.mtimeMs === base.mtimeMs || whole);
    return isSame ? 'same' : 'changed';
  }
  const checksums = yield* checksumsOfFile(base.path, base.size);
  if (!checksums || digestOf(checksums) !== base.digest) return 'changed';
  return stamp.size === base.size ? 'same' : 'grown';
}

/** Whether all that the edits leave of `source` is in the record's whole text, if it has one. */
export function leadsToWhole(source: ByteSource, { edits, whole }: Recovered): boolean {
  if (!whole) return true;
  let [kept, at] = [0, 0];
  const end = { from: source.size, to: source.size, insert: [] };
  for (const { from, to, insert } of [...edits, end]) {
    const part = readBytes(source, kept, from);
    if (Buffer.compare(part, whole.subarray(at, at + part.length)) !== 0) return false;
    at += part.length + insert.length;
    kept = to;
  }
  return at === whole.length;
}

const EDIT_LIST_HEAD = `<!-- The text that these edits were made to is no longer on disk.
     Each offset counts its bytes in UTF-8. What you wrote is inside CDATA. -->
<edits>
`;

/** An XML document that shows what the user wrote, for when there is nothing left to apply it to. */
export function listEdits(edits: Iterable<EncodedSplice>): Uint8Array {
  const parts = [Buffer.from(EDIT_LIST_HEAD)];
  for (const { from, to, insert } of edits) {
    // Latin-1 maps each byte to one character and back, so even invalid UTF-8 is kept.
    const text = Buffer.from(insert).toString('latin1').replaceAll(']]>', ']]]]><![CDATA[>');
    const line = `  <edit offset="${from}" bytesRemoved="${to - from}"><![CDATA[${text}]]></edit>\n`;
    parts.push(Buffer.from(line, 'latin1'));
  }
  return Buffer.concat([...parts, Buffer.from('</edits>\n')]);
}
