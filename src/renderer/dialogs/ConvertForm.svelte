<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { counted } from '../../core/diagnostics/wording';
  import type { Conversion } from '../../shared/queries';
  import { request } from '../bridge';
  import Choice from '../controls/Choice.svelte';
  import TaskState from '../controls/TaskState.svelte';
  import { layout } from '../state/layout.svelte';
  import type { Tab } from '../state/tab.svelte';
  import ExportPreview from './ExportPreview.svelte';

  const { tab, to }: { tab: Tab; to: Conversion['to'] } = $props();

  const { node, details } = untrack(() => tab.selection);
  const element = details?.kind === 'element' && node && { row: node.row, path: details.path };
  const PARTS: Record<string, string> = {
    document: 'Document',
    ...(element && { element: 'Selection' }),
    records: 'Records',
  };

  const { table } = untrack(() => tab);
  table.applyFilters();

  let jsonPart = $state(layout.view === 'table' ? 'records' : 'document');
  let guards = $state(true);
  let bom = $state(false);
  let minify = $state(false);
  let preview = $state('');

  const part = $derived(to === 'json' ? jsonPart : 'records');
  const conversion: Conversion = $derived({
    to,
    content: part === 'element' && element ? element.row : part === 'records' ? part : 'document',
    raw: !guards,
    bom: bom && to === 'csv',
    minify,
  });
  const { path, length } = $derived(tab.status.table);

  async function showPreview(wanted: Conversion): Promise<void> {
    preview = '';
    const text = await request('convert.preview', { id: tab.id, conversion: wanted });
    if (wanted === conversion) preview = text ?? '';
  }

  $effect(() => void showPreview(conversion));
  onDestroy(() => tab.cancel(['preview']));

  export function submit(): void {
    void tab.convert(conversion);
  }
</script>

<div class="options">
  <div class="field">
    Content
    {#if to === 'json'}<Choice label="Content" bind:value={jsonPart} options={PARTS} />{/if}
    <p class="content">
      {#if part === 'element' && element}
        The selected element, <span class="code">{element.path}</span>
      {:else if part === 'document'}
        The whole document.
      {:else if path === undefined && table.near !== undefined}
        The table's rows, with its sort and filters.
      {:else if path === undefined}
        The document's records, {to === 'json' ? 'as an array' : 'one to a line'}. Show as Table
        chooses others.
      {:else}
        The table as it is shown: {counted(length, 'row')} of <span class="code">{path}</span>
      {/if}
    </p>
  </div>
  {#if to === 'csv'}
    <div>
      <label class="check"><input type="checkbox" bind:checked={guards} /> Guard formulas</label>
      <p class="hint">Puts ' before a cell that a spreadsheet would run.</p>
    </div>
    <div>
      <label class="check"><input type="checkbox" bind:checked={bom} /> Byte order mark</label>
      <p class="hint">Tells Excel that the file is UTF-8.</p>
    </div>
  {:else if to === 'json'}
    <label class="check"><input type="checkbox" bind:checked={minify} /> On one line</label>
  {/if}
</div>
<ExportPreview wrapped={to === 'json' && minify}>
  {#snippet progress()}
    <TaskState
      {tab}
      task="preview"
      status={tab.status.preview}
      doing="Reading"
      onretry={() => showPreview(conversion)}
    />
  {/snippet}{preview}
</ExportPreview>

<style>
  .content {
    max-height: 8lh;
    margin-bottom: var(--space-2);
    overflow: auto;
    overflow-wrap: anywhere;
    color: var(--text);
  }
  .field {
    margin-top: var(--space-1);
  }
  .hint {
    margin-left: 19px;
  }
</style>
