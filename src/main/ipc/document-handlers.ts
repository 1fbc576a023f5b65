import { basename } from 'node:path';
import { copyToClipboard } from '../clipboard';
import { chooseExportPath } from '../dialogs';
import { describeNode } from '../../node/session/documents/details';
import type { DocumentViews } from '../../node/session/documents/document-views';
import {
  previewConversion,
  previewExport,
  runConversion,
  runExport,
} from '../../node/session/documents/exporting';
import {
  actOnProblems,
  actOnTree,
  foldLine,
  problemFocus,
  revealChild,
  revealOffset,
} from '../../node/session/documents/navigation';
import type { Workspace } from '../../node/session/documents/workspace';
import { presentPage, presentText } from '../../node/session/editing/present-text';
import { takeForClipboard } from '../../node/session/editing/selection-edits';
import type { AppHandlers } from './app-handlers';
import type { EditHandlers } from './edit-handlers';
import type { Handlers } from './gateway';
import { onDocumentIn } from './on-document';
import type { QueryHandlers } from './query-handlers';

/** The text tools work in the window, as the user types. */
const MAX_TOOL_MB = 1;

export function documentHandlers(
  workspace: Workspace,
): Omit<Handlers, keyof AppHandlers | keyof QueryHandlers | keyof EditHandlers> {
  const on = onDocumentIn(workspace);
  const view = <Value>(id: number, read: (views: DocumentViews) => Value): Value | undefined =>
    workspace.get(id)?.reading.view(read);
  /** An offset in any version, as one in the version that the index describes. */
  const checked = (id: number, offset: number, version?: number): number => {
    const document = workspace.get(id);
    const map =
      version === undefined
        ? undefined
        : document?.mapBetween(version, document.reading.request.version);
    return map?.map(offset) ?? offset;
  };

  return {
    'document.close': ({ id }) => workspace.close(id),
    'document.reload': ({ id, options, discard }) => workspace.reload(id, options, discard),
    'document.control': ({ id, action }) => workspace.get(id)?.reading.control(action),
    'document.details': ({ id, node }) => view(id, (views) => describeNode(views, node)),

    'tree.page': ({ id, ...range }) => view(id, (views) => views.page('tree', range)),
    'tree.act': ({ id, index, action }) => view(id, (views) => actOnTree(views, index, action)),
    'tree.fold': ({ id, index, cursor, ...range }) =>
      view(id, (views) => ({
        cursor: foldLine(views, index, cursor),
        page: views.page('tree', range),
      })),
    'tree.reveal': ({ id, offset, version }) =>
      view(id, (views) =>
        revealOffset(views, Math.min(checked(id, offset, version), views.sourceBytes)),
      ),
    'tree.visit': ({ id, offset, count }) =>
      view(id, (views) => {
        const focus = revealOffset(views, Math.min(offset, views.sourceBytes));
        if (!focus) return undefined;
        const first = Math.max(0, Math.min(focus.index - (count >> 1), focus.length - count));
        const page = views.page('tree', { first, count });
        return { focus, page, details: describeNode(views, focus.node) };
      }),
    'tree.child': ({ id, parent, position }) =>
      view(id, (views) => revealChild(views, parent, position)),

    'tokens.page': ({ id, ...range }) => view(id, (views) => views.page('tokens', range)),
    'tokens.get': ({ id, index }) =>
      view(id, ({ tokens }) => (index < tokens.length ? tokens.slice(index, 1)[0] : undefined)),
    'tokens.find': ({ id, offset }) =>
      view(id, (views) => views.tokens.positionAt(Math.min(offset, views.sourceBytes))),

    'problems.page': ({ id, ...range }) => view(id, (views) => views.page('problems', range)),
    'problems.act': ({ id, index, action }) =>
      view(id, ({ problems }) => actOnProblems(problems, index, action)),
    'problems.step': ({ id, direction, current, offset, version }) =>
      view(id, ({ problems }) => {
        const order = problems.step(direction, {
          current,
          offset: checked(id, offset ?? 0, version),
        });
        return order === undefined ? undefined : problemFocus(problems, problems.reveal(order));
      }),

    'source.page': on((document, { around }) => presentPage(document, around)),
    'source.copy': on((document, range) => copyToClipboard(takeForClipboard(document, range))),
    'source.text': on((document, range) => presentText(document, range, MAX_TOOL_MB)),
    'source.locate': ({ id, place }) => view(id, (views) => views.locate(place)),

    'export.preview': on((document, { options }) => previewExport(document, options)),
    'export.run': async ({ id, options }) => {
      const chosen = workspace.get(id);
      const kind = options.style === 'minify' ? 'min' : 'formatted';
      const path = chosen && (await chooseExportPath(chosen, kind));
      // The tab may have been closed behind the dialog.
      const document = workspace.get(id);
      if (!document || path === undefined) return { outcome: 'dismissed' };
      const { version } = document;
      const notes = await runExport(document, path, options);
      if (!notes) return { outcome: 'cancelled' };
      if (path === document.path && version === document.version)
        workspace.reload(id, { ...document.options, encoding: undefined }, true);
      return { outcome: 'written', name: basename(path), notes };
    },
    'work.control': ({ id, action }) => workspace.get(id)?.work.control(action),

    'convert.preview': on((document, { conversion }) => previewConversion(document, conversion)),
    'convert.run': async ({ id, conversion }) => {
      const chosen = workspace.get(id);
      const path = chosen && (await chooseExportPath(chosen, conversion.to));
      const document = workspace.get(id);
      if (!document || path === undefined) return { outcome: 'dismissed' };
      const written = await runConversion(document, path, conversion);
      if (!written) return { outcome: 'cancelled' };
      return { outcome: 'written', name: basename(path), ...written };
    },
  };
}
