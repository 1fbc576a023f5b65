import type { Splice } from '../../core/diagnostics/diagnostic';
import type { LineEnd } from '../../core/format/line-ends';
import type { Arguments } from '../../shared/contract';
import type {
  EditResult,
  EditStatus,
  NodeAction,
  Target,
  TextToolChoice,
} from '../../shared/edits';
import { request } from '../bridge';
import { questions } from './questions.svelte';
import type { Tab } from './tab.svelte';
import { toasts } from './toasts.svelte';
import { Turns } from './turns';

export type TypingKind = Arguments<'edit.type'>['kind'];

/** No version has this number, so all that is shown is asked for again. */
const UNKNOWN_VERSION = -1;
const LINE_ENDS: Partial<Record<string, LineEnd>> = { LF: '\n', CRLF: '\r\n', CR: '\r' };

const WARNINGS = {
  signed: {
    title: (name: string) => `${name} is signed`,
    line: 'It carries an XML signature. Any change to what is signed, even to its white space, makes the signature invalid.',
  },
  exposed: {
    title: (name: string) => `There is no room for a copy of ${name}`,
    line: 'Xylem keeps a copy of a file while you edit it, but this one is too large for that. If another program overwrites the file before you save, your edits cannot be saved.',
  },
};

type Warning = keyof typeof WARNINGS;

/** The window's side of a document's edits. Keys and commands take effect in the order given. */
export class Editing {
  /** The version of the present text. While the user types, it is ahead of the one in the status. */
  version: number;
  /** The document's usual one. It is remembered while the text has no line end to go by. */
  lineEnd: LineEnd = '\n';
  /** The warnings that the user has chosen to edit in spite of. */
  private readonly accepted: Warning[] = [];
  private typedValues = 0;
  private readonly turns = new Turns();
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly tab: Tab) {
    this.version = $state(tab.status.edit.version);
  }

  get status(): EditStatus {
    return this.tab.status.edit;
  }

  get isModified(): boolean {
    return this.status.isModified || this.version > this.status.version;
  }

  /** Keys that are still waiting may be about to change the text. */
  get mayBeModified(): boolean {
    const { work, reading } = this.tab.status;
    return this.isModified || (!this.isIdle && !work && !reading);
  }

  /** Whether the tree and the lists describe the present text. */
  get isChecked(): boolean {
    return this.status.checkedVersion === this.version;
  }

  /** Whether a value in Details is being typed, or is on its way to becoming an edit. */
  get hasTypedValue(): boolean {
    return this.typedValues > 0;
  }

  get isIdle(): boolean {
    return this.turns.isIdle;
  }

  get isAllowed(): boolean {
    return this.status.canEdit && this.warning === undefined;
  }

  private get warning(): Warning | undefined {
    const { isSigned, isModified } = this.status;
    const { original } = this.tab.status;
    const applies = { signed: isSigned, exposed: original === 'exposed' && !isModified };
    return (['signed', 'exposed'] as const).find(
      (warning) => applies[warning] && !this.accepted.includes(warning),
    );
  }

  /** Main has a later version than the window knew of. */
  adopt(version: number): void {
    if (version <= this.version) return;
    this.version = version;
    this.tab.selection.update({ type: 'textChanged' });
  }

  async catchUp(): Promise<void> {
    this.adopt((await request('edit.version', { id: this.tab.id })) ?? this.version);
  }

  receive(): void {
    this.adopt(this.status.version);
    this.lineEnd = LINE_ENDS[this.tab.status.lineEnds ?? ''] ?? this.lineEnd;
    this.wake();
  }

  /** Resolves when the window has heard that no check is left to wait for. */
  checked(): Promise<void> {
    return this.until(
      () => this.status.version >= this.version && this.status.checking === undefined,
    );
  }

  inTurn<Value>(step: () => Promise<Value> | Value): Promise<Value> {
    return this.turns.take(step);
  }

  /** For a key whose effect takes a while: the keys that came after it wait. */
  extendTurn(work: Promise<unknown>): void {
    this.turns.extend(work);
  }

  /** `notice` tells the user why nothing happens yet. */
  async whenRead(notice: string): Promise<void> {
    if (this.tab.status.state !== 'reading') return;
    toasts.show('done', notice);
    await this.until(() => this.tab.status.state !== 'reading');
  }

  /** Waits for the file to be read, and asks first where editing has a risk. */
  async allow(): Promise<boolean> {
    await this.whenRead('Your edit takes effect once the file has been read.');
    if (this.isAllowed) return true;
    if (!this.status.canEdit) {
      toasts.show('warning', 'A document can be edited once it has been read to its end.');
      return false;
    }
    for (let { warning } = this; warning; { warning } = this) {
      const { title, line } = WARNINGS[warning];
      const choice = await questions.ask({
        title: title(this.tab.status.name),
        lines: [line],
        choices: { edit: 'Edit anyway' },
        isRisky: true,
      });
      if (!choice) return false;
      this.accepted.push(warning);
    }
    return true;
  }

  /** Tells main of a change that the source pane has made already. Returns the new version. */
  type(splice: Splice, kind: TypingKind): number {
    const { id, status } = this.tab;
    const typed = { id, revision: status.revision, version: this.version, kind, ...splice };
    void request('edit.type', typed).catch((error: unknown) => {
      this.version = UNKNOWN_VERSION;
      this.wake();
      throw error;
    });
    return ++this.version;
  }

  step(step: 'undo' | 'redo'): void {
    void this.perform(() => request('edit.history', { id: this.tab.id, step }));
  }

  /** On the selected node, unless another is named. */
  actOnNode(action: NodeAction, named?: Target): void {
    void this.nodeEdit(action, named);
  }

  /** Resolves to false if the user would rather not edit. Rejects if the value is refused. */
  setValue(action: NodeAction, target: Target): Promise<boolean> {
    return this.nodeEdit(action, target);
  }

  /** Main must know of values that are not edits yet, or it would reload or close without asking. */
  countTypedValue(change: 1 | -1): void {
    this.typedValues += change;
    void request('app.setTyping', { id: this.tab.id, isTyping: this.typedValues > 0 });
  }

  fix({ offset, code }: Pick<Arguments<'edit.fix'>, 'offset' | 'code'>): void {
    const version = this.status.checkedVersion;
    void this.perform(() => request('edit.fix', { id: this.tab.id, version, offset, code }));
  }

  applyFixes(): void {
    void this.perform(() => request('edit.applyFixes', { id: this.tab.id }));
  }

  reformat(minify: boolean, part: 'document' | 'selection'): void {
    const { id, selection: chosen } = this.tab;
    void this.perform(async () => {
      if (part === 'document')
        return request('edit.reformat', { id, minify, caret: chosen.offset });
      const { textRange, target } = chosen;
      const start = target && {
        version: target.version,
        from: target.offset,
        to: target.offset + 1,
      };
      const range = textRange ?? (start && (await request('edit.present', { id, ...start })));
      return (
        range &&
        request('edit.reformat', { id, minify, selection: { from: range.from, to: range.to } })
      );
    });
  }

  /** Changes the text that is selected in the source pane. */
  useTextTool(tool: TextToolChoice): void {
    const { id, selection } = this.tab;
    void this.perform(async () => {
      const { textRange } = selection;
      return (
        textRange && request('edit.textTool', { id, version: this.version, ...textRange, tool })
      );
    });
  }

  private nodeEdit(action: NodeAction, named: Target | undefined): Promise<boolean> {
    const { id, selection } = this.tab;
    return this.perform(async () => {
      const target = named ?? selection.target;
      const result = target && (await request('edit.node', { id, target, action }));
      const isText = action.type === 'setText' && target?.isText === true;
      return result && { ...result, isText };
    });
  }

  private async until(isMet: () => boolean): Promise<void> {
    while (!isMet()) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** Resolves to whether the edit was allowed. */
  private perform(
    edit: () => Promise<(EditResult & { isText?: boolean }) | undefined>,
  ): Promise<boolean> {
    const { selection } = this.tab;
    return this.inTurn(async () => {
      await selection.settled();
      if (!(await this.allow())) return false;
      const result = await edit();
      if (!result) return true;
      const { version, offset, notes = [], isText } = result;
      if (notes.length > 0) toasts.show('done', notes[0], notes.slice(1));
      this.adopt(version);
      if (offset !== undefined)
        selection.update({
          type: 'nodeEdited',
          target: { version, offset, isText: isText ?? false },
        });
      // The check may have ended first.
      if (this.isChecked) selection.restore();
      return true;
    });
  }
}
