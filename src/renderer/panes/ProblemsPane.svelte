<script lang="ts">
  import type { AriaAttributes } from 'svelte/elements';
  import { grouped } from '../../core/diagnostics/wording';
  import type { ProblemRow } from '../../core/view/problem-list';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import Twisty from '../controls/Twisty.svelte';
  import type { BranchAction, CursorMove } from '../list/scrolling';
  import VirtualList from '../list/VirtualList.svelte';
  import { popUpMenu } from '../state/commands';
  import { openFixAll } from '../state/edit-commands';
  import type { Tab } from '../state/tab.svelte';
  import { sentence } from '../wording';
  import ProblemHelp from './ProblemHelp.svelte';

  const { tab }: { tab: Tab } = $props();

  const ariaOf = (row: ProblemRow): AriaAttributes =>
    row.kind === 'group' ? { 'aria-level': 1, 'aria-expanded': row.expanded } : { 'aria-level': 2 };

  /** The row is not selected as well: its problem is about to go. */
  function alone(act: () => void): (event: MouseEvent) => void {
    return (event) => {
      event.stopPropagation();
      act();
    };
  }
</script>

<!-- For the mouse: the keyboard has the commands, and the buttons beside the list. -->
{#snippet fixButton(text: string, title: string, act: () => void)}
  {#if tab.status.edit.canEdit}
    <button
      class="button outlined fix"
      tabindex="-1"
      {title}
      onclick={alone(act)}
      ondblclick={alone(() => undefined)}
    >
      {text}
    </button>
  {/if}
{/snippet}

{#if tab.problems.length > 0}
  <VirtualList
    list={tab.problems}
    pane="problems"
    label="Problems"
    role="tree"
    {ariaOf}
    onmenu={() => popUpMenu(tab, ['fix', 'fixAll', 'nextProblem', 'previousProblem'])}
    onmove={(move: CursorMove) => tab.chosen.act('select', move)}
    onbranch={(action: BranchAction) => tab.chosen.act(action)}
  >
    {#snippet children(row: ProblemRow, index: number)}
      {#if row.kind === 'group'}
        <Twisty expanded={row.expanded} ontoggle={() => tab.chosen.act('toggle', () => index)} />
        <SeverityIcon severity={row.severity} />
        <span class="title {row.severity}">{row.title}</span>
        <span class="badge">{grouped(row.count)}</span>
        {#if row.listed < row.count}
          <span class="hint ellipsis">
            {grouped(row.listed)} listed. Settings can raise the limit.
          </span>
        {/if}
        {#if row.hasFixes && row.count > 1}
          {@render fixButton('Fix all…', 'Fix all problems of this kind', () =>
            openFixAll(tab, row.code),
          )}
        {/if}
      {:else}
        <span class="place code">{row.line}:{row.column}</span>
        <span class="ellipsis {row.severity}">{sentence(row.message)}</span>
        {#if row.fix}
          {@render fixButton('Fix', row.fix.title + (row.fix.guess ? ' (a guess)' : ''), () =>
            tab.editing.fix(row),
          )}
        {/if}
      {/if}
    {/snippet}
  </VirtualList>
  {#if tab.chosen.problem}
    <ProblemHelp {tab} problem={tab.chosen.problem.diagnostic} />
  {/if}
{:else if tab.status.state === 'ready'}
  <p class="empty">
    <SeverityIcon severity="done" /> No problems. The document is well-formed{tab.status.schema
      .verdict === 'valid'
      ? ' and valid'
      : ''}.
  </p>
{:else}
  <p class="empty">No problems in what has been read.</p>
{/if}

<style>
  .fix.button {
    height: 18px;
    margin-left: auto;
    padding: 0 var(--space-2);
    border-radius: 4px;
    color: var(--accent);
    font-size: var(--font-small);
  }
  .title {
    font-weight: 500;
  }
  .note {
    color: var(--text-faint);
    font-weight: 400;
  }
  .place {
    flex: none;
    min-width: 7ch;
    margin-left: 42px;
    color: var(--text-faint);
  }
</style>
