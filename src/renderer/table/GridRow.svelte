<script lang="ts">
  import type { TableLine } from '../../shared/query-views';
  import { includes } from './geometry';
  import type { TableState } from './table.svelte';

  interface Props {
    table: TableState;
    index: number;
    row: TableLine;
    rowIndex: number;
  }

  const { table, index, row, rowIndex }: Props = $props();

  const { block, edges, columns } = $derived(table);
  const selected = $derived(block && includes(block.rows, index) ? block.columns : undefined);

  const PARTIAL =
    'This record is so large that only its start is shown. Copy and export take it all.';

  function selectRow({ shiftKey }: MouseEvent): void {
    const from = shiftKey && table.rows.cursor >= 0 ? (table.anchor ?? table.cursor).index : index;
    table.moveTo({ index, column: 0 }, false);
    table.anchor = { index: from, column: columns.length - 1 };
  }
</script>

<!-- The grid has the focus and the keys, and names the current cell. -->
<!-- svelte-ignore a11y_interactive_supports_focus -->
<div class="line" class:current={index === table.rows.cursor} role="row" aria-rowindex={rowIndex}>
  <div
    class="number"
    role="rowheader"
    aria-colindex={1}
    title={row.partial ? PARTIAL : undefined}
    onmousedown={selectRow}
  >
    {row.record + 1}{row.partial ? '…' : ''}
  </div>
  {#each row.cells as text, at (at)}
    {@const column = row.firstColumn + at}
    {#if column < columns.length}
      <div
        id="cell-{index}-{column}"
        class="cell"
        class:numeric={columns[column].isNumeric}
        class:cursor={column === table.column}
        role="gridcell"
        aria-colindex={column + 2}
        aria-selected={selected !== undefined && includes(selected, column)}
        title={text.length > columns[column].width ? text : undefined}
        style:--from="{edges[column]}px"
        style:--to="{edges[column + 1]}px"
        onmousedown={({ button, shiftKey }) => {
          table.isDragging = button === 0;
          if (table.isDragging) table.moveTo({ index, column }, shiftKey);
        }}
        onmousemove={() => {
          const isNew = index !== table.rows.cursor || column !== table.column;
          if (isNew && table.isDragging) table.moveTo({ index, column }, true);
        }}
      >
        {#if text === '' && row.partial}
          <span class="unread" title={PARTIAL}>unread</span>
        {:else}
          {text}
        {/if}
      </div>
    {/if}
  {/each}
</div>
