<script lang="ts">
  import { counted, grouped } from '../../core/diagnostics/wording';
  import type { StructureRow } from '../../shared/query-views';
  import TaskState from '../controls/TaskState.svelte';
  import type { BranchAction, CursorMove } from '../list/scrolling';
  import VirtualList from '../list/VirtualList.svelte';
  import type { Tab } from '../state/tab.svelte';

  const { tab }: { tab: Tab } = $props();

  const MAX_LEVELS = 10;

  const structure = $derived(tab.structure);
  const overview = $derived(structure.overview);

  $effect(() => {
    if (!structure.isAskedFor) void structure.summarize();
  });
</script>

{#if overview}
  {@const { elements, attributes, depth, pathCount, namespaces, unlisted } = overview}
  <section class="overview" aria-label="Overview">
    <p>
      {counted(elements, 'element')} on {counted(pathCount, 'path')} ·
      {counted(attributes, 'attribute')} · depth {grouped(depth)}
    </p>
    {#if unlisted.elements + unlisted.attributes > 0}
      <p class="hint">
        There are too many paths to list. Left out: {counted(unlisted.elements, 'element')},
        {counted(unlisted.attributes, 'attribute')}.
      </p>
    {/if}
    {#if namespaces.length > 0}
      <dl class="code selectable" aria-label="Namespaces">
        {#each namespaces as { prefix, uri }, at (at)}
          <dt class="xml-attribute">{prefix ? `xmlns:${prefix}` : 'xmlns'}</dt>
          <dd class="ellipsis" title={uri}>{uri}</dd>
        {/each}
      </dl>
    {/if}
  </section>
  <div class="paths pane" style:--count="{Math.max(5, grouped(elements).length)}ch">
    <div class="column-headings code" aria-hidden="true">
      <span class="name">Path</span><span class="count">Count</span><span class="samples">
        Samples
      </span>
    </div>
    <VirtualList
      list={structure.paths}
      pane="structure"
      label="Paths"
      role="listbox"
      ariaOf={(row: StructureRow) => ({ 'aria-description': row.path })}
      onmove={(move: CursorMove) => structure.select(move)}
      onbranch={(action: BranchAction) => action === 'toggle' && structure.listNodes()}
    >
      {#snippet children(row: StructureRow)}
        <span
          class="name code ellipsis {row.name.startsWith('@') ? 'xml-attribute' : 'xml-name'}"
          title={row.path}
          style:--level={Math.min(MAX_LEVELS, row.depth - 1)}
        >
          {row.name}
        </span>
        <!-- svelte-ignore a11y_click_events_have_key_events, a11y_no_static_element_interactions (Enter on the row does the same) -->
        <span
          class="count code link"
          title="List these nodes (Enter)"
          onclick={() => setTimeout(() => structure.listNodes())}
        >
          {grouped(row.count)}
        </span>
        <span class="samples code ellipsis">{row.samples.join(' · ')}</span>
      {/snippet}
    </VirtualList>
  </div>
{:else}
  <div class="empty">
    <TaskState
      {tab}
      task="structure"
      status={tab.status.structure}
      doing="Summarising"
      onretry={() => structure.summarize()}
    />
  </div>
{/if}

<style>
  .overview {
    display: grid;
    flex: none;
    gap: var(--space-1);
    max-height: 30%;
    padding: 6px var(--space-3);
    overflow: hidden auto;
    border-bottom: 1px solid var(--line);
    color: var(--text-soft);
    font-size: var(--font-small);
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    column-gap: var(--space-3);
  }
  .paths {
    flex: 1;
  }

  .name {
    flex: 0 0 min(45%, 300px);
    padding-left: calc(var(--space-1) + var(--level, 0) * 14px);
  }
  .count {
    flex: none;
    width: var(--count);
    text-align: right;
  }
  .samples {
    margin-left: var(--space-2);
    color: var(--text-faint);
  }
</style>
