<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { CODES } from '../../core/diagnostics/codes';
  import { counted } from '../../core/diagnostics/wording';
  import type { FixPlan } from '../../shared/edits';
  import { request } from '../bridge';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { app } from '../state/app.svelte';
  import type { Tab } from '../state/tab.svelte';
  import Dialog from './Dialog.svelte';
  import FixCause from './FixCause.svelte';

  const { tab }: { tab: Tab } = $props();

  const id = untrack(() => tab.id);
  const only = app.fixScope;
  let withoutGuesses = $state(false);
  let plan = $state.raw<FixPlan>();
  let hasGuesses = $state(false);
  let isApplied = false;
  const total = $derived(plan?.causes.reduce((sum, { count }) => sum + count, 0) ?? 0);

  /** Guesses come first, since they are what needs a look. */
  const causes = $derived(
    plan?.causes.toSorted((a, b) => Number(b.guesses > 0) - Number(a.guesses > 0)) ?? [],
  );

  $effect(() => {
    let isWanted = true;
    plan = undefined;
    request('edit.planFixes', { id, only, withoutGuesses }).then(
      (found) => {
        if (isWanted) plan = found;
        hasGuesses ||= found?.causes.some(({ guesses }) => guesses > 0) ?? false;
      },
      (error: unknown) => {
        app.dialog = undefined;
        throw error;
      },
    );
    return () => (isWanted = false);
  });

  onDestroy(() => {
    if (!isApplied) void request('edit.dropFixes', { id });
  });

  function onsubmit(): void {
    isApplied = true;
    tab.editing.applyFixes();
  }
</script>

<Dialog
  title={only ? `Fix all: ${CODES[only].title}` : 'Fix all errors'}
  action="Apply"
  width={720}
  canSubmit={total > 0}
  focusesAction
  {onsubmit}
>
  {#if !plan}
    <p class="empty">
      <span class="delayed">
        Finding fixes… {Math.floor((tab.status.work?.fraction ?? 0) * 100)}%
      </span>
    </p>
  {:else}
    <p class="outcome">
      <SeverityIcon severity={plan.errorsLeft > 0 ? 'warning' : 'done'} />
      {#if total === 0}
        None of these has a fix{withoutGuesses ? ' that is not a guess' : ''}.
      {:else}
        {counted(total, 'fix', 'fixes')}, in one step that can be undone.
        {plan.errorsLeft > 0
          ? `${counted(plan.errorsLeft, 'error')} will be left.`
          : 'The document will be well-formed.'}
      {/if}
    </p>
    {#if total > 0}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="causes" role="region" aria-label="Changes" tabindex="0">
        {#each causes as cause (cause.code)}<FixCause {cause} />{/each}
      </div>
    {/if}
  {/if}
  {#snippet others()}
    {#if hasGuesses}
      <label class="check">
        <input type="checkbox" bind:checked={withoutGuesses} /> Leave out guesses
      </label>
    {/if}
  {/snippet}
</Dialog>

<style>
  .outcome {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }
  .causes {
    max-height: calc(82vh - 170px);
    overflow: hidden auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
</style>
