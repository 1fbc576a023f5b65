<script lang="ts">
  import { fileName } from '../../shared/file-name';
  import { request } from '../bridge';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { app } from '../state/app.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { verdictOf } from '../verdict';
  import Dialog from './Dialog.svelte';

  const { tab }: { tab: Tab } = $props();

  const { choice, named, verdict: schemaVerdict } = $derived(tab.status.schema);
  const verdict = $derived(verdictOf(tab.status, tab.editing.version));
  const beside = $derived(named.flatMap((schema) => schema.beside ?? []).map(fileName));
  const catalog = $derived(app.preferences.catalog);

  const changeCatalog = (action: 'choose' | 'clear'): unknown =>
    request('schema.catalog', { id: tab.id, action });
</script>

{#snippet option(use: typeof choice.use, text: string)}
  <label class="check">
    <input
      type="radio"
      name="schema"
      checked={choice.use === use}
      onclick={(event) => {
        // The dot follows main's answer, since choosing a file can be cancelled.
        if (use === 'file') event.preventDefault();
        tab.useSchema(use);
      }}
    />
    {text}
  </label>
{/snippet}

<Dialog title="Validate {tab.status.name}" width={560}>
  <div class="options" role="radiogroup" aria-label="Schema">
    <div>
      {@render option('named', 'The schema that the document names')}
      {#each named as { address, language, refused }, at (at)}
        <p class="hint">
          <span class="code selectable">{address ?? 'The DTD in its DOCTYPE'}</span>
          {#if refused}is not read: {refused}.{:else if address}({language}){/if}
        </p>
      {:else}
        <p class="hint">
          {tab.status.state === 'reading' ? 'The document is still being read.' : 'It names none.'}
        </p>
      {/each}
    </div>
    {#if beside.length > 0 || choice.use === 'beside'}
      <div>
        {@render option('beside', 'The file of the same name beside the document')}
        <p class="hint code">{beside.join(', ')}</p>
      </div>
    {/if}
    <div class="with-button">
      <div>
        {@render option('file', 'A schema file')}
        <p class="hint selectable">
          {choice.use === 'file' ? choice.path : 'XSD 1.0, RELAX NG or DTD'}
        </p>
      </div>
      <button type="button" class="button outlined" onclick={() => tab.useSchema('file')}>
        Choose schema…
      </button>
    </div>
    {@render option('none', 'No schema')}
  </div>
  <div class="with-button catalog">
    <div>
      Catalog
      <p class="hint selectable">
        {catalog ?? 'Maps web addresses to local files, for all documents.'}
      </p>
    </div>
    {#if catalog}
      <button type="button" class="button outlined" onclick={() => changeCatalog('clear')}>
        Remove
      </button>
    {/if}
    <button type="button" class="button outlined" onclick={() => changeCatalog('choose')}>
      Choose catalog…
    </button>
  </div>
  <div class="with-button verdict" aria-live="polite">
    <SeverityIcon severity={verdict.severity} />
    <div>
      {verdict.text}{tab.status.errorCount > 0
        ? '. Only a well-formed document can be validated.'
        : ''}
    </div>
    {#if schemaVerdict === 'running'}
      <button type="button" class="link" onclick={() => tab.cancel(['schema'])}>Stop</button>
    {:else if schemaVerdict}
      <button type="button" class="link" onclick={() => tab.useSchema('same')}>
        Validate again
      </button>
    {/if}
  </div>
</Dialog>

<style>
  .options {
    display: grid;
    gap: var(--space-3);
  }
  input {
    margin: 0;
    outline-offset: 1px;
  }
  .options .hint {
    margin-left: 19px;
  }
  .with-button {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }
  .with-button > div {
    flex: 1;
  }
  div {
    overflow-wrap: anywhere;
  }
  .catalog {
    padding-top: var(--space-4);
    border-top: 1px solid var(--line);
  }
  .verdict {
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--pressed);
  }
</style>
