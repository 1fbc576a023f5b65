<script lang="ts">
  import { COMMANDS } from '../../shared/commands';
  import { bridge, request } from '../bridge';
  import AboutDialog from '../dialogs/AboutDialog.svelte';
  import ExportDialog from '../dialogs/ExportDialog.svelte';
  import FixAllDialog from '../dialogs/FixAllDialog.svelte';
  import GoToChildDialog from '../dialogs/GoToChildDialog.svelte';
  import GoToLineDialog from '../dialogs/GoToLineDialog.svelte';
  import NameDialog from '../dialogs/NameDialog.svelte';
  import PaletteDialog from '../dialogs/PaletteDialog.svelte';
  import QuestionDialog from '../dialogs/QuestionDialog.svelte';
  import ReopenDialog from '../dialogs/ReopenDialog.svelte';
  import SettingsDialog from '../dialogs/SettingsDialog.svelte';
  import ShortcutsDialog from '../dialogs/ShortcutsDialog.svelte';
  import SortDialog from '../dialogs/SortDialog.svelte';
  import ValidateDialog from '../dialogs/ValidateDialog.svelte';
  import { isTextField } from '../focus';
  import { commandFor } from '../shortcuts';
  import { app } from '../state/app.svelte';
  import { menuState, runCommand } from '../state/commands';
  import { layout } from '../state/layout.svelte';
  import { questions } from '../state/questions.svelte';
  import BottomPanel from './BottomPanel.svelte';
  import DocumentView from './DocumentView.svelte';
  import DropTarget from './DropTarget.svelte';
  import StartScreen from './StartScreen.svelte';
  import StatusBar from './StatusBar.svelte';
  import TabStrip from './TabStrip.svelte';
  import Toasts from './Toasts.svelte';
  import Toolbar from './Toolbar.svelte';

  const DIALOGS = {
    export: ExportDialog,
    validate: ValidateDialog,
    reopen: ReopenDialog,
    goToLine: GoToLineDialog,
    goToChild: GoToChildDialog,
    fixAll: FixAllDialog,
    rename: NameDialog,
    insertElement: NameDialog,
    addAttribute: NameDialog,
    sortChildren: SortDialog,
  };

  const APP_DIALOGS = {
    settings: SettingsDialog,
    palette: PaletteDialog,
    shortcuts: ShortcutsDialog,
    about: AboutDialog,
  };
  const needsNoTab = (name: string): name is keyof typeof APP_DIALOGS => name in APP_DIALOGS;

  bridge.on('command', runCommand);

  $effect(() => void request('app.setPanes', { panes: layout.panes, activeId: app.activeId }));

  let sentMenu = '';
  $effect(() => {
    const state = menuState();
    if (JSON.stringify(state) !== sentMenu) void request('app.setMenu', state);
    sentMenu = JSON.stringify(state);
  });

  function onkeydowncapture(event: KeyboardEvent): void {
    const command = commandFor(event, app.isMac);
    if (!command || event.isComposing) return;
    if (COMMANDS[command].inTreeOnly && !document.activeElement?.matches('[data-pane=tree]'))
      return;
    event.preventDefault();
    event.stopPropagation();
    runCommand(command);
  }

  function oncontextmenu({ target }: MouseEvent): void {
    if (isTextField(target))
      void request('app.contextMenu', { commands: [], disabled: [], withClipboard: true });
  }

  function onpaste({ target }: ClipboardEvent): void {
    if (!app.tab && !isTextField(target)) runCommand('paste');
  }

  /** A list of one, so that each tab gets components of its own that never see another tab. */
  const shown = $derived(app.tab ? [app.tab] : []);
</script>

<svelte:head>
  <title
    >{app.tab
      ? `${app.tab.editing.isModified ? '● ' : ''}${app.tab.status.name} – Xylem`
      : 'Xylem'}</title
  >
</svelte:head>
<svelte:window {onkeydowncapture} {onpaste} {oncontextmenu} />

<div class="app pane">
  {#if app.tab}<TabStrip />{/if}
  {#each shown as tab (tab)}
    <Toolbar {tab} />
    <main class="pane">
      <DocumentView {tab} />
      <BottomPanel {tab} />
    </main>
    <StatusBar {tab} />
    {#if app.dialog && !needsNoTab(app.dialog)}
      {@const Dialog = DIALOGS[app.dialog]}
      <Dialog {tab} />
    {/if}
  {:else}
    <main class="pane">
      <StartScreen />
      <BottomPanel />
    </main>
  {/each}
</div>
{#if app.dialog && needsNoTab(app.dialog)}
  {@const Dialog = APP_DIALOGS[app.dialog]}
  <Dialog />
{/if}
{#each questions.waiting.slice(0, 1) as question (question)}<QuestionDialog {question} />{/each}
<Toasts />
<DropTarget />

<style>
  .app {
    height: 100%;
  }
  main {
    flex: 1;
  }
</style>
