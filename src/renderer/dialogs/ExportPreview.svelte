<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    wrapped: boolean;
    children: Snippet;
    /** Stands beside the heading. */
    progress?: Snippet;
  }

  const { wrapped, children, progress }: Props = $props();
</script>

<div class="field">
  <header><span>Preview of the start</span>{@render progress?.()}</header>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keys must reach it) -->
  <pre
    class="code selectable"
    class:wrapped
    role="region"
    tabindex="0"
    aria-label="Preview">{@render children()}</pre>
</div>

<style>
  .field {
    grid-area: 1 / 2 / -1;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  }
  header {
    display: flex;
    justify-content: space-between;
    gap: var(--space-4);
  }
  span {
    flex: none;
  }
  pre {
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface-sunk);
    color: var(--text);
    tab-size: 4;
  }
  .wrapped {
    white-space: pre-wrap;
    word-break: break-all;
  }
</style>
