<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import LocateFixed from '@lucide/svelte/icons/locate-fixed';
  import PanelBottom from '@lucide/svelte/icons/panel-bottom';
  import PanelRight from '@lucide/svelte/icons/panel-right';
  import Save from '@lucide/svelte/icons/save';
  import Settings from '@lucide/svelte/icons/settings';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import SquareTerminal from '@lucide/svelte/icons/square-terminal';
  import CommandButton from '../controls/CommandButton.svelte';
  import FindBox from '../find/FindBox.svelte';
  import type { Tab } from '../state/tab.svelte';

  const { tab }: { tab: Tab } = $props();
</script>

<div class="toolbar">
  <CommandButton command="open" icon={FolderOpen} text="Open" />
  <CommandButton command="save" icon={Save} text="Save" />
  <CommandButton command="export" icon={Download} text="Export…" />
  <CommandButton command="validate" icon={ShieldCheck} text="Validate…" />
  <span class="spacer"></span>
  <FindBox {tab} />
  <span class="spacer"></span>
  <CommandButton command="goToLine" icon={LocateFixed} />
  <CommandButton command="togglePanel" icon={PanelBottom} />
  <CommandButton command="toggleDetails" icon={PanelRight} />
  <CommandButton command="palette" icon={SquareTerminal} />
  <CommandButton command="settings" icon={Settings} />
</div>

<style>
  .toolbar {
    display: flex;
    flex: none;
    align-items: start;
    gap: 2px;
    padding: 6px var(--space-1) 5px;
    border-bottom: 1px solid var(--line);
  }
  /* The words give way before the find box does. Screen readers still have them. */
  @media (width < 860px) {
    .toolbar > :global(.button) {
      gap: 0;
      font-size: 0;
    }
  }
</style>
