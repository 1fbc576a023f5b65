<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Wrench from '@lucide/svelte/icons/wrench';
  import X from '@lucide/svelte/icons/x';
  import CommandButton from '../controls/CommandButton.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import PaneTabs from '../controls/PaneTabs.svelte';
  import Splitter from '../controls/Splitter.svelte';
  import ResultsPane from '../find/ResultsPane.svelte';
  import ProblemsPane from '../panes/ProblemsPane.svelte';
  import TextToolsPane from '../panes/TextToolsPane.svelte';
  import { app } from '../state/app.svelte';
  import { layout, type PanelName } from '../state/layout.svelte';
  import type { Tab } from '../state/tab.svelte';

  const { tab }: { tab?: Tab } = $props();

  const TEXT_TOOLS = { name: 'textTools', text: 'Text tools' } as const;
  const tabs = $derived(
    tab
      ? [
          { name: 'problems' as const, text: 'Problems', count: tab.problemCount },
          { name: 'results' as const, text: 'Results', count: tab.status.search.count },
          TEXT_TOOLS,
        ]
      : [TEXT_TOOLS],
  );
  const current = $derived(
    app.isPanelOpen && tabs.some(({ name }) => name === layout.panel) ? layout.panel : undefined,
  );
</script>

{#if current}<Splitter
    label="Panel height"
    edge="bottom"
    max={75}
    bind:size={layout.panelSize}
  />{/if}
<section
  class="pane"
  class:closed={!current}
  aria-label="Panel"
  style:flex={current ? `0 0 ${layout.panelSize}%` : 'none'}
>
  <header class="pane-header">
    <PaneTabs
      label="Panel"
      {tabs}
      {current}
      onchoose={(name: PanelName) => layout.showPanel(name)}
    />
    {#if current === 'problems'}
      {#if tab && tab.status.errorCount > 0}<CommandButton
          command="fixAll"
          icon={Wrench}
          text="Fix all…"
        />{/if}
      <CommandButton command="previousProblem" icon={ArrowUp} />
      <CommandButton command="nextProblem" icon={ArrowDown} />
    {/if}
    {#if current}<IconButton
        icon={X}
        label="Close panel"
        onclick={() => (layout.panelChoice = false)}
      />{/if}
  </header>
  {#if current === 'textTools'}
    <div class="body"><TextToolsPane {tab} /></div>
  {:else if current && tab}
    <div class="body" inert={tab.status.stale}>
      {#if current === 'results'}<ResultsPane {tab} />{:else}<ProblemsPane {tab} />{/if}
    </div>
  {/if}
</section>

<style>
  section:not(.closed) {
    min-height: 160px;
  }
  .closed header {
    border-top: 1px solid var(--line);
    border-bottom: 0;
  }
  .body {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .body[inert] {
    opacity: 0.4;
  }
</style>
