<script lang="ts">
  import Indent from '@lucide/svelte/icons/list-indent-increase';
  import { untrack } from 'svelte';
  import CommandButton from '../controls/CommandButton.svelte';
  import PaneTabs from '../controls/PaneTabs.svelte';
  import Splitter from '../controls/Splitter.svelte';
  import { focusPane } from '../focus';
  import DetailsPane from '../panes/DetailsPane.svelte';
  import StructurePane from '../panes/StructurePane.svelte';
  import TokensPane from '../panes/TokensPane.svelte';
  import TreePane from '../panes/TreePane.svelte';
  import SourcePane from '../source/SourcePane.svelte';
  import { layout } from '../state/layout.svelte';
  import type { Tab } from '../state/tab.svelte';
  import TablePane from '../table/TablePane.svelte';
  import Banner from './Banner.svelte';
  import FailedScreen from './FailedScreen.svelte';
  import SchemaOffer from './SchemaOffer.svelte';

  const { tab }: { tab: Tab } = $props();

  const VIEWS = [
    { name: 'source', text: 'Source' },
    { name: 'table', text: 'Table' },
    { name: 'structure', text: 'Structure' },
    { name: 'tokens', text: 'Tokens' },
  ] as const;

  const PANES = {
    source: SourcePane,
    table: TablePane,
    structure: StructurePane,
    tokens: TokensPane,
  };
  const View = $derived(PANES[layout.view]);

  const hasRows = $derived(tab.tree.length > 0);
  $effect(() => {
    const isFocusTaken = document.activeElement?.matches('[role=tab], dialog *, [data-pane]');
    if (!hasRows || isFocusTaken) return;
    const pane = untrack(() => (tab.keyboardIn === 'view' ? layout.view : tab.keyboardIn));
    void focusPane(pane, { selects: false });
  });

  function onfocusin({ target }: FocusEvent): void {
    const pane = target instanceof HTMLElement ? target.dataset.pane : undefined;
    if (pane === 'tree' || pane === 'find') tab.keyboardIn = pane;
    else if (pane === layout.view) tab.keyboardIn = 'view';
  }
</script>

<svelte:document {onfocusin} />

{#if tab.status.state === 'failed' && tab.status.sourceBytes === 0 && !tab.editing.isModified}
  <FailedScreen {tab} />
{:else}
  <Banner {tab} />
  <SchemaOffer {tab} />
  <div class="panes" inert={tab.status.stale}>
    <section class="pane" aria-label="Tree" style:flex="0 0 {layout.treeSize}%">
      <TreePane {tab} />
    </section>
    <Splitter label="Tree width" edge="left" max={50} bind:size={layout.treeSize} />
    <div class="pane centre">
      <header class="pane-header">
        <PaneTabs
          label="View"
          tabs={VIEWS}
          current={layout.view}
          onchoose={(view: typeof layout.view) => (layout.view = view)}
        />
        {#if layout.view === 'source'}<CommandButton
            command="format"
            icon={Indent}
            text="Format"
          />{/if}
      </header>
      <View {tab} />
    </div>
    {#if layout.isDetailsOpen}
      <Splitter label="Details width" edge="right" max={35} bind:size={layout.detailsSize} />
      <section class="pane" aria-label="Details" style:flex="0 0 {layout.detailsSize}%">
        <DetailsPane {tab} />
      </section>
    {/if}
  </div>
{/if}

<style>
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .panes[inert] {
    opacity: 0.4;
  }
  .centre {
    flex: 1;
  }
  .centre header {
    container-type: inline-size;
    overflow-x: clip;
  }
  @container (width < 330px) {
    .centre header > :global(.button) {
      gap: 0;
      font-size: 0;
    }
  }
</style>
