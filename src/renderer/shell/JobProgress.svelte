<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import X from '@lucide/svelte/icons/x';
  import type { JobStatus } from '../../shared/views';
  import IconButton from '../controls/IconButton.svelte';
  import type { Tab } from '../state/tab.svelte';

  const { tab, job, status }: { tab: Tab; job: 'reading' | 'work'; status: JobStatus } = $props();

  const doing = $derived((job === 'work' ? tab.status.work?.doing : undefined) ?? 'Reading');
  const what = $derived(doing === 'Exporting' ? 'export' : doing.toLowerCase());
</script>

<div class="job delayed">
  <span>
    {status.paused ? 'Paused at' : doing}
    {Math.floor(status.fraction * 100)}%
  </span>
  <progress aria-label={doing} class:paused={status.paused} value={status.fraction}></progress>
  {#if status.paused}
    <IconButton icon={Play} label="Resume {what}" onclick={() => tab.control('resume', job)} />
  {:else}
    <IconButton icon={Pause} label="Pause {what}" onclick={() => tab.control('pause', job)} />
  {/if}
  <IconButton icon={X} label="Cancel {what}" onclick={() => tab.control('cancel', job)} />
</div>

<style>
  .job {
    display: flex;
    align-items: center;
    min-width: 0;
    padding-left: var(--space-3);
    border-left: 1px solid var(--line);
    --control: 24px;
  }
  span {
    flex: none;
    /* So that the buttons do not move from under the pointer as the figure grows. */
    min-width: 13ch;
  }
  progress {
    width: 120px;
    min-width: 30px;
    height: 4px;
    margin: 0 var(--space-2);
    overflow: hidden;
    border-radius: 2px;
    appearance: none;
  }
  progress::-webkit-progress-bar {
    background: var(--line);
  }
  progress::-webkit-progress-value {
    background: var(--accent);
  }
  .paused::-webkit-progress-value {
    background: var(--text-faint);
  }
</style>
