<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import CommandButton from '../controls/CommandButton.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { copyText } from '../state/commands';
  import type { Tab } from '../state/tab.svelte';
  import { counted, grouped, KIND_NAMES } from '../wording';

  const { tab }: { tab: Tab } = $props();
  const SHOWN_STEPS = 100;

  const details = $derived(tab.selection.details);

  function stepsOf(path: string): string[] {
    const steps = path.split(/(?=\/)/);
    return steps.length > SHOWN_STEPS ? ['…', ...steps.slice(-SHOWN_STEPS)] : steps;
  }
</script>

<header class="pane-header"><h2>Details</h2></header>
{#if details}
  {@const { kind, name, start, end, attributes, attributeCount, namespaces, text } = details}
  <div class="details">
    <section>
      <h3 class="title code selectable" class:xml-name={kind === 'element'}>
        {name || KIND_NAMES[kind]}
      </h3>
      <p class="hint">
        {start.line}:{start.column}–{end ? `${end.line}:${end.column}` : '…'}
        {#if details.childCount > 0}· {counted(details.childCount, 'child', 'children')}{/if}
      </p>
    </section>

    {#if details.path}
      <section aria-label="XPath">
        <header>
          <h3>XPath</h3>
          <CommandButton command="copyPath" icon={Copy} />
        </header>
        <p class="path code selectable">
          {#each stepsOf(details.path) as step, at (at)}{step}<wbr />{/each}
        </p>
      </section>
    {/if}

    {#if attributeCount > 0}
      <section aria-label="Attributes">
        <header><h3>Attributes <span class="badge">{grouped(attributeCount)}</span></h3></header>
        <dl class="code">
          {#each attributes as attribute, at (at)}
            <dt>
              {#if attribute.defaulted}
                <span class="xml-attribute">{attribute.name}</span>
              {:else}
                <button
                  class="link xml-attribute"
                  title="Show in the source"
                  onclick={() => tab.selection.showRange(attribute)}
                >
                  {attribute.name}
                </button>
              {/if}
            </dt>
            <dd>
              <span class="value selectable">{attribute.value}{attribute.clipped ? '…' : ''}</span>
              {#if attribute.defaulted}<span class="hint">
                  (DTD default)
                </span>{:else if attribute.value === ''}<span class="hint">(empty)</span>{/if}
            </dd>
          {/each}
        </dl>
        {#if attributeCount > attributes.length}
          <p class="hint">{grouped(attributeCount - attributes.length)} more are in the source.</p>
        {/if}
      </section>
    {/if}

    {#if text && text.text !== ''}
      <section aria-label="Text">
        <header>
          <h3>Text</h3>
          {#if !text.clipped}<IconButton
              icon={Copy}
              label="Copy text"
              onclick={() => copyText(text.text, 'Text')}
            />{/if}
        </header>
        <pre class="code value selectable">{text.text}</pre>
        {#if text.clipped}<p class="hint">This is its start. The rest is in the source.</p>{/if}
      </section>
    {/if}

    {#if namespaces.length > 0}
      <section aria-label="Namespaces in scope">
        <header><h3>Namespaces in scope</h3></header>
        <dl class="code stacked">
          {#each namespaces as { prefix, uri } (prefix)}
            <dt class={prefix ? 'xml-attribute' : 'xml-meta'}>{prefix || 'default'}</dt>
            <dd class="value selectable">{uri}</dd>
          {/each}
        </dl>
      </section>
    {/if}
  </div>
{:else}
  <p class="empty delayed">Select a node to see its attributes, text and path.</p>
{/if}

<style>
  .details {
    flex: 1;
    contain: strict;
    overflow: hidden auto;
    overflow-wrap: anywhere;
  }
  section {
    padding: var(--space-2) var(--space-3) var(--space-3);
  }
  section + section {
    padding-top: var(--space-1);
    border-top: 1px solid var(--line);
  }
  section header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    height: 28px;
    margin-right: calc(-1 * var(--space-2));
    color: var(--text-soft);
    font-size: var(--font-small);
    font-weight: 500;
  }
  header h3 {
    display: flex;
    align-items: center;
    gap: 6px;
  }
  .title {
    margin-top: var(--space-1);
    font-size: 14px;
    font-weight: 600;
  }
  .path,
  pre {
    max-height: 40vh;
    overflow-y: auto;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(50%) 1fr;
    gap: 2px var(--space-3);
  }
  .stacked {
    grid-template-columns: 1fr;
    gap: 0;
  }
  .stacked dd + dt {
    margin-top: var(--space-1);
  }
  .link {
    color: var(--xml-attribute);
  }
  .value {
    white-space: pre-wrap;
  }
</style>
