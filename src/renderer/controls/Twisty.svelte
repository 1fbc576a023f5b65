<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';

  /** `expanded` is undefined on a row that cannot be expanded. */
  const { expanded, ontoggle }: { expanded: boolean | undefined; ontoggle: () => void } = $props();

  function onclick(event: MouseEvent): void {
    event.stopPropagation();
    ontoggle();
  }
</script>

<!-- For the mouse alone: the row has the keys and the state. -->
<span
  class="twisty"
  class:expanded
  class:leaf={expanded === undefined}
  aria-hidden="true"
  {onclick}
  ondblclick={(event) => event.stopPropagation()}
>
  <ChevronRight size={14} />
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
  .expanded {
    rotate: 90deg;
  }
  .leaf {
    visibility: hidden;
  }
  .leaf :global(svg) {
    display: none;
  }
</style>
