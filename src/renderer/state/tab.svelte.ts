import type { Position } from '../../core/diagnostics/diagnostic';
import type { JobAction } from '../../shared/contract';
import type { Conversion, TaskName } from '../../shared/queries';
import type { SchemaChoice } from '../../shared/query-views';
import type { ExportChoices, ReadChoices } from '../../shared/settings';
import type { DocumentStatus, JobStatus, ListRows, Pages } from '../../shared/views';
import { request } from '../bridge';
import { RemoteList } from '../list/remote-list.svelte';
import { TableState } from '../table/table.svelte';
import { announceExport } from './announce-export';
import { Editing } from './editing.svelte';
import { FindForm } from './find-form.svelte';
import { ProblemChoice } from './problem-choice.svelte';
import { commitField, mayReload } from './saving';
import { SearchState } from './search.svelte';
import { PaneSelection } from './selection.svelte';
import { StructureState } from './structure.svelte';

/** The window's side of one reading of a document. A reload makes a new one. */
export class Tab {
  readonly id: number;
  status: DocumentStatus;
  readonly tree: RemoteList<ListRows['tree']>;
  readonly tokens: RemoteList<ListRows['tokens']>;
  readonly problems: RemoteList<ListRows['problems']>;
  readonly selection: PaneSelection;
  readonly chosen = new ProblemChoice(this);
  readonly editing: Editing;
  readonly search: SearchState;
  readonly table: TableState;
  readonly structure: StructureState;
  /** It stays true between edits, so that the panel does not come and go with each key. */
  hasHadErrors = $state(false);
  isOfferDismissed = $state(false);
  /** The offset at the top of the source pane, kept while the pane is not shown. */
  sourceTop = 0;
  /** Where the keyboard was last, and goes when the tab is shown again. Delete must not change its meaning. */
  keyboardIn: 'tree' | 'view' | 'find';
  private hasFirstSelection = false;
  private readonly formerCaret: Position | undefined;

  /** After a reload, the user goes on as in the `former` tab. */
  constructor(status: DocumentStatus, former?: Tab) {
    this.formerCaret = former?.selection.caret;
    this.keyboardIn = former?.keyboardIn ?? 'tree';
    const { id } = status;
    this.id = id;
    this.status = $state.raw(status);
    this.tree = new RemoteList((range) => request('tree.page', { id, ...range }));
    this.tokens = new RemoteList((range) => request('tokens.page', { id, ...range }));
    this.problems = new RemoteList((range) => request('problems.page', { id, ...range }));
    this.editing = new Editing(this);
    this.selection = new PaneSelection(this);
    this.search = new SearchState(this, former?.search.form ?? new FindForm());
    this.table = new TableState(this, former?.table);
    this.structure = new StructureState(this);
  }

  /** Of well-formedness and of validation together. */
  get errorCount(): number {
    return this.status.errorCount + this.status.schema.errorCount;
  }

  get problemCount(): number {
    return this.errorCount + this.status.warningCount + this.status.schema.warningCount;
  }

  get isReadable(): boolean {
    const { stale, sourceBytes, state } = this.status;
    return !stale && (sourceBytes > 0 || state === 'ready');
  }

  /** The reading has ended before the end of the file. */
  get isCutShort(): boolean {
    return this.status.state === 'cancelled' || this.status.state === 'failed';
  }

  /** The job that Pause and Cancel act on. */
  get job(): JobStatus | undefined {
    return this.status.work ?? this.status.reading;
  }

  receive(status: DocumentStatus, pages: Pages): void {
    const before = this.status;
    this.status = status;
    this.editing.receive();
    this.hasHadErrors = this.errorCount > 0 || (this.hasHadErrors && status.edit.checkCount > 0);
    this.tree.receive(pages.tree);
    this.tokens.receive(pages.tokens);
    this.problems.receive(pages.problems);
    if (!this.hasFirstSelection) this.selectFirst();
    else if (before.state !== status.state || before.reading?.paused !== status.reading?.paused)
      this.selection.refreshDetails();
    this.selection.readOn();
    if (before.listedProblems !== status.listedProblems) this.chosen.refresh();
    if (before.edit.checkCount !== status.edit.checkCount) this.followCheck();
    this.search.receive(before.search);
    this.table.receive(before.table);
  }

  /** Other options keep unsaved edits. Another encoding, or the file as it is now, cannot. */
  async reload(change?: Partial<ReadChoices>): Promise<void> {
    commitField();
    if (this.editing.hasTypedValue) await this.editing.inTurn(() => undefined);
    const options = { ...this.status.options, ...change };
    const discard =
      this.editing.isModified && (!change || options.encoding !== this.status.options.encoding);
    if (discard && !(await mayReload(this))) return;
    await request('document.reload', { id: this.id, options, discard });
  }

  control(
    action: JobAction,
    job: 'reading' | 'work' = this.status.work ? 'work' : 'reading',
  ): void {
    void request(job === 'work' ? 'work.control' : 'document.control', { id: this.id, action });
  }

  cancel(tasks: TaskName[]): void {
    void request('task.cancel', { id: this.id, tasks });
  }

  useSchema(use: SchemaChoice['use'] | 'same'): void {
    void request('schema.use', { id: this.id, use });
  }

  async export(options: ExportChoices): Promise<void> {
    announceExport(await request('export.run', { id: this.id, options }));
  }

  async convert(conversion: Conversion): Promise<void> {
    announceExport(await request('convert.run', { id: this.id, conversion }));
  }

  /** The edited text has been read, so all that was made of the one before is asked for again. */
  private followCheck(): void {
    this.selection.restore();
    this.chosen.refresh();
    this.table.isOutdated = this.table.near !== undefined;
    this.structure.isAskedFor = false;
  }

  /** Starts where the user was before a reload, or else on the root element. */
  private selectFirst(): void {
    const { formerCaret, status, tree, selection } = this;
    if (formerCaret && formerCaret.offset > 0 && tree.cursor < 0) {
      if (status.state === 'reading' && status.lineCount <= formerCaret.line) return;
      selection.goTo({ line: formerCaret.line, column: formerCaret.column });
    } else if (tree.cursor < 0) {
      const root = tree.page.rows.findIndex(({ kind }) => kind === 'element');
      if (root < 0) return;
      selection.selectQuietly(tree.page.first + root);
    }
    this.hasFirstSelection = true;
  }
}
