<script lang="ts">
  import type { TokenRow } from '../../shared/views';
  import { request } from '../bridge';
  import type { CursorMove } from '../list/scrolling';
  import VirtualList from '../list/VirtualList.svelte';
  import Highlighted from '../source/Highlighted.svelte';
  import { Latest } from '../state/latest';
  import type { Tab } from '../state/tab.svelte';

  const { tab }: { tab: Tab } = $props();

  const following = new Latest();
  const digits = (count: number): number => String(count).length;
  const placeWidth = $derived(
    Math.max(7, ...tab.tokens.drawn.map(({ row }) => digits(row.line) + 1 + digits(row.column))),
  );

  $effect(() => {
    const { id, tokens, selection } = tab;
    const offset = selection.caret?.offset;
    if (offset === undefined || selection.chosenIn === 'tokens' || tokens.visible === 0) return;
    following.run(async () => {
      const index = await request('tokens.find', { id, offset });
      if (index === undefined || selection.chosenIn === 'tokens') return;
      tokens.focus({ index }, 'centre');
    });
  });
</script>

<div
  class="tokens pane"
  style:--place="{placeWidth}ch"
  style:--offset="{Math.max(6, digits(tab.status.sourceBytes))}ch"
>
  <div class="column-headings code" aria-hidden="true">
    <span class="place">Ln:Col</span>
    <span class="type">Token</span>
    <span class="content">Content</span>
    <span class="offset">Offset</span>
  </div>
  <VirtualList
    list={tab.tokens}
    pane="tokens"
    label="Tokens"
    role="listbox"
    onmove={(move: CursorMove) => tab.selection.selectToken(move)}
  >
    {#snippet children(token: TokenRow)}
      <span class="place code">{token.line}:{token.column}</span>
      <span class="type code ellipsis">{token.type}</span>
      <span class="content code ellipsis">
        {#if token.preview === ''}
          <span class="xml-name">{token.name}</span>
        {:else if /^\s+$/.test(token.preview)}
          <span class="xml-meta">
            {token.preview.replaceAll('\n', '↵').replaceAll('\t', '→').replaceAll(' ', '·')}
          </span>
        {:else}
          <Highlighted text={token.preview} />
        {/if}
      </span>
      <span class="offset code">{token.offset}</span>
    {/snippet}
  </VirtualList>
</div>

<style>
  .tokens {
    flex: 1;
  }

  .place,
  .offset,
  .type {
    flex: none;
    color: var(--text-faint);
  }
  .place {
    width: var(--place);
    margin-left: var(--space-1);
  }
  .type {
    width: 14ch;
    color: var(--text-soft);
  }
  .content {
    flex: 1;
  }
  .offset {
    width: var(--offset);
    text-align: right;
  }
</style>
