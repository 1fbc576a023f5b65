<script lang="ts">
  import type { FindForm } from '../state/find-form.svelte';

  const { form }: { form: FindForm } = $props();

  const PLACES = { names: 'Names', attributes: 'Attribute values', text: 'Text' };
  const IGNORED = [
    ['ignoreCase', 'Case'],
    ['ignoreAccents', 'Accents'],
    ['ignoreNormalForm', 'Normal form'],
  ] as const;
</script>

{#if form.query.mode === 'xpath'}
  <span class="hint">XPath</span>
  <label class="check" title="A name without a prefix then matches only elements in no namespace">
    <input type="checkbox" bind:checked={form.strict} /> Strict namespaces
  </label>
{:else}
  <div role="group" aria-label="Look in">
    <span class="hint">Look in</span>
    {#each Object.entries(PLACES) as [value, text] (value)}
      <label class="check"><input type="checkbox" {value} bind:group={form.within} />{text}</label>
    {/each}
  </div>
  <div role="group" aria-label="Ignore">
    <span class="hint">Ignore</span>
    {#each IGNORED as [option, text] (option)}
      <label class="check"><input type="checkbox" bind:checked={form[option]} />{text}</label>
    {/each}
  </div>
{/if}

<style>
  div {
    display: flex;
    gap: var(--space-3);
    margin-right: var(--space-3);
    white-space: nowrap;
  }
</style>
