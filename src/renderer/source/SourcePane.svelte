<script lang="ts">
  import { untrack } from 'svelte';
  import Scrollbar from '../list/Scrollbar.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { SourceEditor, type ScrollState } from './source-editor';

  const { tab }: { tab: Tab } = $props();

  let editor = $state.raw<SourceEditor>();
  let scroll = $state.raw<ScrollState>({ position: 0, share: 1 });
  const size = $derived(tab.status.sourceBytes);
  /** Changes whenever the faults or the matches may have. */
  const marks = $derived.by(() => {
    const { listedProblems, schema, search } = tab.status;
    return [listedProblems, schema.verdict, search.revision, search.listed].join();
  });

  function attachEditor(parent: HTMLElement): () => void {
    const created = untrack(() => new SourceEditor(parent, tab, (next) => (scroll = next)));
    editor = created;
    return () => created.destroy();
  }

  $effect(() => {
    const [current, span] = [editor, tab.selection.span];
    untrack(() => current?.mark(span));
  });

  $effect(() => {
    const [current, { selection }] = [editor, tab];
    const { jump } = selection;
    if (!current || !jump) return;
    untrack(() => current.jumpTo(jump.offset));
    selection.jump = undefined;
  });

  let marked = '';
  $effect(() => {
    const [current, wanted] = [editor, marks];
    if (size > 0) untrack(() => current?.refresh(wanted !== marked));
    marked = wanted;
  });
</script>

<div class="source" style:--digits={Math.max(2, String(tab.status.lineCount).length)}>
  <div class="editor" {@attach attachEditor}></div>
  {#if scroll.share < 1}
    <Scrollbar {...scroll} onseek={(position: number) => editor?.seek(position)} />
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
