<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import { grouped } from '../../core/diagnostics/wording';
  import type { ResultRow } from '../../shared/query-views';
  import { request } from '../bridge';
  import TaskState from '../controls/TaskState.svelte';
  import type { CursorMove } from '../list/scrolling';
  import VirtualList from '../list/VirtualList.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { toasts } from '../state/toasts.svelte';
  import FindOptions from './FindOptions.svelte';
  import PatternRemark from './PatternRemark.svelte';

  const { tab }: { tab: Tab } = $props();

  const search = $derived(tab.search);
  const status = $derived(search.status);
  const { pattern, value, error, whyEmpty, count, listed } = $derived(status);
  const drawn = $derived(search.results.drawn.map(({ row }) => row));
  const widest = (least: number, textOf: (row: ResultRow) => string): number =>
    Math.max(least, ...drawn.map((row) => textOf(row).length));

  const placeOf = ({ line, column }: ResultRow): string => `${line}:${column}`;

  function labelOf({ kind, name }: ResultRow): string {
    const labels = {
      document: '/',
      element: name,
      attribute: `@${name}`,
      namespace: name ? `xmlns:${name}` : 'xmlns',
      text: name || 'text()',
      comment: 'comment()',
      processingInstruction: `?${name}`,
    };
    return labels[kind];
  }

  async function copyValue(): Promise<void> {
    if (await request('find.copyValue', { id: tab.id })) toasts.show('done', 'Value copied');
  }
</script>

<div
  class="results pane"
  style:--place="{widest(6, placeOf) + 1}ch"
  style:--label="{Math.min(28, widest(12, labelOf))}ch"
>
  <div class="option-bar">
    <FindOptions form={search.form} />
    <span class="spacer"></span>
    {#if status.state === 'done' && listed < count}
      <span class="hint ellipsis">The first {grouped(listed)} are listed.</span>
    {:else if status.state === 'done' && tab.status.state !== 'ready'}
      <span class="hint ellipsis">Only the part that was read was searched.</span>
    {/if}
    <TaskState {tab} task="search" {status} doing="Searching" onretry={() => search.step(1)} />
  </div>
  {#if error}
    <PatternRemark {pattern} note={error} severity="error" />
  {:else if value}
    <section aria-label="Value">
      <pre class="code selectable">{value.text}{value.clipped ? '…' : ''}</pre>
      {#if status.state !== 'done'}<span class="hint">For the part read so far</span>{/if}
      {#if value.text === ''}<span class="hint">An empty string</span>{/if}
      <button class="button outlined" data-pane="results" onclick={copyValue}>
        <Copy size={14} strokeWidth={1.75} /> Copy
      </button>
    </section>
  {:else if listed > 0}
    <VirtualList
      list={search.results}
      pane="results"
      label="Results"
      role="listbox"
      onmove={(move: CursorMove) => search.select(move)}
    >
      {#snippet children(row: ResultRow)}
        {@const { preview, previewFrom: from, previewTo: to } = row}
        <span class="place code">{placeOf(row)}</span>
        <span class="label code ellipsis {row.kind}">{labelOf(row)}</span>
        <span class="code ellipsis">
          {preview.slice(0, from)}{#if from < to}<mark>
              {preview.slice(from, to)}
            </mark>{/if}{preview.slice(to)}
        </span>
      {/snippet}
    </VirtualList>
  {:else if whyEmpty}
    <PatternRemark {pattern} note={whyEmpty} severity="note" />
  {:else if status.state === 'idle'}
    <p class="empty">Type text, or an XPath such as //item[@id], in the find box.</p>
  {:else if status.state === 'done'}
    <p class="empty">
      {search.form.within.length > 0 ? 'Nothing matches.' : 'Choose where to look.'}
    </p>
  {/if}
</div>

<style>
  .results {
    flex: 1;
  }
  section {
    display: flex;
    align-items: start;
    gap: var(--space-4);
    padding: var(--space-3);
    overflow: auto;
  }
  pre {
    overflow-wrap: anywhere;
    font-size: 14px;
    line-height: var(--control);
    white-space: pre-wrap;
  }
  section .hint {
    line-height: var(--control);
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
