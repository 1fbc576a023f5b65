<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import type { TableState } from './table.svelte';

  /** `onleave` hands the keyboard back to the cells. */
  const { table, onleave }: { table: TableState; onleave: () => void } = $props();

  const MIN_WIDTH = 40;
  const FILTER_HELP = 'Text to look for, or =x, !=x, >n, >=n, <n, <=n';

  const shown = $derived.by(() => {
    const { first, count } = table.drawnColumns;
    return table.columns
      .slice(first, first + count)
      .map((column, at) => ({ ...column, at: first + at }));
  });

  function resize(event: PointerEvent & { currentTarget: HTMLElement }, name: string): void {
    const { currentTarget, pointerId, x } = event;
    const left = currentTarget.parentElement?.getBoundingClientRect().left ?? 0;
    if (currentTarget.hasPointerCapture(pointerId))
      table.chosenWidths.set(name, Math.max(MIN_WIDTH, Math.round(x - left)));
  }
</script>

<div class="head" role="rowgroup">
  <div class="line" role="row" aria-rowindex={1}>
    <div class="number" role="columnheader" aria-colindex={1} aria-label="Record">#</div>
    {#each shown as { name, at } (at)}
      {@const sort = table.sort?.column === name ? table.sort : undefined}
      {@const step = name.lastIndexOf('/') + 1}
      <div
        class="cell"
        role="columnheader"
        aria-label={name}
        aria-colindex={at + 2}
        aria-sort={sort && (sort.descending ? 'descending' : 'ascending')}
        style:--from="{table.edges[at]}px"
        style:--to="{table.edges[at + 1]}px"
      >
        <button
          tabindex="-1"
          title={name}
          onclick={() => {
            table.cycleSort(name);
            onleave();
          }}
        >
          <span class="parents ellipsis">{name.slice(0, step)}</span>
          <span class="name ellipsis">{name.slice(step)}</span>
          {#if sort?.descending}<ArrowDown size={12} />{:else if sort}<ArrowUp size={12} />{/if}
        </button>
        <span
          class="grip"
          aria-hidden="true"
          onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onpointermove={(event) => resize(event, name)}
        ></span>
      </div>
    {/each}
  </div>
  <div class="line filters" role="row" aria-rowindex={2}>
    <div class="number" role="rowheader" aria-colindex={1} aria-label="Filters" title={FILTER_HELP}>
      <ListFilter size={12} />
    </div>
    {#each shown as { name, at } (at)}
      <div
        class="cell"
        role="gridcell"
        aria-colindex={at + 2}
        style:--from="{table.edges[at]}px"
        style:--to="{table.edges[at + 1]}px"
      >
        <input
          id="filter-{at}"
          tabindex="-1"
          aria-label="Filter {name}"
          placeholder="Filter"
          title={FILTER_HELP}
          disabled={!table.canArrange}
          bind:value={
            () => table.filters.get(name) ?? '', (text: string) => table.setFilter(name, text)
          }
          onfocus={() => table.scrollToColumn(at)}
          onkeydown={({ key }) => ['Enter', 'Escape', 'ArrowDown'].includes(key) && onleave()}
        />
      </div>
    {/each}
  </div>
</div>
