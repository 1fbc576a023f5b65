import type { ByteSplice } from '../../../core/change/change-set';
import { MappingChain, type Space } from '../../../core/change/mapping';
import type { PieceLayer } from '../../../core/change/piece-table';
import { EditError } from '../../../core/edit/edit';
import type { Arguments } from '../../../shared/contract';
import { UTF8_BOM_BYTES, type EditResult, type EditStatus } from '../../../shared/edits';
import type { Reading } from '../documents/reading';
import type { BackgroundChecker } from './checker';
import { Draft } from './draft';
import type { Backup } from '../recovery/backup';
import { RELOAD_FIRST } from './original';

/** Renaming an element changes two places, and is still shown at the first. */
const MAX_LOCAL_CHANGES = 2;

/** The side of an open document that changes its text. Every edit passes `change`. */
export abstract class EditableDocument {
  abstract reading: Reading;
  abstract readonly checker: BackgroundChecker;
  abstract readonly backup: Backup;
  abstract readonly changed: () => void;
  /** Rises each time the file is read anew. */
  revision = 0;
  draft: Draft | undefined;
  fixPlan: { readonly version: number; readonly layer: PieceLayer | undefined } | undefined;
  protected checkCount = 0;

  get version(): number {
    return this.draft?.version ?? this.reading.request.version;
  }

  get isModified(): boolean {
    return this.draft?.isModified ?? false;
  }

  get canEdit(): boolean {
    return !this.reading.stale && (this.draft !== undefined || this.reading.state === 'ready');
  }

  requireDraft(): Draft {
    const { reading } = this;
    if (!reading.checkDisk()) throw new EditError(RELOAD_FIRST);
    if (this.draft) return this.draft;
    if (!this.canEdit || !reading.input)
      throw new EditError('A document can be edited once it has been read to its end.');
    return (this.draft = new Draft(
      reading.input,
      reading.inputFaults,
      this.version,
      reading.known,
    ));
  }

  /** Undefined where a version is no longer known. */
  mapBetween<From extends Space = never, To extends Space = never>(
    from: number,
    to = this.version,
  ): MappingChain<From, To> | undefined {
    return from === to ? new MappingChain() : this.draft?.mapBetween(from, to);
  }

  /** The way from the version that the index describes to the present one. */
  get sinceCheck(): MappingChain<'checked', 'present'> | undefined {
    return this.mapBetween(this.reading.request.version);
  }

  apply(label: string, change: readonly ByteSplice[] | PieceLayer): EditResult {
    return this.located(({ history }) => history.apply(label, change));
  }

  step(direction: 'undo' | 'redo'): EditResult | undefined {
    const history = this.draft?.history;
    const label = direction === 'undo' ? history?.undoLabel : history?.redoLabel;
    if (!history || !label) return undefined;
    const result = this.located(() => history[direction]());
    // A change in many places has no one place to show.
    return result.offset === undefined ? { ...result, notes: [`${label} ${direction}ne`] } : result;
  }

  /** The window has made this change already, to the version that it names. */
  type({ revision, version, kind, from, to, insert }: Arguments<'edit.type'>): void {
    if (revision !== this.revision || version !== this.version)
      throw new EditError('The document changed as you typed, so the last keys had no effect.');
    const edit = { from, to, insert };
    this.change(({ history }) => {
      if (kind !== 'typing' && kind !== 'composing') history.apply(kind, [edit]);
      else history.type(edit, performance.now(), kind === 'composing');
    });
  }

  protected get editStatus(): EditStatus {
    const { draft, reading, checker, version, checkCount, canEdit, isModified } = this;
    return {
      version,
      checkedVersion: reading.request.version,
      checkCount,
      checking: checker.isBehind ? (checker.next?.fraction ?? 0) : undefined,
      start: reading.input?.form.bom ? UTF8_BOM_BYTES : 0,
      end: draft?.size ?? reading.view((views) => views.sourceBytes) ?? 0,
      canEdit,
      isModified,
      isSigned: reading.isSigned,
      isUnprotected: this.backup.hasFailed,
    };
  }

  /** The result leads to the end of the first thing that changed. */
  private located(act: (draft: Draft) => void): EditResult {
    const before = this.version;
    this.change(act);
    const chain = this.mapBetween(before);
    const isLocal = chain !== undefined && chain.count > 0 && chain.count <= MAX_LOCAL_CHANGES;
    const first = isLocal ? [...chain.flatten().inverse].at(0) : undefined;
    return { version: this.version, offset: first?.to };
  }

  private change(act: (draft: Draft) => void): void {
    const draft = this.requireDraft();
    if (draft.isLocked) throw new EditError('The document is being formatted.');
    act(draft);
    draft.advance([this.reading.request.version, this.checker.next?.request.version]);
    this.checker.afterEdit();
    this.backup.schedule();
    this.changed();
  }
}
