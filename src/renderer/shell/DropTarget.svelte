<script lang="ts">
  import { bridge } from '../bridge';
  import { toasts } from '../state/toasts.svelte';

  /** Counts elements entered, since leaving one comes after entering the next. */
  let depth = $state(0);

  const forFiles =
    (handle: (files: File[]) => unknown) =>
    (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      handle([...event.dataTransfer.files]);
    };

  function open(files: File[]): void {
    depth = 0;
    if (bridge.openDropped(files) < files.length) {
      toasts.show('error', 'That is not a file on disk. Save it first, then open it.');
    }
  }
</script>

<svelte:window
  ondragentercapture={forFiles(() => depth++)}
  ondragleavecapture={forFiles(() => (depth = Math.max(0, depth - 1)))}
  ondragovercapture={forFiles(() => undefined)}
  ondropcapture={forFiles(open)}
/>

{#if depth > 0}<div class="target"><span>Drop to open</span></div>{/if}

<style>
  .target {
    position: fixed;
    inset: var(--space-2);
    z-index: 4;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 10px;
    background: color-mix(in srgb, var(--accent) 10%, var(--surface));
    box-shadow: 0 0 0 var(--space-4) var(--surface);
    opacity: 0.94;
    pointer-events: none;
  }
  span {
    color: var(--accent);
    font-size: 18px;
    font-weight: 500;
  }
</style>
