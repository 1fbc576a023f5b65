<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';

  /** `expanded` is undefined on a row that cannot be expanded. */
  const { expanded, ontoggle }: { expanded: boolean | undefined; ontoggle: () => void } = $props();

  function onclick(event: MouseEvent): void {
    if (expanded === undefined) return;
    event.stopPropagation();
    ontoggle();
  }
</script>

<!-- For the mouse alone: the row has the keys and the state. -->
<span class="twisty" aria-hidden="true" {onclick} ondblclick={(event) => event.stopPropagation()}>
  {#if expanded}<ChevronDown size={14} />{:else if expanded === false}<ChevronRight
      size={14}
    />{/if}
</span>

<style>
  .twisty {
    display: grid;
    flex: none;
    place-items: center;
    width: 20px;
    height: 100%;
    margin: 0 -6px 0 -2px;
    color: var(--text-faint);
  }
</style>
