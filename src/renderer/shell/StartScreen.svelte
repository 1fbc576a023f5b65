<script lang="ts">
  import ClipboardPaste from '@lucide/svelte/icons/clipboard-paste';
  import FileCode from '@lucide/svelte/icons/file-code';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { request } from '../bridge';
  import CommandButton from '../controls/CommandButton.svelte';
  import { app } from '../state/app.svelte';

  const SHOWN_RECENT = 5;
  const recent = $derived(app.preferences.recent.slice(0, SHOWN_RECENT));
</script>

{#snippet entry(name: string, about: string, open: () => unknown)}
  <li>
    <button title={about} onclick={open}>
      <FileCode size={14} strokeWidth={1.75} color="var(--text-faint)" />
      <span class="name ellipsis">{name}</span>
      <span class="hint ellipsis spacer">{about}</span>
    </button>
  </li>
{/snippet}

<div class="start">
  <div class="content">
    <header>
      <h1>Xylem</h1>
      <p>See what is in an XML file, however large or broken.</p>
    </header>
    <div class="drop">
      <FileCode size={28} strokeWidth={1.25} color="var(--accent)" />
      <p>Drop a file here</p>
      <div class="actions">
        <CommandButton command="open" icon={FolderOpen} text="Open a file…" look="primary" />
        <CommandButton command="paste" icon={ClipboardPaste} text="Paste XML" look="outlined" />
      </div>
    </div>
    <section aria-label="Recent files">
      <h2>
        Recent
        {#if recent.length > 0}<button class="link" onclick={() => request('app.clearRecent', {})}>
            Clear
          </button>{/if}
      </h2>
      <ul>
        {#each recent as { path, name, folder } (path)}
          {@render entry(name, folder, () => app.open(request('open.recent', { path })))}
        {:else}
          <li class="hint none">Files that you open will be listed here.</li>
        {/each}
      </ul>
    </section>
    <section aria-label="Samples">
      <h2>Samples</h2>
      <ul>
        {#each app.samples as { name, about } (name)}
          {@render entry(name, about, () => app.open(request('open.sample', { name })))}
        {/each}
      </ul>
    </section>
  </div>
</div>

<style>
  .start {
    display: flex;
    flex: 1;
    min-height: 0;
    padding: var(--space-5);
    overflow: auto;
  }
  .content {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: var(--space-5);
    width: 720px;
    margin: auto;
  }
  header,
  .drop {
    grid-column: 1 / -1;
  }
  h1 {
    font-size: 26px;
    font-weight: 600;
    letter-spacing: -0.02em;
  }
  header p {
    color: var(--text-soft);
    font-size: 14px;
  }
  .drop {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: var(--space-2);
    height: clamp(150px, 26vh, 220px);
    border: 1px dashed var(--line-strong);
    border-radius: 10px;
    background: var(--surface-sunk);
    --control: 30px;
  }
  .actions {
    display: flex;
    gap: var(--space-2);
    margin-top: var(--space-2);
  }
  h2 {
    display: flex;
    gap: var(--space-3);
    margin-bottom: var(--space-1);
    color: var(--text-soft);
    font-size: var(--font-small);
    font-weight: 500;
  }
  li button {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    width: calc(100% + 16px);
    height: 28px;
    margin: 0 -8px;
    padding: 0 var(--space-2);
  }
  li button:hover {
    background: var(--pressed);
  }
  .none {
    line-height: 28px;
  }
</style>
