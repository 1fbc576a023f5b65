<script lang="ts">
  import type { QueryBox } from './query-box.svelte';

  const { box }: { box: QueryBox } = $props();

  const call = $derived(box.suggestions?.call);
  const isHistory = $derived(box.popup === 'history');

  $effect(() =>
    document.getElementById(`find-option-${box.active}`)?.scrollIntoView({ block: 'nearest' }),
  );
</script>

{#if box.options.length > 0 || call || isHistory}
  <!-- A click must leave the keyboard in the box. -->
  <div class="popup" role="presentation" onmousedown={(event) => event.preventDefault()}>
    {#if box.options.length > 0}
      <ul
        id="find-options"
        role="listbox"
        tabindex="-1"
        aria-label={isHistory ? 'History' : 'Completions'}
      >
        {#each box.options as option, index (index)}
          <!-- svelte-ignore a11y_click_events_have_key_events (the box has the keys) -->
          <li
            id="find-option-{index}"
            role="option"
            aria-selected={index === box.active}
            onclick={() => option.choose()}
          >
            <span class="ellipsis" class:code={option.label !== ''}>
              <span class={option.kind}>{option.label}</span><span class="detail">
                {option.detail}
              </span>
            </span>
            <span class="hint">
              {!isHistory && index === 0 && box.active < 0 ? 'Tab' : option.kind}
            </span>
          </li>
        {/each}
      </ul>
    {:else if isHistory}
      <p class="hint">Your searches will be listed here.</p>
    {/if}
    {#if call}
      {@const { name, parameters, result } = call.signature}
      <p id="find-signature" class="code detail" role="note" aria-label="Signature">
        {name}({#each parameters as parameter, index (index)}{index > 0 ? ', ' : ''}<span
            class:current={index === call.parameter}
          >
            {parameter}
          </span>{/each}) as {result}
      </p>
    {/if}
  </div>
{/if}

<style>
  .popup {
    position: absolute;
    top: calc(100% + var(--space-1));
    left: -1px;
    z-index: 5;
    width: max(100% + 2px, 420px);
    padding: var(--space-1);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--surface-raised);
    box-shadow: var(--shadow);
  }
  ul {
    max-height: min(240px, 40vh);
    overflow-y: auto;
  }
  li {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: var(--space-3);
    height: 24px;
    padding: 0 var(--space-2);
    border-radius: 4px;
    white-space: nowrap;
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected='true'] {
    background: var(--selected);
  }
  p {
    padding: 2px var(--space-2);
  }
  ul + p {
    margin-top: var(--space-1);
    padding-top: var(--space-1);
    border-top: 1px solid var(--line);
  }
  .detail {
    color: var(--text-soft);
  }
  .current {
    color: var(--accent);
    font-weight: 600;
  }
  .element {
    color: var(--xml-name);
  }
  .attribute {
    color: var(--xml-attribute);
  }
</style>
