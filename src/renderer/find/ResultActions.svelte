<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import { grouped } from '../../core/diagnostics/wording';
  import type { SearchState } from '../state/search.svelte';

  const { search }: { search: SearchState } = $props();

  const { indexes } = $derived(search.selected);
  const selectedCount = $derived(indexes === 'all' ? 0 : indexes.length);
  /** Stepping through results selects one, which does not say that only that one is wanted. */
  let scope = $derived<'all' | 'selected'>(selectedCount > 1 ? 'selected' : 'all');
</script>

<div role="group" aria-label="Copy or export">
  {#if search.status.count > 1}
    <select aria-label="Which results" bind:value={scope}>
      <option value="all">All {grouped(search.status.count)}</option>
      {#if selectedCount > 0}<option value="selected">
          {grouped(selectedCount)} selected
        </option>{/if}
    </select>
  {/if}
  <select aria-label="Format of the results" bind:value={search.form.format}>
    <option value="text">as text</option>
    <option value="xml">as XML</option>
    <option value="json">as JSON</option>
    <option value="csv">as CSV</option>
  </select>
  <button class="button" aria-label="Copy results" onclick={() => search.copy(scope)}>
    <Copy size={14} strokeWidth={1.75} /> Copy
  </button>
  <button class="button" aria-label="Export results" onclick={() => search.export(scope)}>
    <Download size={14} strokeWidth={1.75} /> Export…
  </button>
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    margin-right: calc(-1 * var(--space-2));
    margin-left: auto;
  }
  select {
    height: 22px;
    padding: 0 var(--space-1);
  }
</style>
