import { basename } from 'node:path';
import { copyToClipboard } from '../clipboard';
import { chooseExportPath, chooseSavePath } from '../dialogs';
import { runOnChecked } from '../../node/session/documents/work';
import type { Workspace } from '../../node/session/documents/workspace';
import {
  applyFixes,
  dropFixes,
  planFixes,
  reformatDocument,
} from '../../node/session/editing/long-edits';
import {
  actOnNode,
  applyFix,
  checkedNode,
  findEmbedded,
} from '../../node/session/editing/node-actions';
import { openEditList, restore } from '../../node/session/recovery/restore';
import { paste, useTextTool } from '../../node/session/editing/selection-edits';
import { save } from '../../node/session/editing/saving';
import type { Handlers } from './gateway';
import { onDocumentIn } from './on-document';

export type EditHandlers = Pick<Handlers, Extract<keyof Handlers, `edit.${string}`>>;

export function editHandlers(workspace: Workspace): EditHandlers {
  const on = onDocumentIn(workspace);

  return {
    'edit.type': on((document, typed) => document.type(typed)),
    'edit.paste': on((document, pasted) => paste(document, pasted)),
    'edit.textTool': on((document, request) => useTextTool(document, request)),
    'edit.history': on((document, { step }) => document.step(step)),
    'edit.present': on((document, { version, from, to }) => ({
      version: document.version,
      ...(document.mapBetween(version)?.mapRange({ from, to }) ?? { from, to }),
    })),
    'edit.version': on(({ version }) => version),
    'edit.unsaved': on(({ isModified, isUnsaved }) =>
      isModified ? 'edits' : isUnsaved ? 'file' : undefined,
    ),
    'edit.listEdits': on(({ name, draft }) =>
      openEditList(workspace, name, draft?.unsavedEdits() ?? []),
    ),
    'edit.whenChecked': on(({ checker }) => checker.whenChecked()),
    'edit.node': on((document, { target, action }) => actOnNode(document, target, action)),
    'edit.fix': on((document, problem) => applyFix(document, problem)),
    'edit.planFixes': on((document, { only, withoutGuesses }) =>
      planFixes(document, { only, withoutGuesses }),
    ),
    'edit.applyFixes': on((document) => applyFixes(document)),
    'edit.dropFixes': on((document) => dropFixes(document)),
    'edit.reformat': on((document, { minify, selection, caret }) =>
      reformatDocument(document, { minify, selection, caret }),
    ),
    'edit.copy': on(async (document, { target, as }) => {
      const node = await checkedNode(document, target);
      const text = await runOnChecked(document, 'copyNode', 'Copying', { node, as });
      return copyToClipboard(text);
    }),
    'edit.exportSubtree': on(async (document, { target }) => {
      const path = await chooseExportPath(document, 'part');
      if (path === undefined) return undefined;
      const { row } = await checkedNode(document, target);
      const isWritten = await runOnChecked(document, 'exportSubtree', 'Exporting', { row, path });
      return isWritten && basename(path);
    }),
    'edit.openEmbedded': on(async (document, { target, attribute }) => {
      const { bytes, name, isBase64 } = await findEmbedded(document, target, attribute);
      workspace.open({ bytes, name, isDecoded: !isBase64 });
    }),
    'edit.save': on((document, { asNew, consent }) =>
      save(workspace, document, { asNew, consent, choosePath: () => chooseSavePath(document) }),
    ),
    'edit.recover': async ({ action }) => {
      const { recovery, recovered } = workspace;
      const notes: string[] = [];
      for (const record of recovered.splice(0)) {
        if (action === 'discard') recovery.forget(record.key);
        else notes.push(...(await restore(workspace, recovery, record)));
      }
      return notes;
    },
  };
}
