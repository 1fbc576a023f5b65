<script lang="ts">
  import { untrack } from 'svelte';
  import { claimFocus } from '../focus';
  import Scrollbar from '../list/Scrollbar.svelte';
  import { maxTop, ROW_HEIGHT } from '../list/scrolling';
  import type { Tab } from '../state/tab.svelte';
  import { includes } from './geometry';
  import { cellAfter } from './grid-keys';
  import GridHead from './GridHead.svelte';
  import GridRow from './GridRow.svelte';
  import './grid.css';

  const { tab }: { tab: Tab } = $props();

  const HEAD_ROWS = 2;
  const HEAD_HEIGHT = 50;
  /** The last column ends clear of the scrollbar. */
  const END_MARGIN = 12;

  let grid: HTMLElement;
  /** Unlike `clientHeight`, this binding follows the coming and going of the scrollbar. */
  let box = $state.raw<DOMRectReadOnly>();
  const { width, height } = $derived(box ?? { width: 0, height: 0 });
  const table = $derived(tab.table);
  const rows = $derived(table.rows);
  const drawn = $derived(rows.drawn);
  const gutter = $derived(Math.max(2, String(table.status.recordCount).length) * 8 + 18);
  const end = $derived(maxTop(rows.viewport));
  const columnsKey = $derived(`${table.drawnColumns.first}+${table.drawnColumns.count}`);
  const offset = $derived(tab.selection.caret?.offset);
  const isCursorDrawn = $derived(
    drawn.some(({ index }) => index === rows.cursor) && includes(table.drawnColumns, table.column),
  );

  $effect(() => {
    const visible = (height - HEAD_HEIGHT) / ROW_HEIGHT;
    if (visible > 0) untrack(() => rows.resize(visible));
  });
  $effect(() => {
    table.width = Math.max(0, width - gutter - END_MARGIN);
  });
  $effect(() => {
    if (table.columns.length > 0) grid.scrollLeft = table.left;
  });
  $effect(() => {
    if (columnsKey) untrack(() => rows.refresh());
  });
  const isReady = $derived(table.columns.length > 0 && rows.visible > 0);
  $effect(() => {
    if (offset === undefined || !isReady || tab.selection.chosenIn === 'table') return;
    untrack(() => table.follow(offset));
  });

  function onkeydown(event: KeyboardEvent): void {
    if (event.target !== grid || event.altKey || !isReady) return;
    const { key, shiftKey } = event;
    const withControl = event.ctrlKey || event.metaKey;
    const cell = cellAfter(key, withControl, table.cursor, rows.viewport);
    if (cell) table.moveTo(cell, shiftKey);
    else if (key === 'Enter') table.cycleSort(table.columns[table.column].name);
    else if (key === '/') grid.querySelector<HTMLElement>(`#filter-${table.column}`)?.focus();
    else return;
    event.preventDefault();
  }

  /** The event goes to the body unless text is selected, so the focus says whom it is for. */
  function oncopy(event: ClipboardEvent): void {
    if (document.activeElement !== grid) return;
    event.preventDefault();
    void table.copy();
  }

  function onwheel(event: WheelEvent): void {
    if (!event.shiftKey) rows.turnWheel(event);
  }
</script>

<svelte:document {oncopy} onmouseup={() => (table.isDragging = false)} />

<div class="table-frame" {onwheel} style:--head="{HEAD_HEIGHT}px">
  <div
    bind:this={grid}
    bind:contentRect={box}
    class="grid code"
    role="grid"
    tabindex="0"
    aria-label="Records"
    aria-multiselectable="true"
    aria-readonly="true"
    aria-rowcount={rows.length + HEAD_ROWS}
    aria-colcount={table.columns.length + 1}
    aria-activedescendant={isCursorDrawn ? `cell-${rows.cursor}-${table.column}` : undefined}
    data-pane="table"
    style:--gutter="{gutter}px"
    style:--width="{gutter + (table.edges.at(-1) ?? 0) + END_MARGIN}px"
    style:--row-height="{ROW_HEIGHT}px"
    style:--shift="{Math.round(((drawn.at(0)?.index ?? 0) - rows.drawnTop) * ROW_HEIGHT)}px"
    {onkeydown}
    {@attach claimFocus}
    onscroll={() => (table.left = grid.scrollLeft)}
  >
    <GridHead {table} onleave={() => grid.focus()} />
    <div class="body" role="rowgroup">
      {#each drawn as { index, row }, slot (slot)}
        <GridRow {table} {index} {row} rowIndex={index + HEAD_ROWS + 1} />
      {/each}
    </div>
  </div>
  {#if table.status.length === 0}
    <p class="empty no-rows">
      No row passes the filters.
      <button class="link" onclick={() => table.clearFilters()}>Clear them</button>
    </p>
  {:else if end > 0}
    <div class="track" style:height="{height - HEAD_HEIGHT}px">
      <Scrollbar
        position={rows.top / end}
        share={rows.visible / rows.length}
        onseek={(position: number) => rows.scrollTo(position * end)}
      />
    </div>
  {/if}
</div>
