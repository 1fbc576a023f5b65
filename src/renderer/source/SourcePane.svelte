<script lang="ts">
  import { untrack } from 'svelte';
  import Scrollbar from '../list/Scrollbar.svelte';
  import { popUpMenu } from '../state/commands';
  import type { Tab } from '../state/tab.svelte';
  import type { ScrollState } from './sliding-window';
  import { SourceEditor } from './source-editor';

  const { tab }: { tab: Tab } = $props();

  let editor = $state.raw<SourceEditor>();
  let scroll = $state.raw<ScrollState>({ position: 0, share: 1 });
  const size = $derived(tab.status.edit.end);
  /** Changes whenever the text, the faults or the matches may have. */
  const marks = $derived.by(() => {
    const { listedProblems, schema, search, edit } = tab.status;
    return [
      listedProblems,
      schema.verdict,
      search.revision,
      search.listed,
      search.state,
      edit.version,
      edit.checkCount,
    ].join();
  });

  function attachEditor(parent: HTMLElement): () => void {
    const created = untrack(() => new SourceEditor(parent, tab, (next) => (scroll = next)));
    editor = created;
    return () => created.destroy();
  }

  $effect(() => {
    const [current, span] = [editor, tab.selection.span];
    untrack(() => void current?.window.mark(span));
  });

  $effect(() => {
    const [current, { selection }] = [editor, tab];
    const { jump } = selection;
    if (!current || !jump) return;
    untrack(() => current.window.jumpTo(jump.offset));
    selection.update({ type: 'jumpDone' });
  });

  let marked = '';
  $effect(() => {
    const [current, wanted] = [editor, marks];
    if (size > 0 || tab.status.edit.canEdit)
      untrack(() => current?.window.refresh(wanted !== marked));
    marked = wanted;
  });

  $effect(() => {
    // Keys are in the editor already. Any other edit must be fetched.
    if (editor?.window.shown?.page.version !== tab.editing.version)
      untrack(() => editor?.window.refresh(true));
  });
</script>

<div class="source" style:--digits={Math.max(2, String(tab.status.lineCount).length)}>
  <div
    class="editor"
    role="presentation"
    oncontextmenu={() => popUpMenu(tab, ['formatSelection', 'minifySelection', 'copyPath'], true)}
    {@attach attachEditor}
  ></div>
  {#if scroll.share < 1}
    <Scrollbar {...scroll} onseek={(position: number) => editor?.window.seek(position)} />
  {/if}
</div>

<style>
  .source {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  .editor {
    position: absolute;
    inset: 0;
    contain: strict;
  }
</style>
