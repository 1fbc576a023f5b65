<script lang="ts">
  import { counted } from '../../core/diagnostics/wording';
  import { focusPane } from '../focus';
  import { parsePlace } from '../places';
  import { layout } from '../state/layout.svelte';
  import type { Tab } from '../state/tab.svelte';
  import Dialog from './Dialog.svelte';

  const { tab }: { tab: Tab } = $props();

  let text = $state('');
  const place = $derived(parsePlace(text, tab.selection.caret?.line ?? 1));
  const { lineCount, sourceBytes, state: reading } = $derived(tab.status);

  function onsubmit(): void {
    if (place) tab.selection.goTo(place);
    void focusPane((layout.view = 'source'));
  }
</script>

<Dialog
  title="Go to line or offset"
  action="Go"
  width={400}
  isLight
  canSubmit={place !== undefined}
  {onsubmit}
>
  <div class="field">
    <input
      aria-label="Place"
      placeholder="Line, line:column, or @offset in bytes"
      bind:value={text}
    />
    <p class="hint">
      {counted(lineCount, 'line')}, {counted(sourceBytes, 'byte')}{reading === 'ready'
        ? ''
        : ' read so far'}
    </p>
  </div>
</Dialog>
