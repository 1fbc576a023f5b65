<script lang="ts">
  import { clamp } from '../list/scrolling';

  interface Props {
    label: string;
    /** The pane's share of the parent, in percent. */
    size: number;
    /** The edge of the parent at which the pane lies. */
    edge: 'left' | 'right' | 'bottom';
    max: number;
  }

  let { label, size = $bindable(), edge, max }: Props = $props();

  const MIN = 12;
  const STEP = 2;
  const KEYS = {
    left: ['ArrowLeft', 'ArrowRight'],
    right: ['ArrowRight', 'ArrowLeft'],
    bottom: ['ArrowDown', 'ArrowUp'],
  };

  function onpointermove(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { currentTarget, pointerId, x, y } = event;
    const box = currentTarget.parentElement?.getBoundingClientRect();
    if (!box || !currentTarget.hasPointerCapture(pointerId)) return;
    const shares = {
      left: (x - box.left) / box.width,
      right: (box.right - x) / box.width,
      bottom: (box.bottom - y) / box.height,
    };
    size = clamp(100 * shares[edge], MIN, max);
  }

  function onkeydown({ key }: KeyboardEvent): void {
    const at = KEYS[edge].indexOf(key);
    if (at >= 0) size = clamp(size + (at === 0 ? -STEP : STEP), MIN, max);
  }
</script>

<!-- A separator that can take the focus is a widget, which Svelte's checks do not know. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="separator"
  tabindex="0"
  aria-label={label}
  aria-orientation={edge === 'bottom' ? 'horizontal' : 'vertical'}
  aria-valuenow={Math.round(size)}
  aria-valuemin={MIN}
  aria-valuemax={max}
  onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
  {onpointermove}
  {onkeydown}
></div>

<style>
  div {
    position: relative;
    z-index: 1;
    flex: 0 0 1px;
    background: var(--line);
    outline: none;
    cursor: col-resize;
  }
  div::after {
    content: '';
    position: absolute;
    inset: 0 -4px 0 -1px;
  }
  div[aria-orientation='horizontal'] {
    cursor: row-resize;
  }
  div[aria-orientation='horizontal']::after {
    inset: -2px 0;
  }
  div:is(:hover, :active, :focus-visible) {
    background: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
    transition: 100ms 100ms;
  }
</style>
