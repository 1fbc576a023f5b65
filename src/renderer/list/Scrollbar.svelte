<script lang="ts">
  import { positionOfThumb, thumbOf } from './scrolling';

  interface Props {
    position: number;
    share: number;
    onseek: (position: number) => void;
  }

  const { position, share, onseek }: Props = $props();

  let track = $state(0);
  /** While dragging: where the thumb is held, and where it has been taken. */
  let drag = $state<{ grip: number; position: number }>();
  const thumb = $derived(thumbOf(drag?.position ?? position, share, track));

  type TrackEvent = PointerEvent & { currentTarget: HTMLElement };
  const heightOf = (event: TrackEvent): number =>
    event.clientY - event.currentTarget.getBoundingClientRect().top;

  function onpointerdown(event: TrackEvent): void {
    if (event.button !== 0) return;
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    const grip = heightOf(event) - thumb.start;
    const isOnThumb = grip >= 0 && grip <= thumb.size;
    drag = { grip: isOnThumb ? grip : thumb.size / 2, position };
    // Taking hold must not move the view: one pixel can be thousands of rows.
    if (!isOnThumb) onpointermove(event);
  }

  function onpointermove(event: TrackEvent): void {
    if (!drag) return;
    drag.position = positionOfThumb(heightOf(event) - drag.grip, thumb.size, track);
    onseek(drag.position);
  }
</script>

<!-- Hidden from assistive technology, as a native scrollbar is: the keys do all that it does. -->
<div
  class="scrollbar"
  class:dragging={drag}
  aria-hidden="true"
  bind:clientHeight={track}
  {onpointerdown}
  {onpointermove}
  onlostpointercapture={() => (drag = undefined)}
>
  <div class="thumb" style:height="{thumb.size}px" style:translate="0 {thumb.start}px"></div>
</div>

<style>
  .scrollbar {
    position: absolute;
    inset: 0 0 0 auto;
    width: var(--scrollbar);
    touch-action: none;
  }
  .thumb {
    border: 3px solid transparent;
    border-radius: var(--scrollbar);
    background: var(--thumb) padding-box;
  }
  .scrollbar:hover .thumb,
  .dragging .thumb {
    background-color: var(--thumb-active);
  }
</style>
