<script lang="ts">
  import FileCode from '@lucide/svelte/icons/file-code';
  import X from '@lucide/svelte/icons/x';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { stepTabs } from '../controls/tab-keys';
  import { app } from '../state/app.svelte';
  import { popUpMenu } from '../state/commands';
  import { tellingFolders } from './telling-folders';

  const folders = $derived(tellingFolders(app.tabs.map(({ status }) => status.path)));
  let width = $state(0);
</script>

<div
  class="strip"
  role="tablist"
  tabindex="-1"
  aria-label="Documents"
  bind:clientWidth={width}
  onkeydown={stepTabs}
  onwheel={({ currentTarget, deltaY }) => currentTarget.scrollBy(deltaY, 0)}
>
  {#each app.tabs as tab, at (tab.id)}
    {@const { name, path, state, disk } = tab.status}
    {@const folder = folders[at]}
    {@const isActive = tab.id === app.activeId}
    <button
      role="tab"
      aria-selected={isActive}
      aria-label={[name, folder, tab.editing.isModified && 'unsaved'].filter(Boolean).join(', ')}
      class:has-folder={folder}
      tabindex={isActive ? 0 : -1}
      title={path}
      onclick={() => app.activate(tab.id)}
      oncontextmenu={() => {
        app.activate(tab.id);
        void popUpMenu(tab, ['save', 'saveAs', 'reload', 'reopen', 'close']);
      }}
      onauxclick={({ button }) => button === 1 && app.close(tab)}
      {@attach (element: HTMLElement) => {
        if (isActive && width > 0) element.scrollIntoView({ inline: 'nearest' });
      }}
    >
      {#if state === 'failed' || tab.errorCount > 0}
        <SeverityIcon severity="error" />
      {:else if disk !== 'same'}
        <SeverityIcon severity="warning" />
      {:else}
        <FileCode size={14} strokeWidth={1.75} color="var(--text-faint)" />
      {/if}
      <span class="ellipsis">{name}</span>
      {#if folder}<span class="hint ellipsis">{folder}</span>{/if}
      <!-- For the mouse alone: the keyboard has Close Tab. -->
      <span
        class="close"
        class:unsaved={tab.editing.isModified}
        aria-hidden="true"
        title="Close"
        onclick={(event) => {
          event.stopPropagation();
          void app.close(tab);
        }}
      >
        <X size={13} />
      </span>
    </button>
  {/each}
</div>

<style>
  .strip {
    display: flex;
    flex: none;
    height: 34px;
    overflow: auto hidden;
    background: var(--surface-sunk);
    box-shadow: inset 0 -1px var(--line);
    outline: none;
  }
  .strip::-webkit-scrollbar {
    height: 3px;
  }
  .strip::-webkit-scrollbar-thumb {
    border: 0;
  }
  .has-folder {
    flex: none;
  }
  button {
    display: flex;
    align-items: center;
    gap: 6px;
    min-width: 130px;
    max-width: 240px;
    padding: 0 6px 0 var(--space-3);
    border-right: 1px solid var(--line);
    border-radius: 0;
    color: var(--text-soft);
    outline-offset: -2px;
  }
  button[aria-selected='true'] {
    flex: none;
    background: var(--surface);
    color: var(--text);
    box-shadow: inset 0 2px var(--accent);
  }
  .close {
    display: grid;
    flex: none;
    place-items: center;
    width: 20px;
    height: 20px;
    margin-left: auto;
    border-radius: 4px;
    color: var(--text-faint);
    opacity: 0;
  }
  button:is(:hover, [aria-selected='true']) .close {
    opacity: 1;
  }
  .unsaved {
    opacity: 1;
  }
  .unsaved:not(:hover) {
    background: radial-gradient(circle, var(--text-soft) 3.5px, transparent 4.5px);
    color: transparent;
  }
  .close:hover {
    background: var(--pressed);
  }
</style>
