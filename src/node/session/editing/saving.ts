import { takesReference } from '../../../core/edit/value-edits';
import { findEncoding } from '../../../core/encoding/encodings';
import { describeCharacter } from '../../../core/text/unicode/describe';
import { declarationOf } from '../../resources/edited-faults';
import { stampOf } from '../../resources/file-stamp';
import { isInPlace } from '../../save/output';
import { declareUtf8 } from '../../save/save-concern';
import type { SaveConsent, SaveResult } from '../../../shared/edits';
import { KnownFile } from '../documents/known-file';
import type { OpenDocument } from '../documents/open-document';
import { runWork } from '../documents/work';
import type { Workspace } from '../documents/workspace';
import type { Draft } from './draft';

const DISMISSED = { outcome: 'dismissed' } as const;

export interface SaveRequest {
  readonly asNew: boolean;
  readonly consent: SaveConsent;
  /** Asks the user where to save. */
  choosePath(): Promise<string | undefined>;
}

/** Writes the document, or returns the first thing that the user must decide before it can. */
export async function save(
  workspace: Workspace,
  document: OpenDocument,
  request: SaveRequest,
): Promise<SaveResult> {
  try {
    return await write(workspace, document, request);
  } catch (error) {
    if (document.draft?.original.state === 'lost') return { outcome: 'lost' };
    throw error;
  }
}

async function write(
  workspace: Workspace,
  document: OpenDocument,
  request: SaveRequest,
): Promise<SaveResult> {
  const { asNew, consent } = request;
  const isOnDisk =
    document.path !== undefined && (document.draft ?? document.reading).disk !== 'missing';
  if (isOnDisk && !asNew && !document.isModified) return { outcome: 'saved' };
  const draft = document.requireDraft();
  const ownPath = asNew ? undefined : draft.file?.path;
  // Taken before the comparison, so that a change during it still stops the save.
  const stamp = ownPath === undefined ? undefined : stampOf(ownPath);
  if (ownPath !== undefined && !consent.overwrite) {
    const conflict = await findConflict(document, draft);
    if (conflict) return conflict;
  }

  const relabelling = consent.encoding === 'UTF-8' ? declareUtf8(draft.input()) : [];
  if (relabelling.length > 0) document.apply('Change of Encoding', relabelling);
  const encoding = chosenEncoding(draft, consent);
  const obstacle = await findObstacle(document, draft, encoding, consent);
  if (obstacle) return obstacle;

  const agreedPath = consent.replaceTab ? document.pendingSavePath : undefined;
  const path = ownPath ?? agreedPath ?? (await request.choosePath());
  document.pendingSavePath = undefined;
  if (path === undefined || document.draft !== draft) return DISMISSED;
  const others = workspace.documentsOf(path).filter((other) => other !== document);
  const unsaved = others.find(({ isUnsaved }) => isUnsaved);
  if (unsaved && !consent.replaceTab) {
    document.pendingSavePath = path;
    return { outcome: 'open-elsewhere', name: unsaved.name };
  }
  const versions = others.map(({ version }) => version);

  // The save replaces the file that the copy is being made from.
  await draft.original.idle;
  if (document.draft !== draft) return DISMISSED;
  const input = draft.input();
  const { table, file } = draft;
  const { edits } = input.descriptor;
  // What the user has agreed to replace. A change after that still stops the save.
  const agreed =
    file && isInPlace(input, { path }) ? { ...file, stamp: asNew ? stampOf(path) : stamp } : file;
  const descriptor = { ...input.descriptor, edits: edits && { ...edits, file: agreed } };
  const written = await runWork(document, 'save', 'Saving', { descriptor, path, encoding });
  if (!written || document.draft !== draft) return DISMISSED;

  draft.file = written;
  draft.known = KnownFile.saved(path, written.stamp);
  draft.saved = table;
  // One file has one tab. Only edits made during the save, which nobody was asked about, keep theirs.
  for (const [at, other] of others.entries())
    if (!other.isModified || other.version === versions[at]) workspace.dismiss(other.id);
  await document.savedAs(path, encoding !== undefined && encoding !== draft.base.form.encoding);
  return { outcome: 'saved' };
}

async function findConflict(
  document: OpenDocument,
  { known }: Draft,
): Promise<SaveResult | undefined> {
  const read = { isCancelled: false };
  const disk = await known?.compare(async (path) => {
    const found = await runWork(document, 'checksums', 'Saving', { path });
    read.isCancelled = !found;
    return found?.checksums;
  });
  if (read.isCancelled) return DISMISSED;
  return disk === 'changed' ? { outcome: 'conflict' } : undefined;
}

function chosenEncoding({ base, source }: Draft, { encoding }: SaveConsent): string | undefined {
  if (encoding !== 'declared') return encoding === 'own' ? base.form.encoding : encoding;
  const name = findEncoding(declarationOf(source).label ?? 'UTF-8')?.name;
  return name && /^UTF-(16|32)$/.test(name) ? `${name}LE` : name;
}

async function findObstacle(
  document: OpenDocument,
  draft: Draft,
  chosen: string | undefined,
  consent: SaveConsent,
): Promise<SaveResult | undefined> {
  const { descriptor } = draft.input();
  const found = await runWork(document, 'saveConcern', 'Saving', { descriptor, encoding: chosen });
  if (!found) return DISMISSED;
  const { concern } = found;
  const encoding = chosen ?? draft.base.form.encoding;
  if (!concern) return undefined;
  if (concern.kind === 'mislabelled')
    return { outcome: 'mislabelled', encoding, label: concern.label, isKnown: concern.isKnown };
  if (concern.kind === 'inexact')
    return consent.inexact
      ? undefined
      : { outcome: 'inexact', encoding, line: concern.line, isInvalid: concern.isInvalid };

  await document.checker.whenChecked();
  const { references, codePoint, line } = concern;
  const fit = document.reading.view(({ reader }) =>
    references?.every(({ from }) => takesReference(reader, from)),
  );
  if (references && fit && consent.references) {
    document.apply('Character References', references);
    return findObstacle(document, draft, chosen, consent);
  }
  const character = describeCharacter(codePoint);
  return { outcome: 'unencodable', encoding, character, line, takesReferences: fit === true };
}
