<script lang="ts">
  import CommandButton from '../controls/CommandButton.svelte';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { byteSize } from '../wording';

  const { tab }: { tab: Tab } = $props();

  const { stale, disk, state: reading, failure, sourceBytes } = $derived(tab.status);
  const severity = $derived(reading === 'failed' && !stale ? 'error' : 'warning');
  const message = $derived.by(() => {
    const shown = `The first ${byteSize(sourceBytes)} can be browsed.`;
    if (stale) return 'This file has changed on disk. Reload it to go on.';
    if (reading === 'failed') return `${failure ?? ''} ${shown}`;
    if (disk === 'changed')
      return 'This file has been replaced on disk. You are looking at the old one.';
    if (disk === 'missing')
      return 'This file has been deleted or moved. You can still browse and export it.';
    return reading === 'cancelled' ? `Reading was cancelled. ${shown}` : undefined;
  });
</script>

{#if message}
  <div class="banner {severity}" role="alert">
    <SeverityIcon {severity} />
    <span class="spacer">{message}</span>
    {#if disk !== 'missing'}<CommandButton command="reload" text="Reload" look="outlined" />{/if}
  </div>
{/if}

<style>
  .banner {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    min-height: 36px;
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-3);
    border-bottom: 1px solid var(--line);
    background: var(--warning-tint);
  }
  .error {
    background: var(--error-tint);
  }
</style>
