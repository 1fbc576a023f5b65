/** What each command of the shared table does, and when. */
import { COMMAND_IDS, type CommandId } from '../../shared/commands';
import type { Arguments } from '../../shared/contract';
import { request } from '../bridge';
import { focusPane } from '../focus';
import { ask, onTab, type Action } from './actions';
import { app } from './app.svelte';
import { EDIT_ACTIONS } from './edit-commands';
import { layout, type ViewName } from './layout.svelte';
import { questions } from './questions.svelte';
import type { Tab } from './tab.svelte';
import { busyTasks } from './tasks';
import { toasts } from './toasts.svelte';

const isShown = (tab: Tab): boolean => tab.isReadable;
/** What is shown of a deleted file is the only copy. */
const isOnDisk = (tab: Tab): boolean => tab.status.disk !== 'missing' || !tab.isReadable;
const hasJob = (tab: Tab): boolean => tab.job !== undefined;
const hasProblems = (tab: Tab): boolean => tab.isReadable && tab.problemCount > 0;

function readOption(name: 'microxml' | 'externalEntities'): Action {
  return {
    ...onTab((tab) => tab.reload({ [name]: !tab.status.options[name] })),
    checked: () => app.tab?.status.options[name] ?? false,
  };
}

function stepProblem(direction: 1 | -1): Action {
  return onTab((tab) => {
    if (!app.isPanelOpen || layout.panel !== 'problems') layout.showPanel('problems');
    tab.chosen.step(direction);
  }, hasProblems);
}

function showView(view: ViewName): Action {
  return onTab(() => focusPane((layout.view = view)), isShown);
}

function stepResult(direction: 1 | -1): Action {
  return onTab(
    (tab) => tab.search.step(direction),
    (tab) => tab.isReadable && tab.search.form.pattern !== '',
  );
}

function showAsTable(tab: Tab): Promise<void> {
  tab.selection.inTurn(() => tab.table.show(tab.selection.node?.row ?? 0));
  // So that the pane, on opening, does not ask for the document's own records too.
  tab.table.near ??= 0;
  return focusPane((layout.view = 'table'));
}

/** The dialog names rows and records of the index, which must first catch up with the text. */
async function openExport({ id, editing }: Tab): Promise<void> {
  if (!editing.isChecked) await request('edit.whenChecked', { id });
  if (app.activeId === id) app.dialog ??= 'export';
}

const ACTIONS: Record<CommandId, Action> = {
  ...EDIT_ACTIONS,
  open: { run: () => app.open(request('open.dialog', {})) },
  paste: { run: () => app.open(request('open.clipboard', {})) },
  export: onTab(openExport, (tab) => tab.isReadable && !tab.status.work),
  validate: onTab(ask('validate'), isShown),
  reload: onTab((tab) => tab.reload(), isOnDisk),
  reopen: onTab(ask('reopen'), isOnDisk),
  microxml: readOption('microxml'),
  externalEntities: readOption('externalEntities'),
  pause: {
    ...onTab((tab) => tab.control(tab.job?.paused ? 'resume' : 'pause'), hasJob),
    checked: () => app.tab?.job?.paused ?? false,
  },
  cancel: onTab(
    (tab) => (tab.job ? tab.control('cancel') : tab.cancel(busyTasks(tab.status))),
    (tab) => hasJob(tab) || busyTasks(tab.status).length > 0,
  ),
  settings: { run: ask('settings') },
  close: onTab((tab) => app.close(tab)),

  copyPath: onTab(
    (tab) => copyText(tab.selection.details?.path ?? '', 'XPath'),
    (tab) => tab.selection.details?.path !== undefined,
  ),
  find: onTab(() => focusPane('find'), isShown),
  nextResult: stepResult(1),
  previousResult: stepResult(-1),

  showTree: onTab(() => focusPane('tree'), isShown),
  showSource: showView('source'),
  showTable: showView('table'),
  showStructure: showView('structure'),
  showTokens: showView('tokens'),
  showProblems: onTab(() => focusPane(layout.showPanel('problems'))),
  showResults: onTab(() => focusPane(layout.showPanel('results'))),
  showTextTools: { run: () => focusPane(layout.showPanel('textTools')) },
  togglePanel: {
    run: () => (layout.panelChoice = !app.isPanelOpen),
    checked: () => app.isPanelOpen,
  },
  toggleDetails: {
    ...onTab(() => (layout.isDetailsOpen = !layout.isDetailsOpen)),
    checked: () => layout.isDetailsOpen,
  },
  showAsTable: onTab(
    showAsTable,
    (tab) => tab.isReadable && tab.selection.details?.kind === 'element',
  ),
  collapseAll: onTab((tab) => tab.selection.actOnTree('collapseAll'), isShown),

  zoomIn: { run: () => request('app.zoom', { steps: 1 }) },
  zoomOut: { run: () => request('app.zoom', { steps: -1 }) },
  resetZoom: { run: () => request('app.zoom', { steps: 0 }) },

  goToLine: onTab(ask('goToLine'), isShown),
  goToChild: onTab(ask('goToChild'), (tab) => tab.isReadable && !!tab.selection.details),
  nextProblem: stepProblem(1),
  previousProblem: stepProblem(-1),
  nextTab: onTab(() => app.stepTab(1)),
  previousTab: onTab(() => app.stepTab(-1)),

  palette: { run: ask('palette') },
  shortcuts: { run: ask('shortcuts') },
  about: { run: ask('about') },
};

/** These work in a dialog's text fields too. */
const FIELD_COMMANDS: readonly CommandId[] = ['undo', 'redo', 'selectAll'];

function isEnabled(id: CommandId): boolean {
  const isInDialog = app.dialog !== undefined || questions.waiting.length > 0;
  return (!isInDialog || FIELD_COMMANDS.includes(id)) && applies(id);
}

/** Whether the command applies, even if a dialog is in its way just now. */
export function applies(id: CommandId): boolean {
  return ACTIONS[id].enabled?.() ?? true;
}

export function runCommand(id: CommandId): void {
  if (isEnabled(id)) ACTIONS[id].run();
}

/** Opens a native menu, once the selection has arrived. */
export async function popUpMenu(
  tab: Tab,
  commands: CommandId[],
  withClipboard = false,
): Promise<void> {
  await tab.selection.settled();
  const disabled = commands.filter((id) => !isEnabled(id));
  await request('app.contextMenu', { commands, disabled, withClipboard });
}

export function menuState(): Arguments<'app.setMenu'> {
  return {
    disabled: COMMAND_IDS.filter((id) => !isEnabled(id)),
    checked: COMMAND_IDS.filter((id) => ACTIONS[id].checked?.()),
  };
}

export async function copyText(text: string, what: string): Promise<void> {
  await request('app.copy', { text });
  toasts.show('done', `${what} copied`);
}
