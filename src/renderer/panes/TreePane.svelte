<script lang="ts">
  import ChevronsDownUp from '@lucide/svelte/icons/chevrons-down-up';
  import ListOrdered from '@lucide/svelte/icons/list-ordered';
  import Table from '@lucide/svelte/icons/table-2';
  import type { AriaAttributes } from 'svelte/elements';
  import type { TreeRow } from '../../core/view/tree-row';
  import { COMMAND_IDS, COMMANDS } from '../../shared/commands';
  import CommandButton from '../controls/CommandButton.svelte';
  import type { BranchAction, CursorMove } from '../list/scrolling';
  import VirtualList from '../list/VirtualList.svelte';
  import { popUpMenu } from '../state/commands';
  import type { Tab } from '../state/tab.svelte';
  import TreeLine from './TreeLine.svelte';

  const { tab }: { tab: Tab } = $props();

  const MENU = COMMAND_IDS.filter((id) => COMMANDS[id].menu === 'Node');
  const KEPT_LEVELS = 8;
  const MAX_LEVELS = 16;
  /** Deep in a document, the levels that all lines on screen share are not drawn. */
  const hiddenLevels = $derived(
    Math.max(0, Math.min(...tab.tree.drawn.map(({ row }) => row.depth)) - KEPT_LEVELS),
  );

  const ariaOf = (row: TreeRow): AriaAttributes => ({
    'aria-level': row.depth + 1,
    'aria-posinset': row.position + 1,
    'aria-setsize': row.siblings,
    'aria-expanded': row.childCount > 0 ? row.expanded : undefined,
  });
</script>

<header class="pane-header">
  <h2>Tree</h2>
  <CommandButton command="showAsTable" icon={Table} />
  <CommandButton command="goToChild" icon={ListOrdered} />
  <CommandButton command="collapseAll" icon={ChevronsDownUp} />
</header>
{#if tab.tree.length > 0}
  <VirtualList
    list={tab.tree}
    pane="tree"
    label="Document tree"
    role="tree"
    {ariaOf}
    onmenu={() => popUpMenu(tab, [...MENU, 'formatSelection', 'showAsTable'])}
    onmove={(move: CursorMove) => tab.selection.actOnTree('select', move)}
    onbranch={(action: BranchAction) => tab.selection.actOnTree(action)}
  >
    {#snippet children(row: TreeRow, index: number)}
      <TreeLine
        {row}
        level={Math.min(MAX_LEVELS, row.depth - hiddenLevels)}
        ontoggle={() => tab.selection.fold(index)}
      />
    {/snippet}
  </VirtualList>
{:else if tab.status.state === 'reading'}
  <p class="empty delayed">Reading…</p>
{:else}
  <p class="empty">No elements</p>
{/if}
