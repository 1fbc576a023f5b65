<script lang="ts">
  import { grouped } from '../../core/diagnostics/wording';
  import type { ResultRow } from '../../shared/query-views';
  import TaskState from '../controls/TaskState.svelte';
  import type { CursorMove } from '../list/scrolling';
  import VirtualList from '../list/VirtualList.svelte';
  import type { Tab } from '../state/tab.svelte';
  import FindOptions from './FindOptions.svelte';
  import PatternRemark from './PatternRemark.svelte';
  import ResultActions from './ResultActions.svelte';
  import ValueView from './ValueView.svelte';

  const { tab }: { tab: Tab } = $props();

  const search = $derived(tab.search);
  const status = $derived(search.status);
  const form = $derived(search.form);
  const { pattern, value, error, hint, whyEmpty, count, listed } = $derived(status);
  const widest = (
    least: number,
    textOf: (line: { index: number; row: ResultRow }) => string,
  ): number => Math.max(least, ...search.results.drawn.map((line) => textOf(line).length));

  /** The row under the cursor, which is kept when it is scrolled out of view. */
  let current = $state.raw<{ index: number; row: ResultRow }>();
  $effect(() => {
    const { cursor, drawn } = search.results;
    const found = drawn.find(({ index }) => index === cursor);
    if (found || cursor < 0) current = found;
  });

  const placeOf = (row: ResultRow, index: number): string =>
    'line' in row ? `${row.line}:${row.column}` : `#${index + 1}`;

  function labelOf(row: ResultRow): string {
    const { name } = row;
    const labels: Partial<Record<ResultRow['kind'], string>> = {
      document: '/',
      element: name,
      attribute: `@${name}`,
      namespace: name ? `xmlns:${name}` : 'xmlns',
      text: name || 'text()',
      comment: 'comment()',
      processingInstruction: `?${name}`,
    };
    return labels[row.kind] ?? ('type' in row ? row.type : '');
  }

  function onmove(move: CursorMove, event: KeyboardEvent | MouseEvent): void {
    const toggles = event instanceof MouseEvent && (event.ctrlKey || event.metaKey);
    if (search.isXPath && event.shiftKey) search.select(move, 'extend');
    else search.select(move, search.isXPath && toggles ? 'toggle' : 'replace');
  }

  function oncopy(event: ClipboardEvent): void {
    const focused = document.activeElement;
    if (!search.canExport || !focused?.matches('[data-pane=results]')) return;
    // Text that is selected in a value is the browser's to copy.
    if (value && getSelection()?.isCollapsed === false) return;
    event.preventDefault();
    void search.copy('selected');
  }
</script>

<svelte:document {oncopy} />

<div
  class="results pane"
  style:--place="{widest(6, ({ row, index }) => placeOf(row, index)) + 1}ch"
  style:--label="{Math.min(
    28,
    widest(12, ({ row }) => labelOf(row)),
  )}ch"
>
  <div class="option-bar">
    <FindOptions {form} used={status.version} />
    <span class="spacer"></span>
    {#if status.state === 'done' && listed < count}
      <span class="hint ellipsis">The first {grouped(listed)} are listed.</span>
    {:else if status.state === 'done' && tab.status.state !== 'ready'}
      <span class="hint ellipsis">Only the part that was read was searched.</span>
    {/if}
    <TaskState {tab} task="search" {status} doing="Searching" onretry={() => search.step(1)} />
    {#if search.canExport}<ResultActions {search} />{/if}
  </div>
  {#if hint}<PatternRemark {form} {pattern} note={hint} severity="note" />{/if}
  {#if error}
    <PatternRemark {form} {pattern} note={error} severity="error" />
  {:else if value}
    <ValueView {tab} index={0} type={value.type} start={value} isAlone />
  {:else if listed > 0}
    <div class="listing">
      <VirtualList
        list={search.results}
        pane="results"
        label="Results"
        role="listbox"
        isSelected={search.isXPath ? (index: number) => search.selected.has(index) : undefined}
        {onmove}
      >
        {#snippet children(row: ResultRow, index: number)}
          {@const { preview } = row}
          {@const [from, to] = 'line' in row ? [row.previewFrom, row.previewTo] : [0, 0]}
          <span class="place code">{placeOf(row, index)}</span>
          <span class="label code ellipsis {row.kind}">{labelOf(row)}</span>
          <span class="code ellipsis">
            {preview.slice(0, from)}{#if from < to}<mark>
                {preview.slice(from, to)}
              </mark>{/if}{preview.slice(to)}
          </span>
        {/snippet}
      </VirtualList>
      {#if current && 'type' in current.row}
        {@const { type, preview } = current.row}
        <ValueView {tab} index={current.index} {type} start={{ text: preview, clipped: true }} />
      {/if}
    </div>
  {:else if whyEmpty && !hint}
    <PatternRemark {form} {pattern} note={whyEmpty} severity="note" />
  {:else if status.state === 'idle'}
    <p class="empty">Type text, or an XPath such as //item[@id], in the find box.</p>
  {:else if status.state === 'done' && !hint}
    <p class="empty">
      {search.isXPath || form.within.length > 0 ? 'Nothing matches.' : 'Choose where to look.'}
      {#if form.choice === 'auto' && !search.isXPath}
        <button class="link" onclick={() => (form.choice = 'xpath')}>Evaluate it as XPath</button>
      {/if}
    </p>
  {/if}
</div>

<style>
  .results {
    flex: 1;
  }
  .option-bar {
    flex-wrap: wrap;
    row-gap: 0;
  }
  .listing {
    display: flex;
    flex: 1;
    min-height: 44px;
  }
  .place,
  .label {
    flex: none;
    color: var(--text-faint);
  }
  .place {
    width: var(--place);
    margin-left: var(--space-1);
  }
  .label {
    width: var(--label);
  }
  .element {
    color: var(--xml-name);
  }
  .attribute {
    color: var(--xml-attribute);
  }
</style>
