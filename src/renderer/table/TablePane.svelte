<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { onMount } from 'svelte';
  import { counted, grouped } from '../../core/diagnostics/wording';
  import { MAX_COLUMNS, MAX_VIEW_RECORDS } from '../../core/records/limits';
  import IconButton from '../controls/IconButton.svelte';
  import TaskState from '../controls/TaskState.svelte';
  import { runCommand } from '../state/commands';
  import type { Tab } from '../state/tab.svelte';
  import Grid from './Grid.svelte';

  const { tab }: { tab: Tab } = $props();

  const table = $derived(tab.table);
  const {
    path,
    recordCount,
    isPartial,
    length,
    columnsFound,
    state: progress,
  } = $derived(table.status);
  const rowCount = $derived(
    (length < recordCount ? `${grouped(length)} of ` : '') +
      counted(recordCount, 'row') +
      (isPartial ? ' so far' : ''),
  );
  const limits = $derived(
    [
      isPartial && table.isArranged && 'Sorting and filters apply once the file has been read.',
      !isPartial && tab.isCutShort && 'Only the part that was read is shown.',
      !table.canArrange && `Sorting and filters work up to ${grouped(MAX_VIEW_RECORDS)} rows.`,
      columnsFound === 'too many' && `Only the first ${grouped(MAX_COLUMNS)} columns are shown.`,
    ].filter(Boolean),
  );

  onMount(() => {
    if (table.near === undefined) table.show(0);
  });

  $effect(() => {
    if (table.isOutdated) table.showAgain();
  });
</script>

{#snippet task(doing: string)}
  <TaskState {tab} task="table" status={table.status} {doing} onretry={() => table.retry()} />
{/snippet}

{#if path !== undefined && recordCount > 0}
  <div class="option-bar">
    <span class="code ellipsis selectable" title={path}>{path}</span>
    <span class="hint size">{rowCount} · {counted(table.columns.length, 'column')}</span>
    <input
      type="search"
      aria-label="Filter all columns"
      placeholder="Filter"
      disabled={!table.canArrange}
      bind:value={
        () => table.filters.get(undefined) ?? '', (text: string) => table.setFilter(undefined, text)
      }
    />
    <IconButton icon={Download} label="Export table…" onclick={() => runCommand('export')} />
  </div>
  <Grid {tab} />
  {#if progress !== 'done' || limits.length > 0}
    <div class="option-bar foot">
      {@render task(columnsFound === 'so far' ? 'Looking for more columns' : 'Reading the rows')}
      <span class="hint ellipsis">{limits.join(' ')}</span>
    </div>
  {/if}
{:else if progress === 'done'}
  <p class="empty">This document has no records to show as a table.</p>
{:else}
  <div class="empty">{@render task('Finding records')}</div>
{/if}

<style>
  .option-bar {
    gap: var(--space-2);
    padding-right: var(--space-1);
  }
  .size {
    margin-right: auto;
    white-space: nowrap;
  }
  .option-bar input[type='search'] {
    flex: 1 1 0;
    max-width: 160px;
    width: 0;
    min-width: 70px;
    height: 22px;
  }
  .foot {
    border-top: 1px solid var(--line);
    border-bottom: 0;
  }
</style>
