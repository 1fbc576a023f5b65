import type { DiagnosticCode } from '../../core/diagnostics/codes';
import { DEFAULT_SETTINGS, type Settings } from '../../shared/settings';
import type { Batch, Preferences, Startup } from '../../shared/views';
import { bridge, request } from '../bridge';
import { layout } from './layout.svelte';
import { questions } from './questions.svelte';
import { commitField, mayLoseText, offerRecovery, settleEdits } from './saving';
import { Tab } from './tab.svelte';
import { toasts } from './toasts.svelte';

/** Leaves the processor to the parser, and to what the user does meanwhile. */
const BATCH_PAUSE_MS = 60;
/** After an edit, the news of its check should not have to wait. */
const EDITING_PAUSE_MS = 10;

/** These are about the text as it was when they opened. */
const EDIT_DIALOGS = ['fixAll', 'rename', 'insertElement', 'addAttribute', 'sortChildren'] as const;

export type DialogName =
  | 'export'
  | 'validate'
  | 'reopen'
  | 'settings'
  | 'palette'
  | 'shortcuts'
  | 'about'
  | 'goToLine'
  | 'goToChild'
  | (typeof EDIT_DIALOGS)[number];

class App {
  tabs = $state.raw<readonly Tab[]>([]);
  activeId = $state<number>();
  readonly tab = $derived(this.tabs.find(({ id }) => id === this.activeId));
  readonly isPanelOpen = $derived(layout.panelChoice ?? this.tab?.hasHadErrors ?? false);
  dialog = $state<DialogName>();
  /** The one cause that Fix All is for, if it is not for all errors. */
  fixScope: DiagnosticCode | undefined;
  preferences = $state.raw<Preferences>({ settings: DEFAULT_SETTINGS, recent: [] });
  samples: Startup['samples'] = [];
  isMac = false;
  /** Called when a request to open a document has failed, or the user has cancelled it. */
  onOpeningGivenUp: (() => void) | undefined;
  versions: Startup['versions'] = { xylem: '', electron: '' };
  /** Ids only rise, so news of an id up to this one that has no tab is of a closed tab. */
  private lastId = $state(0);
  /** The highest id that main has given out. It is infinite until the start has been answered. */
  private awaitedId = $state(Infinity);
  private openRequests = $state(0);
  private isClosing = false;
  /** The tab that was in front last time. Its news may come before the start's answer, or after. */
  private restoredId: number | undefined;

  async start(): Promise<void> {
    bridge.on('preferences', (preferences) => (this.preferences = preferences));
    bridge.on('activate', (id) => this.activate(id));
    bridge.on('closing', () => void this.closeWindow());
    bridge.on('closed', (id) => this.remove(id));
    bridge.on('commitField', commitField);
    bridge.on('batch', (batch) => {
      // A timer, not an animation frame, which a hidden window never gets.
      const isTyping = batch.every(({ status }) => status.edit.checking === 0);
      setTimeout(
        () => void request('app.batchShown', {}),
        isTyping ? EDITING_PAUSE_MS : BATCH_PAUSE_MS,
      );
      this.receive(batch);
      this.showRestoredTab();
    });
    const startup = await request('app.start', {});
    this.awaitedId = startup?.newestId ?? 0;
    if (!startup) return;
    this.preferences = startup;
    this.samples = startup.samples;
    this.isMac = startup.isMac;
    this.versions = startup.versions;
    Object.assign(layout, startup.panes);
    this.restoredId = startup.activeId;
    this.showRestoredTab();
    for (const notice of startup.notices) toasts.show('warning', notice);
    void offerRecovery(startup.recovered);
  }

  /** Whether a document has been asked for, or is in front, that has nothing to show yet. */
  get isOpening(): boolean {
    const { tab } = this;
    const isBlank = tab?.status.state === 'reading' && tab.status.sourceBytes === 0;
    return isBlank || this.openRequests > 0 || this.awaitedId > this.lastId;
  }

  /** Follows a request that gives the id of the document that it opened, if any. */
  async open(opening: Promise<number | undefined>): Promise<void> {
    let id: number | undefined;
    this.openRequests++;
    try {
      id = await opening;
    } finally {
      this.awaitedId = Math.max(this.awaitedId, id ?? 0);
      this.openRequests--;
      if (id === undefined) this.onOpeningGivenUp?.();
    }
  }

  activate(id: number | undefined): void {
    if (id !== this.activeId) this.dialog = undefined;
    this.activeId = id;
  }

  stepTab(direction: 1 | -1): void {
    const at = this.tabs.findIndex(({ id }) => id === this.activeId);
    this.activate(this.tabs.at((at + direction) % this.tabs.length)?.id);
  }

  /** Resolves to false if the user would rather keep the tab and its edits. */
  async close(tab: Tab): Promise<boolean> {
    commitField();
    if (await mayLoseText(tab)) {
      this.activate(tab.id);
      if (!(await settleEdits(tab))) return false;
    }
    this.remove(tab.id);
    await request('document.close', { id: tab.id });
    return true;
  }

  changeSettings(change: Partial<Settings>): void {
    void request('app.setSettings', { ...this.preferences.settings, ...change });
  }

  private remove(id: number): void {
    const at = this.tabs.findIndex((tab) => tab.id === id);
    if (at < 0) return;
    this.tabs = this.tabs.toSpliced(at, 1);
    if (id === this.activeId) this.activate((this.tabs.at(at) ?? this.tabs.at(-1))?.id);
  }

  private async closeWindow(): Promise<void> {
    if (this.isClosing) return;
    this.isClosing = true;
    this.dialog = undefined;
    const asked = questions.waiting.length;
    commitField();
    try {
      for (const tab of this.tabs) if ((await mayLoseText(tab)) && !(await this.close(tab))) return;
      // A value that was refused just now is offered for copying first.
      if (questions.waiting.length <= asked) await request('app.close', {});
    } finally {
      this.isClosing = false;
    }
  }

  private showRestoredTab(): void {
    if (!this.tabs.some(({ id }) => id === this.restoredId)) return;
    this.activate(this.restoredId);
    this.restoredId = undefined;
  }

  private followReload(): void {
    if (EDIT_DIALOGS.some((name) => name === this.dialog)) this.dialog = undefined;
  }

  private receive(batch: Batch): void {
    for (const { status, pages } of batch.toSorted((a, b) => a.status.id - b.status.id)) {
      let tab = this.tabs.find(({ id }) => id === status.id);
      // It stays true between edits, or each half-typed tag would open a panel that the user has closed.
      const hadErrors = tab?.status.revision === status.revision && tab.hasHadErrors;
      if (status.id > this.lastId) {
        this.lastId = status.id;
        this.tabs = [...this.tabs, (tab = new Tab(status))];
        this.activate(status.id);
      } else if (tab && tab.status.revision !== status.revision) {
        const at = this.tabs.indexOf(tab);
        this.tabs = this.tabs.with(at, (tab = new Tab(status, tab)));
        if (tab.id === this.activeId) this.followReload();
      }
      tab?.receive(status, pages);
      if (tab && tab.errorCount > 0 && !hadErrors) layout.noticeErrors();
    }
  }
}

export const app = new App();
