import { tick } from 'svelte';
import { type ElementNames, suggest, type Suggestions } from '../../core/view/completion';
import type { PastSearch } from '../../shared/queries';
import { request } from '../bridge';
import { editField, focusPane } from '../focus';
import type { FindForm } from '../state/find-form.svelte';
import { layout } from '../state/layout.svelte';
import type { Tab } from '../state/tab.svelte';
import { isBusy } from '../state/tasks';
import { searchHistory } from './history.svelte';
import { language } from './language.svelte';

/** A line of the list under the box. */
export interface BoxOption {
  readonly label: string;
  readonly detail: string;
  readonly kind: string;
  choose(): void;
}

const CARET_KEYS = ['ArrowLeft', 'ArrowRight', 'Home', 'End', 'PageUp', 'PageDown'];

/** The find box as a combobox: its keys, its completions and its way through the history. */
export class QueryBox {
  field: HTMLTextAreaElement | undefined;
  /** What shows under the box. Completions that were asked for also show before a name is begun. */
  popup = $state<'completions' | 'askedCompletions' | 'history'>();
  /** The highlighted option. Until an arrow key picks one it is -1, so that Enter runs the query. */
  active = $state(-1);
  private caret = $state(0);
  private elements = $state.raw<readonly ElementNames[]>([]);
  /** The check of the text that `elements` were asked for at. */
  private namesAskedAt: number | undefined;
  /** Set while Up and Down go through the history. The first is what had been typed. */
  private recall: { searches: readonly PastSearch[]; at: number } | undefined;

  readonly suggestions: Suggestions | undefined = $derived.by(() => {
    const { popup, form, caret, elements } = this;
    if (!popup || popup === 'history') return undefined;
    const isAskedFor = popup === 'askedCompletions';
    if (form.query.mode !== 'xpath' && !isAskedFor) return undefined;
    return suggest(form.pattern, caret, { ...language.known, elements }, isAskedFor);
  });

  readonly options: readonly BoxOption[] = $derived.by(() =>
    this.popup === 'history' ? this.pastOptions() : this.completionOptions(),
  );

  constructor(private readonly tab: Tab) {}

  private get form(): FindForm {
    return this.tab.search.form;
  }

  close(): void {
    this.popup = undefined;
    this.active = -1;
  }

  toggleHistory(): void {
    this.field?.focus();
    if (this.popup === 'history') this.close();
    else [this.popup, this.active] = ['history', 0];
  }

  readonly oninput = (event: Event): void => {
    const { inputType = '', data = null } = event as Partial<InputEvent>;
    const isTyped = inputType === 'insertText' && data?.length === 1;
    const staysOpen = inputType.startsWith('deleteContent') && this.suggestions !== undefined;
    this.recall = undefined;
    if (isTyped || staysOpen) this.complete('completions');
    else this.close();
  };

  /** Searches run as they are typed, so one that is left with results is kept, as one is by Enter. */
  readonly onblur = (): void => {
    const { pattern, count } = this.tab.search.status;
    this.close();
    this.recall = undefined;
    if (count > 0 && pattern === this.form.pattern) void searchHistory.add(this.form.asPast);
  };

  readonly onkeydown = (event: KeyboardEvent): void => {
    if (!event.isComposing && this.takeKey(event)) event.preventDefault();
  };

  /** Returns false for a key that the text field should have. */
  private takeKey(event: KeyboardEvent): boolean {
    const { key, shiftKey, altKey, ctrlKey } = event;
    const option = this.options.at(Math.max(0, this.active));
    if (key === ' ' && ctrlKey && ['auto', 'xpath'].includes(this.form.choice))
      this.complete('askedCompletions');
    else if (key === 'ArrowDown' && altKey) this.toggleHistory();
    else if (key === 'ArrowDown' || key === 'ArrowUp')
      return !shiftKey && this.arrow(key === 'ArrowDown' ? 1 : -1);
    else if (key === 'Escape') this.escape();
    else if (option && !shiftKey && (key === 'Tab' || (key === 'Enter' && this.active >= 0)))
      option.choose();
    else if (key === 'Enter') this.enter(shiftKey);
    else {
      if (CARET_KEYS.includes(key)) this.close();
      return false;
    }
    return true;
  }

  private enter(withShift: boolean): void {
    this.close();
    if (withShift && this.form.query.mode === 'xpath') {
      this.type('\n');
      this.close();
      return;
    }
    this.recall = undefined;
    void searchHistory.add(this.form.asPast);
    this.tab.search.step(withShift ? -1 : 1);
  }

  private escape(): void {
    const { tab, form } = this;
    const wasOpen = this.popup === 'history' || this.options.length > 0 || this.suggestions?.call;
    this.close();
    this.recall = undefined;
    if (isBusy(tab.search.status)) tab.cancel(['search']);
    else if (wasOpen) return;
    else if (form.pattern === '') void focusPane('tree');
    else {
      // Deleted as by a key, so that Undo brings a long query back.
      this.field?.select();
      this.type('');
    }
  }

  private arrow(direction: 1 | -1): boolean {
    const { field, options, recall } = this;
    if (options.length > 0) {
      const from = this.active < 0 && direction < 0 ? 0 : this.active;
      this.active = (from + direction + options.length) % options.length;
      return true;
    }
    this.close();
    if (!field) return false;
    // In a query of several lines, the arrows move the caret until it is at an end.
    const isOneLine = field.clientHeight < 2 * parseFloat(getComputedStyle(field).lineHeight);
    const isAtEnd = field.selectionEnd === field.value.length;
    const isAtEdge = direction > 0 ? isAtEnd : field.selectionStart === 0;
    if (!isOneLine && !isAtEdge && !(recall && isAtEnd)) return false;
    if (direction < 0 || (recall && recall.at > 0)) this.stepHistory(-direction);
    else void focusPane(layout.showPanel('results'));
    return true;
  }

  private stepHistory(older: number): void {
    const { asPast } = this.form;
    const others = searchHistory.searches.filter(({ pattern }) => pattern !== asPast.pattern);
    const recall = (this.recall ??= { searches: [asPast, ...others], at: 0 });
    recall.at = Math.min(recall.at + older, recall.searches.length - 1);
    this.restore(recall.searches[recall.at]);
  }

  private restore(search: PastSearch): void {
    const end = search.pattern.length;
    Object.assign(this.form, search);
    void tick().then(() => this.field?.setSelectionRange(end, end));
  }

  private complete(popup: 'completions' | 'askedCompletions'): void {
    this.caret = this.field?.selectionEnd ?? 0;
    this.popup = popup;
    this.active = popup === 'askedCompletions' ? 0 : -1;
  }

  /** Fetches what completions are made from. The document's names are fetched again after an edit. */
  async loadVocabulary(): Promise<void> {
    const { id, status } = this.tab;
    if (this.namesAskedAt === status.edit.checkCount) return;
    this.namesAskedAt = status.edit.checkCount;
    void language.load();
    this.elements = (await request('find.names', { id })) ?? this.elements;
  }

  private pastOptions(): BoxOption[] {
    const options = searchHistory.searches.map((search) => ({
      label: search.pattern.replace(/\s+/g, ' '),
      detail: '',
      kind: search.version === 'auto' ? '' : `XPath ${search.version}`,
      choose: () => {
        this.close();
        this.restore(search);
      },
    }));
    const clear = (): void => {
      this.close();
      void searchHistory.clear();
    };
    const last = { label: '', detail: 'Clear the history', kind: '', choose: clear };
    return options.length > 0 ? [...options, last] : [];
  }

  private completionOptions(): BoxOption[] {
    const { from = 0, to = 0, completions = [] } = this.suggestions ?? {};
    return completions.map(({ insert, ...shown }) => ({
      ...shown,
      choose: () => {
        this.field?.setSelectionRange(from, to);
        this.type(insert);
        if (/[(:]$/.test(insert)) this.complete('completions');
        else this.close();
      },
    }));
  }

  private type(text: string): void {
    editField(text === '' ? 'delete' : 'insertText', text);
  }
}
