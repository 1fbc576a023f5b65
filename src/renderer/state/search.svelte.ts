import type { ResultRow, SearchStatus } from '../../shared/query-views';
import { request } from '../bridge';
import { RemoteList } from '../list/remote-list.svelte';
import type { CursorMove } from '../list/scrolling';
import type { FindForm } from './find-form.svelte';
import { layout } from './layout.svelte';
import type { Tab } from './tab.svelte';
import { isBusy } from './tasks';

/** The window's side of a document's search. */
export class Search {
  readonly results: RemoteList<ResultRow>;
  private sent: string | undefined;
  /** The revision of the last search that was asked for. Infinite until main has answered. */
  private awaited = 0;
  /** A step that was asked for before there was a result to go to. */
  private pendingStep: 1 | -1 | undefined;
  private chosenOffset: number | undefined;
  /** The next search only repeats the one from before a reload, and so stays in the background. */
  private isRepeat: boolean;

  constructor(
    private readonly tab: Tab,
    readonly form: FindForm,
  ) {
    this.isRepeat = form.pattern !== '';
    this.results = new RemoteList((range) => request('find.page', { id: tab.id, ...range }));
  }

  get status(): SearchStatus {
    return this.tab.status.search;
  }

  /** Searches for what the form holds, unless that is what was last searched for. */
  update(): void {
    const { query } = this.form;
    const sent = query.pattern === '' ? undefined : JSON.stringify(query);
    if (sent === this.sent) return;
    this.sent = sent;
    this.pendingStep = undefined;
    this.awaited = Infinity;
    if (sent && !this.isRepeat) layout.showPanel('results');
    this.isRepeat = false;
    void request('find.start', { id: this.tab.id, query }).then((revision) => {
      if (sent === this.sent) this.awaited = revision ?? 0;
      this.takePendingStep();
    });
  }

  /** Goes to the next or previous result, as soon as there is one. */
  step(direction: 1 | -1): void {
    const { state, revision } = this.status;
    if (revision >= this.awaited && (state === 'cancelled' || state === 'failed')) this.sent = '';
    this.update();
    this.pendingStep = direction;
    this.takePendingStep();
  }

  findPath(path: string): void {
    this.form.pattern = path;
    if (this.form.query.mode !== 'xpath') this.form.choice = 'auto';
    layout.showPanel('results');
    this.update();
  }

  select(move: CursorMove): void {
    this.tab.selection.inTurn(() => this.visit(this.results.target(move)));
  }

  receive(before: SearchStatus): void {
    const { revision, listed, state } = this.status;
    if (revision !== before.revision) this.results.restart();
    else if (listed !== before.listed || state !== before.state) this.results.refresh();
    this.takePendingStep();
  }

  private takePendingStep(): void {
    const { pendingStep: direction, status, results } = this;
    const { id, selection } = this.tab;
    if (!direction || status.revision < this.awaited) return;
    if (status.listed === 0 && isBusy(status)) return;
    this.pendingStep = undefined;
    selection.inTurn(async () => {
      const { listed } = this.status;
      const offset = selection.offset ?? 0;
      const index =
        results.cursor >= 0 && offset === this.chosenOffset
          ? (results.cursor + direction + listed) % listed
          : await request('find.nearest', { id, offset, direction });
      if (index !== undefined && listed > 0) await this.visit(index);
    });
  }

  private async visit(index: number): Promise<void> {
    const result = await request('find.get', { id: this.tab.id, index });
    if (!result) return;
    this.results.focus({ index, length: this.status.listed }, 'nearest');
    this.chosenOffset = result.from;
    await this.tab.selection.visit({ from: result.from, to: result.to });
  }
}
