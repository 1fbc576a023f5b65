<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Plus from '@lucide/svelte/icons/plus';
  import ExternalLink from '@lucide/svelte/icons/square-arrow-out-up-right';
  import { counted, grouped } from '../../core/diagnostics/wording';
  import type { NodeAction, Target } from '../../shared/edits';
  import CommandButton from '../controls/CommandButton.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import ValueField from '../controls/ValueField.svelte';
  import { copyText } from '../state/commands';
  import type { Tab } from '../state/tab.svelte';
  import { KIND_NAMES } from '../wording';
  import AttributeList from './AttributeList.svelte';

  const { tab }: { tab: Tab } = $props();
  const SHOWN_STEPS = 100;

  const details = $derived(tab.selection.details);

  const canEdit = $derived(tab.status.edit.canEdit);
  const target: Target = $derived({
    version: details?.version ?? 0,
    offset: details?.start.offset ?? 0,
    isText: details?.kind === 'text',
  });
  const hasOwnText = $derived(
    details?.childCount === 0 &&
      details.text?.clipped === false &&
      details.kind !== 'doctype' &&
      details.kind !== 'declaration',
  );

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

    {#if attributeCount > 0 || (canEdit && kind === 'element')}
      <section aria-label="Attributes" class:bare={attributeCount === 0}>
        <header>
          <h3>
            Attributes {#if attributeCount > 0}<span class="badge">
                {grouped(attributeCount)}
              </span>{/if}
          </h3>
          <CommandButton command="addAttribute" icon={Plus} />
        </header>
        {#key start.offset}<AttributeList {tab} {target} {attributes} />{/key}
        {#if attributeCount > attributes.length}
          <p class="hint">{grouped(attributeCount - attributes.length)} more are in the source.</p>
        {/if}
      </section>
    {/if}

    {#if text && (text.text !== '' || (canEdit && hasOwnText))}
      <section aria-label="Text">
        <header>
          <h3 class="spacer">Text</h3>
          {#if text.holdsXml}<CommandButton
              command="openEmbedded"
              icon={ExternalLink}
              text="Open as XML"
            />{/if}
          {#if !text.clipped && text.text !== ''}<IconButton
              icon={Copy}
              label="Copy text"
              onclick={() => copyText(text.text, 'Text')}
            />{/if}
        </header>
        {#if canEdit && hasOwnText}
          {#key start.offset}<ValueField
              label="Text of the node"
              value={text.text}
              editing={tab.editing}
              {target}
              action={(text: string): NodeAction => ({ type: 'setText', text })}
            />{/key}
        {:else}
          <pre class="code value selectable">{text.text}</pre>
        {/if}
        {#if text.clipped}<p class="hint">This is its start. The rest is in the source.</p>{/if}
      </section>
    {/if}

    {#if namespaces.length > 0}
      <section aria-label="Namespaces in scope">
        <header><h3>Namespaces in scope</h3></header>
        <dl class="code">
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
    container-type: inline-size;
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
  .bare {
    padding-bottom: var(--space-1);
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
  dd + dt {
    margin-top: var(--space-1);
  }
  .value {
    white-space: pre-wrap;
  }
</style>
