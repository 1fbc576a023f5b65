<script lang="ts">
  import Choice from '../controls/Choice.svelte';
  import type { Tab } from '../state/tab.svelte';
  import Dialog from './Dialog.svelte';

  const { tab }: { tab: Tab } = $props();

  const details = $derived(tab.selection.details);
  /** The empty name stands for the elements' own. */
  let attribute = $state('');
  let order = $state<'ascending' | 'descending'>('ascending');

  function onsubmit(): void {
    const descending = order === 'descending';
    tab.editing.actOnNode({ type: 'sort', attribute: attribute || undefined, descending });
  }
</script>

<Dialog title="Sort the children of <{details?.name}>" action="Sort" width={400} {onsubmit}>
  <label class="field">
    By
    <select bind:value={attribute}>
      <option value="">Element name</option>
      {#each details?.childAttributes ?? [] as name (name)}<option value={name}>
          @{name}
        </option>{/each}
    </select>
  </label>
  <Choice
    label="Order"
    bind:value={order}
    options={{ ascending: 'Ascending', descending: 'Descending' }}
  />
  <p class="hint">Numbers are sorted by value. Text and comments stay where they are.</p>
</Dialog>
