import { counted } from '../../core/diagnostics/wording';
import type { ResultChoice } from '../../shared/queries';
import type { ResultRow, SearchStatus } from '../../shared/query-views';
import { request } from '../bridge';
import { ResultSelection, type SelectionChange } from '../find/result-selection.svelte';
import { RemoteList } from '../list/remote-list.svelte';
import type { CursorMove } from '../list/scrolling';
import { announceExport } from './announce-export';
import type { FindForm } from './find-form.svelte';
import { layout } from './layout.svelte';
import type { Tab } from './tab.svelte';
import { isBusy } from './tasks';
import { toasts } from './toasts.svelte';

/** The window's side of a document's search. */
export class SearchState {
  readonly results: RemoteList<ResultRow>;
  readonly selected = new ResultSelection();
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

  /** Whether the results are those of an XPath. Only they can be copied and exported. */
  get isXPath(): boolean {
    return this.status.version !== undefined;
  }

  get canExport(): boolean {
    return this.isXPath && this.status.state === 'done' && this.status.count > 0;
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

  select(move: CursorMove, how: SelectionChange = 'replace'): void {
    const index = this.results.target(move);
    this.moveTo(index, how);
    this.tab.selection.inTurn(() => this.visit(index));
  }

  async copy(scope: 'all' | 'selected'): Promise<void> {
    const count = await request('find.copy', { id: this.tab.id, choice: this.choiceOf(scope) });
    if (count !== undefined) toasts.show('done', `${counted(count, 'result')} copied`);
  }

  async export(scope: 'all' | 'selected'): Promise<void> {
    const choice = this.choiceOf(scope);
    announceExport(await request('find.export', { id: this.tab.id, choice }), 'result');
  }

  receive(before: SearchStatus): void {
    const { revision, listed, state } = this.status;
    if (revision !== before.revision) {
      this.selected.clear();
      this.results.restart();
    } else if (listed !== before.listed || state !== before.state) this.results.refresh();
    this.takePendingStep();
  }

  private choiceOf(scope: 'all' | 'selected'): ResultChoice {
    const { indexes } = this.selected;
    const isAll = scope === 'all' || indexes === 'all' || indexes.length === 0;
    const { revision } = this.status;
    return { revision, format: this.form.format, indexes: isAll ? undefined : [...indexes] };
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
      const nearest =
        results.cursor >= 0 && offset === this.chosenOffset
          ? undefined
          : await request('find.nearest', { id, offset, direction });
      if (listed === 0) return;
      const from = results.cursor < 0 && direction < 0 ? 0 : results.cursor;
      const index = nearest ?? (from + direction + listed) % listed;
      this.moveTo(index, 'replace');
      await this.visit(index);
    });
  }

  private moveTo(index: number, how: SelectionChange): void {
    const { listed } = this.status;
    this.selected.change(index, how, listed);
    this.results.focus({ index, length: listed }, 'nearest');
  }

  /** Goes to a result's place in the document, if it has one. */
  private async visit(index: number): Promise<void> {
    const result = await request('find.get', { id: this.tab.id, index });
    if (!result || !('from' in result)) return;
    this.chosenOffset = result.from;
    await this.tab.selection.visit({ from: result.from, to: result.to });
  }
}
