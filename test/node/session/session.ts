import { onTestFinished } from 'vitest';
import { readBytes } from '../../../src/core/text/byte-source';
import type { OpenDocument } from '../../../src/node/session/documents/open-document';
import { Workspace } from '../../../src/node/session/documents/workspace';
import { RecoveryStore } from '../../../src/node/session/recovery/recovery-store';
import { save } from '../../../src/node/session/editing/saving';
import { DEFAULT_SETTINGS } from '../../../src/shared/settings';
import { folderWith } from '../support';

/** The session as the window has it, with real workers and files, and no Electron. */
export function sessionWith(files: Record<string, string | Uint8Array>) {
  const folder = folderWith(files);
  const profile = folderWith();
  const recent = new Set<string>();
  const store = {
    settings: DEFAULT_SETTINGS,
    catalogs: [],
    schemaOf: () => ({ use: 'named' }) as const,
    setSchema() {},
    addRecent: (path: string) => void recent.add(path),
    removeRecent: (path: string) => void recent.delete(path),
  };

  /** Each call is one run of the app, on the same profile. */
  function start() {
    const workspace = new Workspace(store, new RecoveryStore(profile.root), () => {});
    onTestFinished(() => workspace.closeAll());
    return {
      workspace,
      async open(name: string) {
        const document = workspace.openPath(folder.path(name));
        await document.reading.ended;
        return document;
      },
      /** `as` is the answer to the Save As dialog, where null dismisses it. */
      save: (document: OpenDocument, { as, ...consent }: Record<string, unknown> = {}) =>
        save(workspace, document, {
          asNew: as !== undefined,
          consent,
          choosePath: async () => (as ? folder.path(String(as)) : undefined),
        }),
    };
  }
  return { folder, recent, start, ...start() };
}

export const insert = (document: OpenDocument, at: number, text: string) =>
  document.apply('Paste', [{ from: at, to: at, insert: text }]);

export function presentText({ draft, reading }: OpenDocument) {
  const { source } = draft ?? reading.input!;
  return Buffer.from(readBytes(source, 0, source.size)).toString();
}

/** What the window is told, once the lists have caught up with the text. */
export async function checkedStatus(document: OpenDocument) {
  await document.checker.whenChecked();
  await document.reading.ended;
  return document.news().status;
}
