<script lang="ts">
  import type { TaskName } from '../../shared/queries';
  import type { TaskStatus } from '../../shared/query-views';
  import type { Tab } from '../state/tab.svelte';
  import { isBusy } from '../state/tasks';
  import SeverityIcon from './SeverityIcon.svelte';

  interface Props {
    tab: Tab;
    task: TaskName;
    status: TaskStatus;
    /** What the task does while it runs: "Searching". */
    doing: string;
    onretry: () => unknown;
  }

  const { tab, task, status, doing, onretry }: Props = $props();

  const percent = $derived(Math.floor(status.fraction * 100));
</script>

{#if isBusy(status)}
  <span class="task delayed">
    {#if status.state === 'waiting'}
      Waiting until the file has been read…
    {:else if status.followsReading}
      More is coming as the file is read…
    {:else}
      {doing}… {percent > 0 ? `${percent}%` : ''}
    {/if}
    <button type="button" class="link" onclick={() => tab.cancel([task])}>Stop</button>
  </span>
{:else if status.state === 'cancelled' || status.state === 'failed'}
  <span class="task">
    <SeverityIcon severity={status.state === 'failed' ? 'error' : 'warning'} size={13} />
    {status.failure ?? 'Stopped before the end.'}
    <button type="button" class="link" onclick={onretry}>Try again</button>
  </span>
{/if}

<style>
  .task {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    color: var(--text-soft);
    font-size: var(--font-small);
    font-variant-numeric: tabular-nums;
  }
  button {
    flex: none;
  }
</style>
