<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import SearchIcon from '@lucide/svelte/icons/search';
  import { MAX_PATTERN_LENGTH } from '../../shared/queries';
  import CommandButton from '../controls/CommandButton.svelte';
  import { focusPane } from '../focus';
  import { layout } from '../state/layout.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { isBusy } from '../state/tasks';
  import { tally } from './tally';

  const { tab }: { tab: Tab } = $props();

  const TYPING_PAUSE_MS = 250;
  const PLACEHOLDERS = {
    auto: 'Find text or XPath…',
    text: 'Find text…',
    regex: 'Find by regular expression…',
    xpath: 'Evaluate XPath…',
  };

  const search = $derived(tab.search);
  const form = $derived(search.form);

  $effect(() => {
    const pause = form.query.pattern === '' ? 0 : TYPING_PAUSE_MS;
    const timer = setTimeout(() => search.update(), pause);
    return () => clearTimeout(timer);
  });

  function onkeydown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'Enter') search.step(event.shiftKey ? -1 : 1);
    else if (event.key === 'ArrowDown') void focusPane(layout.showPanel('results'));
    else if (event.key !== 'Escape') return;
    else if (isBusy(search.status)) tab.cancel(['search']);
    else if (form.pattern !== '') form.pattern = '';
    else void focusPane('tree');
    event.preventDefault();
  }
</script>

<search>
  <div class="box">
    <SearchIcon size={14} strokeWidth={1.75} color="var(--text-faint)" />
    <input
      class:code={form.pattern !== ''}
      type="text"
      role="searchbox"
      aria-label="Find"
      aria-invalid={search.status.error !== undefined}
      placeholder={PLACEHOLDERS[form.choice]}
      maxlength={MAX_PATTERN_LENGTH}
      spellcheck="false"
      data-pane="find"
      bind:value={form.pattern}
      {onkeydown}
    />
    <span class="tally" role="note" aria-live="polite" aria-label="Matches">
      {tally(search.status, search.results.cursor)}
    </span>
    <select aria-label="Kind of search" bind:value={form.choice}>
      <option value="auto">Auto</option>
      <option value="text">Text</option>
      <option value="regex">Regex</option>
      <option value="xpath">XPath</option>
    </select>
  </div>
  <CommandButton command="previousResult" icon={ChevronUp} />
  <CommandButton command="nextResult" icon={ChevronDown} />
</search>

<style>
  search {
    display: flex;
    flex: 20 1 0;
    align-items: center;
    min-width: 220px;
    max-width: 680px;
  }
  .box {
    display: flex;
    flex: 1;
    align-items: center;
    min-width: 0;
    height: var(--control);
    margin-right: var(--space-1);
    padding-left: var(--space-2);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
  }
  .box:has(input:focus) {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  .box:has(input[aria-invalid='true']) {
    border-color: var(--error);
    outline-color: var(--error);
  }
  .box input[type='text'] {
    flex: 1;
    width: 0;
    height: 100%;
    border: 0;
    background: none;
    outline: none;
  }
  .tally {
    padding-right: var(--space-2);
    color: var(--text-faint);
    font-size: var(--font-small);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  select {
    flex: none;
    width: 72px;
    height: 100%;
    padding: 0 var(--space-1);
    border-width: 0 0 0 1px;
    border-color: var(--line);
    border-radius: 0 5px 5px 0;
    background: var(--surface-sunk);
    color: var(--text-soft);
    font-size: var(--font-small);
  }
</style>
