<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Choice from '../controls/Choice.svelte';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { copyText } from '../state/commands';
  import { textTools as tools } from '../state/text-tools.svelte';

  const result = $derived(tools.result);
  const output = $derived(result.ok && tools.input !== '' ? result.text : '');
</script>

<div class="tools">
  <div class="options">
    <Choice
      label="Tool"
      bind:value={tools.tool}
      options={{ escape: 'Escape', unescape: 'Unescape' }}
    />
    {#if tools.tool === 'escape'}
      <Choice
        label="Escape for"
        bind:value={tools.target}
        options={{ text: 'Text', attribute: 'Attribute', cdata: 'CDATA' }}
      />
      <label class="check"><input type="checkbox" bind:checked={tools.ascii} /> ASCII only</label>
    {:else}
      <label class="check">
        <input type="checkbox" bind:checked={tools.html} /> HTML names, such as &amp;nbsp;
      </label>
    {/if}
    <span class="spacer"></span>
    <button
      class="button outlined"
      disabled={output === ''}
      onclick={() => copyText(output, 'Result')}
    >
      <Copy size={14} strokeWidth={1.75} /> Copy
    </button>
  </div>
  <textarea
    class="code"
    aria-label="Input"
    placeholder="Type or paste text to {tools.tool}"
    data-pane="textTools"
    bind:value={tools.input}></textarea>
  {#if result.ok}
    <textarea class="code" aria-label="Result" placeholder="Result" readonly value={output}
    ></textarea>
  {:else}
    <p class="failure" role="alert">
      <SeverityIcon severity="error" />
      <span><span class="code">{result.line}:{result.column}</span> {result.message}</span>
    </p>
  {/if}
</div>

<style>
  .tools {
    display: grid;
    flex: 1;
    grid-template: auto minmax(0, 1fr) / 1fr 1fr;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3) var(--space-3);
  }
  .options {
    display: flex;
    grid-column: 1 / -1;
    align-items: center;
    gap: var(--space-3);
    font-size: var(--font-small);
  }
  textarea,
  .failure {
    height: auto;
    padding: 6px var(--space-2);
    resize: none;
  }
  textarea[readonly] {
    border-color: var(--line);
    background: var(--surface-sunk);
  }
  .failure {
    display: flex;
    gap: var(--space-2);
    overflow: auto;
    border-radius: var(--radius);
    background: var(--error-tint);
  }
  .failure :global(svg) {
    margin-top: 2px;
  }
</style>
