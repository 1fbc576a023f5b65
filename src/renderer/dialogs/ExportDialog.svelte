<script lang="ts">
  import { counted } from '../../core/diagnostics/wording';
  import type { Conversion } from '../../shared/queries';
  import Choice from '../controls/Choice.svelte';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { layout } from '../state/layout.svelte';
  import type { Tab } from '../state/tab.svelte';
  import ConvertForm from './ConvertForm.svelte';
  import Dialog from './Dialog.svelte';
  import FormatForm from './FormatForm.svelte';

  const { tab }: { tab: Tab } = $props();

  let to = $state<Conversion['to'] | 'xml'>(layout.view === 'table' ? 'csv' : 'xml');
  let form = $state<{ submit(): void }>();

  const { stoppedEarly } = $derived(tab.status);
  /** XML is written from the file, and the others from the index. */
  const lacksIndex = $derived(to !== 'xml' && (tab.isCutShort || stoppedEarly));
</script>

<Dialog
  title="Export {tab.status.name}"
  action="Export…"
  width={900}
  canSubmit={!lacksIndex}
  onsubmit={() => form?.submit()}
>
  <div class="export">
    <div class="field">
      Format
      <Choice
        label="Format"
        bind:value={to}
        options={{ xml: 'XML', csv: 'CSV', ndjson: 'NDJSON', json: 'JSON' }}
      />
    </div>
    {#if to === 'xml'}
      <FormatForm bind:this={form} {tab} />
    {:else}
      <ConvertForm bind:this={form} {tab} {to} />
    {/if}
  </div>
  {#if lacksIndex}
    <p class="check hint">
      <SeverityIcon severity="error" />
      The document was not read to its end, so data would be missing.
      {stoppedEarly ? 'Problems says what stopped it.' : 'Reload it first.'}
    </p>
  {:else if tab.status.errorCount > 0}
    <p class="check hint">
      <SeverityIcon severity="warning" />
      The document has {tab.status.state === 'ready' && !stoppedEarly ? '' : 'at least'}
      {counted(tab.status.errorCount, 'error')}.
      {to === 'xml' ? 'The copy will too.' : 'It is exported as the tree shows it.'}
    </p>
  {/if}
</Dialog>

<style>
  .export {
    display: grid;
    grid-template: auto minmax(0, 1fr) / 250px minmax(0, 1fr);
    gap: var(--space-2) 20px;
    height: max(350px, 50vh);
  }
  .export > :global(.options) {
    display: grid;
    align-content: start;
    gap: var(--space-2);
  }
</style>
