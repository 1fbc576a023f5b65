<script lang="ts" generics="Row">
  import { untrack, type Snippet } from 'svelte';
  import type { AriaAttributes } from 'svelte/elements';
  import { claimFocus } from '../focus';
  import type { RemoteList } from './remote-list.svelte';
  import Scrollbar from './Scrollbar.svelte';
  import { KEY_MOVES, maxTop, ROW_HEIGHT, type BranchAction, type CursorMove } from './scrolling';

  interface Props {
    list: RemoteList<Row>;
    pane: string;
    label: string;
    role: 'tree' | 'listbox';
    children: Snippet<[Row, number]>;
    ariaOf?: (row: Row) => AriaAttributes & { 'aria-description'?: string };
    /** The event says which modifier keys were held. */
    onmove: (move: CursorMove, event: KeyboardEvent | MouseEvent) => void;
    /** For a list in which several rows can be selected. In any other, the cursor's row is. */
    isSelected?: (index: number) => boolean;
    /** For a tree: the keys and double clicks that expand and collapse. */
    onbranch?: (action: BranchAction) => void;
    /** A right click, after it has selected its row, or the menu key. */
    onmenu?: () => unknown;
  }

  const { list, pane, label, role, children, ariaOf, onmove, isSelected, onbranch, onmenu }: Props =
    $props();

  const BRANCH_KEYS: Partial<Record<string, BranchAction>> = {
    ArrowRight: 'in',
    ArrowLeft: 'out',
    Enter: 'toggle',
    ' ': 'toggle',
  };

  let height = $state(0);
  const drawn = $derived(list.drawn);
  const shift = $derived(Math.round(((drawn.at(0)?.index ?? 0) - list.drawnTop) * ROW_HEIGHT));
  const end = $derived(maxTop(list.viewport));
  const isCursorDrawn = $derived(drawn.some(({ index }) => index === list.cursor));

  $effect(() => {
    const visible = height / ROW_HEIGHT;
    if (visible > 0) untrack(() => list.resize(visible));
  });

  function onkeydown(event: KeyboardEvent): void {
    if (event.altKey || event.metaKey) return;
    const move = KEY_MOVES[event.key];
    const branch = onbranch && BRANCH_KEYS[event.key];
    if (move) onmove(move, event);
    else if (branch) onbranch?.(branch);
    else return;
    event.preventDefault();
  }
</script>

<div class="frame" onwheel={(event) => list.turnWheel(event)} bind:clientHeight={height}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div
    class="list"
    {role}
    tabindex="0"
    aria-label={label}
    aria-activedescendant={isCursorDrawn ? `${pane}-${list.cursor}` : undefined}
    aria-multiselectable={isSelected && true}
    data-pane={pane}
    style:--row-height="{ROW_HEIGHT}px"
    {onkeydown}
    oncontextmenu={onmenu}
    {@attach claimFocus}
  >
    <!-- Keyed by slot, so that a jump rewrites the rows and does not build them anew. -->
    {#each drawn as { index, row }, slot (slot)}
      <div
        id="{pane}-{index}"
        class="row"
        class:cursor={index === list.cursor}
        role={role === 'tree' ? 'treeitem' : 'option'}
        style:margin-top={slot === 0 ? `${shift}px` : undefined}
        aria-selected={isSelected?.(index) ?? index === list.cursor}
        aria-posinset={role === 'listbox' ? index + 1 : undefined}
        aria-setsize={role === 'listbox' ? list.length : undefined}
        {...ariaOf?.(row)}
        onclick={(event) => onmove(() => index, event)}
        oncontextmenu={(event) => onmenu && onmove(() => index, event)}
        ondblclick={() => onbranch?.('toggle')}
      >
        {@render children(row, index)}
      </div>
    {/each}
  </div>
  {#if end > 0}
    <Scrollbar
      position={list.top / end}
      share={list.visible / list.length}
      onseek={(position: number) => list.scrollTo(position * end)}
    />
  {/if}
</div>

<style>
  .frame {
    position: relative;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  .list {
    position: absolute;
    inset: 0;
    contain: strict;
    outline: none;
  }
  .row {
    contain: strict;
    display: flex;
    align-items: center;
    gap: var(--space-2);
    height: var(--row-height);
    padding: 0 var(--space-4) 0 var(--space-2);
    white-space: nowrap;
  }
  .row:hover {
    background: var(--hover);
  }
  .row[aria-selected='true'] {
    background: var(--selected-idle);
  }
  .list:focus .row[aria-selected='true'] {
    background: var(--selected);
  }
  .list:focus-visible .cursor,
  .list:focus-visible:not([aria-activedescendant]) {
    outline: 1px solid var(--accent);
    outline-offset: -1px;
  }
</style>
