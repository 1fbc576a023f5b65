<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import IconButton from '../controls/IconButton.svelte';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { toasts } from '../state/toasts.svelte';
</script>

<div class="toasts" role="log" aria-label="Messages">
  {#each toasts.list as toast (toast)}
    <div class="toast">
      <span class="icon"><SeverityIcon severity={toast.tone} /></span>
      <div class="text selectable">
        <p>{toast.title}</p>
        {#each toast.lines as line, at (at)}<p class="hint">{line}</p>{/each}
      </div>
      <IconButton icon={X} label="Dismiss" onclick={() => toasts.dismiss(toast)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    right: var(--space-3);
    bottom: 36px;
    z-index: 3;
    display: grid;
    justify-items: end;
    gap: var(--space-2);
    pointer-events: none;
  }
  .toast {
    display: flex;
    gap: var(--space-2);
    max-width: 440px;
    padding: 6px 6px 6px var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: 8px;
    background: var(--surface-raised);
    box-shadow: var(--shadow);
    pointer-events: auto;
    animation: appear 120ms;
  }
  .icon {
    display: flex;
    align-items: center;
    height: var(--control);
  }
  .text {
    display: grid;
    gap: var(--space-1);
    padding: 4px 0;
    overflow-wrap: anywhere;
  }
</style>
