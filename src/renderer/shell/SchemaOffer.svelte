<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { fileName } from '../../shared/file-name';
  import IconButton from '../controls/IconButton.svelte';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import type { Tab } from '../state/tab.svelte';

  const { tab }: { tab: Tab } = $props();

  const { choice, named, verdict } = $derived(tab.status.schema);
  const unread = $derived(named.find(({ refused }) => refused !== undefined));
  const isOffered = $derived(
    choice.use === 'named' && verdict === 'schema-not-read' && !tab.isOfferDismissed,
  );
</script>

{#if unread && isOffered}
  <section class="option-bar" aria-label="Schema not read">
    <SeverityIcon severity="note" />
    <span class="spacer ellipsis" title={unread.address}>
      The schema {fileName(unread.address ?? '')} was not read: {unread.refused}.
    </span>
    {#if unread.beside}
      <button class="link" onclick={() => tab.useSchema('beside')}>
        Use {fileName(unread.beside)} beside the document
      </button>
    {/if}
    <button class="link" onclick={() => tab.useSchema('file')}>Choose a file…</button>
    <IconButton icon={X} label="Not now" onclick={() => (tab.isOfferDismissed = true)} />
  </section>
{/if}

<style>
  section {
    padding-right: var(--space-1);
    background: var(--surface-sunk);
    white-space: nowrap;
  }
</style>
