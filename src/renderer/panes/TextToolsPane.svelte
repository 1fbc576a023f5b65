<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import { untrack } from 'svelte';
  import Choice from '../controls/Choice.svelte';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { copyText } from '../state/commands';
  import { layout } from '../state/layout.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { textTools as tools } from '../state/text-tools.svelte';
  import CharacterList from './CharacterList.svelte';

  const { tab }: { tab?: Tab } = $props();

  /** Those with rules of their own, and English for all the others. */
  const LOCALES = {
    '': 'System',
    en: 'English',
    az: 'Azerbaijani',
    nl: 'Dutch',
    el: 'Greek',
    lt: 'Lithuanian',
    tr: 'Turkish',
  };

  const INSPECTOR_SIZE = 42;
  $effect(() => {
    if (tools.tool === 'inspect')
      layout.panelSize = Math.max(
        untrack(() => layout.panelSize),
        INSPECTOR_SIZE,
      );
  });

  async function takeSelection(): Promise<void> {
    tools.input = (await tab?.selection.text()) ?? tools.input;
  }

  const result = $derived(tools.result);
  const output = $derived(result.ok && tools.input !== '' ? result.text : '');
</script>

<div class="tools" class:inspecting={tools.tool === 'inspect'}>
  <div class="options">
    <Choice
      label="Tool"
      bind:value={tools.tool}
      options={{
        escape: 'Escape',
        unescape: 'Unescape',
        case: 'Case',
        normalize: 'Normalise',
        inspect: 'Inspect',
      }}
    />
    {#if tools.tool === 'escape'}
      <Choice
        label="Escape for"
        bind:value={tools.target}
        options={{ text: 'Text', attribute: 'Attribute', cdata: 'CDATA' }}
      />
      <label class="check"><input type="checkbox" bind:checked={tools.ascii} /> ASCII only</label>
    {:else if tools.tool === 'case'}
      <Choice
        label="Case"
        bind:value={tools.casing}
        options={{ upper: 'Upper', lower: 'Lower', title: 'Title', fold: 'Fold' }}
      />
      <select
        aria-label="Language"
        title="The language whose rules apply"
        bind:value={tools.locale}
      >
        {#each Object.entries(LOCALES) as [value, text] (value)}<option {value}>
            {text}
          </option>{/each}
      </select>
    {:else if tools.tool === 'normalize'}
      <Choice
        label="Normal form"
        bind:value={tools.form}
        options={{ nfc: 'NFC', nfd: 'NFD', nfkc: 'NFKC', nfkd: 'NFKD' }}
      />
      {#if output !== ''}
        <span class="hint">{output === tools.input ? 'No change' : 'Changed'}</span>
      {/if}
    {:else if tools.tool === 'inspect'}
      <label class="check">
        <input type="checkbox" bind:checked={tools.onlyMarked} /> Only invisible and unnormalised
      </label>
    {:else}
      <label class="check">
        <input type="checkbox" bind:checked={tools.html} /> HTML names, such as &amp;nbsp;
      </label>
    {/if}
    <span class="spacer"></span>
    {#if tab?.isReadable}
      <button
        class="button"
        title="Take the text selected in the source, or that of the selected node"
        onclick={takeSelection}
      >
        Use selection
      </button>
      {#if tools.tool !== 'inspect'}
        <button
          class="button"
          title="Change the text that is selected in the source"
          disabled={!tab.selection.textRange || !tab.status.edit.canEdit}
          onclick={() => tools.choice && tab.editing.useTextTool(tools.choice)}
        >
          Apply in place
        </button>
      {/if}
    {/if}
  </div>
  <textarea
    class="code"
    aria-label="Input"
    placeholder="Type or paste text"
    data-pane="textTools"
    bind:value={tools.input}></textarea>
  {#if tools.tool === 'inspect'}
    <CharacterList text={tools.input} onlyMarked={tools.onlyMarked} />
  {:else if result.ok}
    <textarea class="code" aria-label="Result" placeholder="Result" readonly value={output}
    ></textarea>
    <button
      class="button icon copy"
      aria-label="Copy"
      title="Copy the result"
      disabled={output === ''}
      onclick={() => copyText(output, 'Result')}
    >
      <Copy size={14} strokeWidth={1.75} />
    </button>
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
    grid-template: auto minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3) var(--space-3);
  }
  .inspecting {
    grid-template-columns: 1fr minmax(0, 3fr);
  }
  select {
    flex: none;
    height: var(--control);
  }
  .options {
    display: flex;
    flex-wrap: wrap;
    grid-column: 1 / -1;
    align-items: center;
    gap: var(--space-2);
    font-size: var(--font-small);
  }
  textarea,
  .failure {
    height: auto;
    padding: 6px var(--space-2);
    resize: none;
  }
  .copy {
    grid-area: 2 / 2;
    place-self: start end;
    margin: 3px var(--scrollbar);
  }
  textarea[readonly] {
    grid-area: 2 / 2;
    padding-right: calc(var(--control) + var(--scrollbar));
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
