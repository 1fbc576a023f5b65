/** What each command of the shared table does, and when. */
import { tick } from 'svelte';
import { COMMAND_IDS, type CommandId } from '../../shared/commands';
import type { Arguments } from '../../shared/contract';
import { request } from '../bridge';
import { app, type DialogName } from './app.svelte';
import { layout } from './layout.svelte';
import type { Tab } from './tab.svelte';
import { toasts } from './toasts.svelte';

interface Action {
  run(): unknown;
  enabled?(): boolean;
  checked?(): boolean;
}

function onTab(run: (tab: Tab) => unknown, when: (tab: Tab) => boolean = () => true): Action {
  return { run: () => app.tab && run(app.tab), enabled: () => !!app.tab && when(app.tab) };
}

const isShown = (tab: Tab): boolean => tab.isReadable;
const hasJob = (tab: Tab): boolean => tab.job !== undefined;
const hasProblems = (tab: Tab): boolean =>
  tab.isReadable && tab.status.errorCount + tab.status.warningCount > 0;

function ask(dialog: DialogName): () => void {
  return () => (app.dialog = dialog);
}

function readOption(name: 'microxml' | 'externalEntities'): Action {
  return {
    ...onTab((tab) => tab.reload({ [name]: !tab.status.options[name] })),
    checked: () => app.tab?.status.options[name] ?? false,
  };
}

function stepProblem(direction: 1 | -1): Action {
  return onTab((tab) => {
    if (!app.isPanelOpen || layout.panel !== 'problems') layout.showPanel('problems');
    tab.selection.stepProblem(direction);
  }, hasProblems);
}

/** Each pane marks the element that takes the keyboard with `data-pane`. */
export async function focusPane(pane: string): Promise<void> {
  await tick();
  document.querySelector<HTMLElement>(`[data-pane="${pane}"]`)?.focus();
}

function showView(view: 'source' | 'tokens'): Action {
  return onTab(() => focusPane((layout.view = view)), isShown);
}

const ACTIONS: Record<CommandId, Action> = {
  open: { run: () => request('open.dialog', {}) },
  paste: { run: () => request('open.clipboard', {}) },
  export: onTab(ask('export'), (tab) => tab.isReadable && !tab.status.exporting),
  reload: onTab((tab) => tab.reload()),
  reopen: onTab(ask('reopen')),
  microxml: readOption('microxml'),
  externalEntities: readOption('externalEntities'),
  pause: {
    ...onTab((tab) => tab.control(tab.job?.paused ? 'resume' : 'pause'), hasJob),
    checked: () => app.tab?.job?.paused ?? false,
  },
  cancel: onTab((tab) => tab.control('cancel'), hasJob),
  settings: { run: ask('settings') },
  close: onTab((tab) => app.close(tab)),

  copyPath: onTab(
    (tab) => copyText(tab.selection.details?.path ?? '', 'XPath'),
    (tab) => tab.selection.details?.path !== undefined,
  ),

  showTree: onTab(() => focusPane('tree'), isShown),
  showSource: showView('source'),
  showTokens: showView('tokens'),
  showProblems: onTab(() => focusPane(layout.showPanel('problems'))),
  showTextTools: { run: () => focusPane(layout.showPanel('textTools')) },
  togglePanel: {
    run: () => (layout.panelChoice = !app.isPanelOpen),
    checked: () => app.isPanelOpen,
  },
  toggleDetails: {
    ...onTab(() => (layout.isDetailsOpen = !layout.isDetailsOpen)),
    checked: () => layout.isDetailsOpen,
  },
  collapseAll: onTab((tab) => tab.selection.actOnTree('collapseAll'), isShown),

  goToLine: onTab(ask('goToLine'), isShown),
  goToChild: onTab(ask('goToChild'), (tab) => tab.isReadable && !!tab.selection.details),
  nextProblem: stepProblem(1),
  previousProblem: stepProblem(-1),
  nextTab: onTab(() => app.stepTab(1)),
  previousTab: onTab(() => app.stepTab(-1)),
};

function isEnabled(id: CommandId): boolean {
  return !app.dialog && applies(id);
}

/** Whether the command applies, even if a dialog is in its way just now. */
export function applies(id: CommandId): boolean {
  return ACTIONS[id].enabled?.() ?? true;
}

export function runCommand(id: CommandId): void {
  if (isEnabled(id)) ACTIONS[id].run();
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
