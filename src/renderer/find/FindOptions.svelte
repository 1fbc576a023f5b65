<script lang="ts">
  import type { XPathVersion } from '../../core/xpath/evaluate';
  import Choice from '../controls/Choice.svelte';
  import type { FindForm } from '../state/find-form.svelte';

  const { form, used }: { form: FindForm; used: XPathVersion | undefined } = $props();

  const VERSIONS = { auto: 'Auto', '1.0': '1.0', '3.1': '3.1' };
  const PLACES = { names: 'Names', attributes: 'Attribute values', text: 'Text' };
  const IGNORED = [
    ['ignoreCase', 'Case'],
    ['ignoreAccents', 'Accents'],
    ['ignoreNormalForm', 'Normal form'],
  ] as const;
</script>

{#if form.query.mode === 'xpath'}
  <span class="hint version">XPath {used}</span>
  <Choice label="XPath version" options={VERSIONS} bind:value={form.version} />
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
  /* So that the switch stays where it is while a query runs. */
  .version {
    flex: none;
    min-width: 8.5ch;
  }
  div {
    display: flex;
    gap: var(--space-3);
    margin-right: var(--space-3);
    white-space: nowrap;
  }
</style>
