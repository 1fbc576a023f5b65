<script lang="ts">
  import CommandButton from '../controls/CommandButton.svelte';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { byteSize } from '../wording';

  const { tab }: { tab: Tab } = $props();

  const { stale, disk, original, state: reading, failure, sourceBytes } = $derived(tab.status);
  const { isModified, isUnprotected } = $derived(tab.status.edit);
  const isLost = $derived(isModified && (stale || original === 'lost'));
  const isConflict = $derived(isModified && disk === 'changed' && !isLost);
  const severity = $derived(reading === 'failed' && !stale ? 'error' : 'warning');
  const message = $derived.by(() => {
    const shown = `The first ${byteSize(sourceBytes)} can be browsed.`;
    if (isLost)
      return 'Another program has overwritten this file. Until it is put back, your edits cannot be saved.';
    if (isConflict) return 'Another program has changed this file, and you have unsaved edits.';
    if (stale) return 'This file has changed on disk. Reload it to go on.';
    if (reading === 'failed') return `${failure ?? ''} ${shown}`;
    if (disk === 'changed')
      return 'This file has been replaced on disk. You are looking at the old one.';
    if (disk === 'missing')
      return 'This file has been deleted or moved. You can still browse, save and export it.';
    if (isModified && original === 'exposed')
      return 'There was no room for a copy of this file. Save before another program overwrites it.';
    if (isUnprotected) return 'These edits could not be put aside, and would not survive a crash.';
    return reading === 'cancelled' ? `Reading was cancelled. ${shown}` : undefined;
  });
</script>

{#if message}
  <div class="banner {severity}" role="alert">
    <SeverityIcon {severity} />
    <span class="spacer">{message}</span>
    {#if isConflict}<CommandButton command="saveAs" text="Save mine as…" look="outlined" />{/if}
    {#if isLost}<CommandButton command="save" text="Keep my edits…" look="outlined" />{/if}
    {#if (isModified || disk === 'missing') && !stale && !isLost}<CommandButton
        command="save"
        text={isConflict ? 'Overwrite…' : 'Save'}
        look="outlined"
      />{/if}
    {#if isModified ? disk === 'changed' || stale : disk !== 'missing'}
      <CommandButton command="reload" text={isModified ? 'Reload…' : 'Reload'} look="outlined" />
    {/if}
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
