<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import SearchIcon from '@lucide/svelte/icons/search';
  import { untrack } from 'svelte';
  import { MAX_PATTERN_LENGTH } from '../../shared/queries';
  import CommandButton from '../controls/CommandButton.svelte';
  import type { Tab } from '../state/tab.svelte';
  import BoxPopup from './BoxPopup.svelte';
  import { searchHistory } from './history.svelte';
  import { language } from './language.svelte';
  import { QueryBox } from './query-box.svelte';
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
  // Each tab gets a box of its own.
  const box = new QueryBox(untrack(() => tab));
  const { pattern } = $derived(form);
  /** An error is marked only in the text that it was found in. */
  const error = $derived(search.status.pattern === pattern ? search.status.error : undefined);

  void searchHistory.load();

  $effect(() => {
    const pause = form.query.pattern === '' ? 0 : TYPING_PAUSE_MS;
    const timer = setTimeout(() => search.update(), pause);
    return () => clearTimeout(timer);
  });

  $effect(() => {
    if (box.suggestions) void box.loadVocabulary();
    // Whether this is XPath may depend on whether it starts with a function's name.
    else if (pattern.includes('(')) void language.load();
  });
</script>

<search>
  <div class="box">
    <button
      class="history"
      title="History (Alt+Down)"
      aria-label="History"
      aria-haspopup="listbox"
      tabindex="-1"
      onmousedown={(event) => event.preventDefault()}
      onclick={() => box.toggleHistory()}
    >
      <SearchIcon size={14} strokeWidth={1.75} /><ChevronDown size={9} strokeWidth={2.5} />
    </button>
    <div class="lines" tabindex="-1">
      <div class="text" class:code={pattern !== ''}>
        <!-- The same text, unseen, gives the box its height and shows where an error is. -->
        <div class="copy" aria-hidden="true">
          {#if error}{pattern.slice(0, error.from)}<mark
              class:missing={pattern.slice(error.from, error.to).trim() === ''}
            >
              {pattern.slice(error.from, error.to)}
            </mark>{pattern.slice(error.to)}{:else}{pattern}{/if}&ZeroWidthSpace;
        </div>
        <textarea
          role="combobox"
          aria-label="Find"
          aria-autocomplete="list"
          aria-expanded={box.options.length > 0}
          aria-controls="find-options"
          aria-activedescendant={box.options[box.active] && `find-option-${box.active}`}
          aria-describedby="find-signature find-error"
          aria-invalid={search.status.error !== undefined}
          placeholder={PLACEHOLDERS[form.choice]}
          maxlength={MAX_PATTERN_LENGTH}
          spellcheck="false"
          data-pane="find"
          bind:this={box.field}
          bind:value={form.pattern}
          onkeydown={box.onkeydown}
          oninput={box.oninput}
          onblur={box.onblur}
          onpointerdown={() => box.close()}></textarea>
      </div>
    </div>
    <span
      class="tally"
      class:yields={search.isXPath}
      role="note"
      aria-live="polite"
      aria-label="Matches"
    >
      {tally(search.status, search.results.cursor)}
    </span>
    <select aria-label="Kind of search" bind:value={form.choice}>
      <option value="auto">Auto</option>
      <option value="text">Text</option>
      <option value="regex">Regex</option>
      <option value="xpath">XPath</option>
    </select>
    <BoxPopup {box} />
  </div>
  <CommandButton command="previousResult" icon={ChevronUp} />
  <CommandButton command="nextResult" icon={ChevronDown} />
</search>

<style>
  search {
    display: flex;
    flex: 20 1 0;
    align-items: start;
    min-width: 220px;
    max-width: 680px;
  }
  .box {
    position: relative;
    display: flex;
    flex: 1;
    align-items: start;
    min-width: 0;
    margin-right: var(--space-1);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    --line-box: calc(var(--control) - 2px);
  }
  .box:has(textarea:focus) {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  .box:has(textarea[aria-invalid='true']) {
    border-color: var(--error);
    outline-color: var(--error);
  }
  .history {
    display: flex;
    align-items: center;
    height: var(--line-box);
    padding: 0 2px 0 6px;
    color: var(--text-faint);
  }
  .history:hover {
    color: var(--text);
  }
  .lines {
    flex: 1;
    width: 0;
    max-height: min(8 * 19px + 5px, 30vh);
    overflow: hidden auto;
    outline: none;
  }
  .text {
    position: relative;
    line-height: 19px;
  }
  .copy,
  textarea {
    padding: 3px var(--space-1) 2px;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
    tab-size: 2;
  }
  .copy {
    color: transparent;
  }
  textarea {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    overflow: hidden;
    border: 0;
    background: none;
    outline: none;
    resize: none;
  }
  textarea::placeholder {
    white-space: nowrap;
  }
  mark {
    background: var(--error-tint);
    color: transparent;
    text-decoration: underline wavy var(--error) 1px;
    text-decoration-skip-ink: none;
    text-underline-offset: 3px;
  }
  /* Something that is missing gets a bar, which takes no room. */
  .missing {
    margin-right: -2px;
    border-left: 2px solid var(--error);
    border-radius: 0;
  }
  .tally {
    padding-right: var(--space-2);
    color: var(--text-faint);
    font-size: var(--font-small);
    line-height: var(--line-box);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  /* In a narrow window an XPath needs the room, and Results has the count too. */
  @media (width < 860px) {
    .yields {
      width: 0;
      padding: 0;
      overflow: hidden;
    }
  }
  select {
    flex: none;
    width: 72px;
    height: var(--line-box);
    padding: 0 var(--space-1);
    border-width: 0 0 0 1px;
    border-color: var(--line);
    border-radius: 0 5px 5px 0;
    background: var(--surface-sunk);
    color: var(--text-soft);
    font-size: var(--font-small);
  }
</style>
