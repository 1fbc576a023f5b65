<script lang="ts">
  import FileX from '@lucide/svelte/icons/file-x';
  import CommandButton from '../controls/CommandButton.svelte';
  import type { Tab } from '../state/tab.svelte';

  const { tab }: { tab: Tab } = $props();
</script>

<div class="empty" role="alert">
  <FileX size={36} strokeWidth={1.25} />
  <h2>This could not be opened</h2>
  <p class="selectable">{tab.status.failure}</p>
  <div>
    <CommandButton command="reload" text="Try again" look="outlined" />
    <CommandButton command="close" text="Close tab" look="outlined" />
  </div>
</div>

<style>
  .empty {
    flex-direction: column;
    min-height: 0;
  }
  h2 {
    color: var(--text);
    font-size: 15px;
    font-weight: 600;
  }
  p {
    max-width: 60ch;
    margin-bottom: var(--space-2);
    overflow-wrap: anywhere;
    color: var(--text-soft);
  }
  .empty div {
    display: flex;
    gap: var(--space-2);
    color: var(--text);
  }
</style>
