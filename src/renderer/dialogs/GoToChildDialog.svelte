<script lang="ts">
  import { onMount } from 'svelte';
  import { grouped } from '../../core/diagnostics/wording';
  import { focusPane } from '../focus';
  import { parseCount } from '../places';
  import type { Tab } from '../state/tab.svelte';
  import Dialog from './Dialog.svelte';

  const { tab }: { tab: Tab } = $props();

  let text = $state('');
  const family = $derived(tab.selection.details?.family ?? { row: 0, name: '', count: 0 });
  const number = $derived(parseCount(text) ?? 0);

  // The count has grown if the file is still being read.
  onMount(() => tab.selection.refreshDetails());

  function onsubmit(): void {
    tab.selection.goToChild(family.row, Math.min(number, family.count) - 1);
    void focusPane('tree');
  }
</script>

<Dialog
  title="Go to a child of {family.name ? `<${family.name}>` : 'the document'}"
  action="Go"
  width={400}
  isLight
  canSubmit={number > 0}
  {onsubmit}
>
  <input
    aria-label="Number of the child"
    inputmode="numeric"
    placeholder="From 1 to {grouped(family.count)}"
    bind:value={text}
  />
</Dialog>
