<script lang="ts" generics="Name extends string">
  import { grouped } from '../../core/diagnostics/wording';
  import { stepTabs } from './tab-keys';

  interface Props {
    label: string;
    tabs: readonly { name: Name; text: string; count?: number }[];
    /** Undefined while the pane is closed. */
    current: Name | undefined;
    onchoose: (name: Name) => unknown;
  }

  const { label, tabs, current, onchoose }: Props = $props();
</script>

<div role="tablist" tabindex="-1" aria-label={label} onkeydown={stepTabs}>
  {#each tabs as { name, text, count } (name)}
    <button
      role="tab"
      aria-selected={name === current}
      tabindex={name === (current ?? tabs[0].name) ? 0 : -1}
      onclick={() => onchoose(name)}
    >
      {text}
      {#if count}<span class="badge">{grouped(count)}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    align-self: stretch;
    gap: var(--space-4);
    outline: none;
  }
  button {
    display: flex;
    align-items: center;
    gap: 6px;
    margin-bottom: -1px;
    border-block: 2px solid transparent;
    border-radius: 0;
    color: var(--text-faint);
    font-weight: 500;
    white-space: nowrap;
  }
  button:hover,
  button[aria-selected='true'] {
    color: var(--text);
  }
  button[aria-selected='true'] {
    border-bottom-color: var(--accent);
  }
</style>
