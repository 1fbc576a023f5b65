<script lang="ts">
  import { grouped } from '../../core/diagnostics/wording';
  import { MAX_SHOWN_LENGTH } from '../../shared/queries';
  import type { ShownText } from '../../shared/query-views';
  import { request } from '../bridge';
  import type { Tab } from '../state/tab.svelte';

  interface Props {
    tab: Tab;
    index: number;
    type: string;
    /** As much of the value as the window has. */
    start: ShownText;
    /** It stands in place of the list. */
    isAlone?: boolean;
  }

  const { tab, index, type, start, isAlone }: Props = $props();

  const isDone = $derived(tab.search.status.state === 'done');
  // Values of their own, so that news of other work does not ask for the text again.
  const revision = $derived(tab.search.status.revision);
  const wanted = $derived(start.clipped && isDone ? index : undefined);

  let read = $state.raw<{ revision: number; index: number; whole: ShownText | undefined }>();
  const whole = $derived(
    read?.revision === revision && read.index === wanted ? read.whole : undefined,
  );
  const { text, clipped } = $derived(whole ?? start);

  $effect(() => {
    if (wanted === undefined) return;
    const asked = { revision, index: wanted };
    let isCurrent = true;
    void request('find.read', { id: tab.id, index: wanted }).then((whole) => {
      if (isCurrent) read = { ...asked, whole };
    });
    return () => (isCurrent = false);
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keys must reach it) -->
<section aria-label="Value" tabindex="0" data-pane={isAlone ? 'results' : undefined}>
  <pre class="code selectable" class:large={isAlone && text.length < 80}>{text}{whole?.clipped
      ? '…'
      : ''}</pre>
  <p class="hint">
    {#if !isDone}For the part read so far ·{/if}
    {#if text === '' && !clipped}Empty ·{/if}
    {#if whole?.clipped}
      The first {grouped(MAX_SHOWN_LENGTH)} characters. A copy or an export has them all ·
    {:else if clipped}
      <span class="delayed">Only its start so far ·</span>
    {/if}
    {type}
  </p>
</section>

<style>
  section {
    flex: 1;
    min-width: 0;
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    outline-width: 1px;
  }
  section:not([data-pane]) {
    border-left: 1px solid var(--line);
  }
  pre {
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
  .large {
    font-size: 14px;
    line-height: var(--control);
  }
</style>
