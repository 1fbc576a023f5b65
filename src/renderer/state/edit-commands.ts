import type { DiagnosticCode } from '../../core/diagnostics/codes';
import type { CommandId } from '../../shared/commands';
import type { Target } from '../../shared/edits';
import type { Details } from '../../shared/views';
import { request } from '../bridge';
import { focusPane, isTextField } from '../focus';
import { onTab, type Action } from './actions';
import { app, type DialogName } from './app.svelte';
import { layout } from './layout.svelte';
import { save } from './saving';
import type { Tab } from './tab.svelte';
import { toasts } from './toasts.svelte';

const canEdit = (tab: Tab): boolean => tab.status.edit.canEdit;
/** Edits that cannot be saved get an explanation, not a command that does nothing. */
const maySave = (tab: Tab): boolean => canEdit(tab) || tab.editing.isModified;
const isElement = ({ kind }: Details): boolean => kind === 'element';

/** A text field has an undo history of its own. */
function history(step: 'undo' | 'redo'): Action {
  const run = (): void => {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else reaches that history.
    if (isTextField(document.activeElement)) document.execCommand(step);
    else if (!document.querySelector('dialog')) app.tab?.editing.step(step);
  };
  return { run };
}

/** The browser's own Select All knows only of the rows and lines that are drawn. */
async function selectAll(): Promise<void> {
  const { activeElement } = document;
  const { tab } = app;
  if (isTextField(activeElement)) {
    activeElement.select();
    return;
  }
  if (!tab?.isReadable || document.querySelector('dialog')) return;
  if (activeElement?.matches('[aria-label=Value]')) {
    getSelection()?.selectAllChildren(activeElement.firstElementChild ?? activeElement);
    return;
  }
  if (activeElement?.matches('[data-pane=results]') && tab.search.isXPath) {
    tab.search.selected.indexes = 'all';
    return;
  }
  if (layout.view === 'table') {
    tab.table.isAllSelected = true;
    return focusPane('table');
  }
  // Where the source has the keyboard, nothing is awaited, so the next key finds the selection.
  if (!activeElement?.matches('[data-pane=source]')) await focusPane((layout.view = 'source'));
  tab.selection.source?.selectAll();
}

function onNode(
  run: (tab: Tab) => unknown,
  when: (details: Details) => boolean = () => true,
): Action {
  return onTab(
    run,
    (tab) => canEdit(tab) && !!tab.selection.details && when(tab.selection.details),
  );
}

/** Once the keys that came before have had their effect. */
function withTarget(
  use: (id: number, target: Target) => Promise<unknown>,
): (tab: Tab) => Promise<void> {
  return ({ id, editing, selection }) =>
    editing.inTurn(async () => {
      await selection.settled();
      if (selection.target) await use(id, selection.target);
    });
}

function askAboutNode(dialog: DialogName, when?: (details: Details) => boolean): Action {
  const open = async ({ id, selection }: Tab): Promise<void> => {
    await selection.described();
    if (app.activeId === id) app.dialog ??= dialog;
  };
  return onNode((tab) => tab.editing.inTurn(() => open(tab)), when);
}

function copyAs(as: 'XML' | 'Text' | 'JSON'): Action {
  return onNode(
    withTarget(async (id, target) => {
      if (await request('edit.copy', { id, target, as })) toasts.show('done', `${as} copied`);
    }),
  );
}

export function openFixAll(tab: Tab, only?: DiagnosticCode): void {
  void tab.editing.inTurn(() => {
    app.fixScope = only;
    app.dialog = 'fixAll';
  });
}

export const EDIT_ACTIONS = {
  save: onTab((tab) => save(tab, false), maySave),
  saveAs: onTab((tab) => save(tab, true), maySave),
  undo: history('undo'),
  redo: history('redo'),
  selectAll: { run: selectAll },

  fix: onTab(
    ({ editing, chosen }) => chosen.problem && editing.fix(chosen.problem.diagnostic),
    (tab) => canEdit(tab) && tab.chosen.problem?.diagnostic.fix !== undefined,
  ),
  fixAll: onTab(openFixAll, (tab) => canEdit(tab) && tab.status.errorCount > 0),
  format: onTab(({ editing }) => editing.reformat(false, 'document'), canEdit),
  minify: onTab(({ editing }) => editing.reformat(true, 'document'), canEdit),
  formatSelection: onNode(({ editing }) => editing.reformat(false, 'selection')),
  minifySelection: onNode(({ editing }) => editing.reformat(true, 'selection')),

  rename: askAboutNode('rename', isElement),
  insertElement: askAboutNode('insertElement'),
  addAttribute: askAboutNode('addAttribute', isElement),
  sortChildren: askAboutNode('sortChildren', (details) => details.childCount > 1),
  duplicate: onNode(({ editing }) => editing.actOnNode({ type: 'duplicate' })),
  delete: onNode(({ editing }) => editing.actOnNode({ type: 'delete' })),
  moveUp: onNode(({ editing }) => editing.actOnNode({ type: 'moveUp' })),
  moveDown: onNode(({ editing }) => editing.actOnNode({ type: 'moveDown' })),
  copyXml: copyAs('XML'),
  copyText: copyAs('Text'),
  copyJson: copyAs('JSON'),
  exportSubtree: onNode(
    withTarget(async (id, target) => {
      const name = await request('edit.exportSubtree', { id, target });
      if (name !== undefined) toasts.show('done', `Exported ${name}`);
    }),
    isElement,
  ),
  openEmbedded: onNode(
    withTarget((id, target) => request('edit.openEmbedded', { id, target })),
    ({ text }) => text?.holdsXml === true,
  ),
} satisfies Partial<Record<CommandId, Action>>;
