<script lang="ts">
  import { tick } from 'svelte';
  import { COMMAND_IDS, COMMANDS, type CommandId } from '../../shared/commands';
  import { matchingCommands } from '../palette';
  import { shortcutLabel } from '../shortcuts';
  import { app } from '../state/app.svelte';
  import { applies, runCommand } from '../state/commands';
  import Dialog from './Dialog.svelte';

  const available = COMMAND_IDS.filter((id) => id !== 'palette' && applies(id));
  let typed = $state('');
  let chosen = $state(0);
  let input: HTMLInputElement;
  const matches = $derived(matchingCommands(available, typed));
  const command = $derived(matches.at(chosen));

  $effect(() =>
    document.getElementById(`command-${command ?? ''}`)?.scrollIntoView({ block: 'nearest' }),
  );

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    chosen =
      (chosen + (event.key === 'ArrowDown' ? 1 : matches.length - 1)) % Math.max(1, matches.length);
  }

  function choose(id: CommandId): void {
    chosen = matches.indexOf(id);
    input.form?.requestSubmit();
  }

  /** Once the palette has gone, since no command runs behind a dialog. */
  function onsubmit(): void {
    const id = command;
    if (id) void tick().then(() => runCommand(id));
  }
</script>

<Dialog title="Commands" action="Run" width={520} canSubmit={command !== undefined} {onsubmit}>
  <input
    bind:this={input}
    bind:value={typed}
    role="combobox"
    aria-label="Command"
    aria-expanded={matches.length > 0}
    aria-controls="commands"
    aria-activedescendant={command && `command-${command}`}
    placeholder="Type a command"
    oninput={() => (chosen = 0)}
    {onkeydown}
  />
  <div class="list">
    <ul
      id="commands"
      role="listbox"
      aria-label="Commands"
      tabindex="-1"
      hidden={matches.length === 0}
    >
      {#each matches as id (id)}
        <!-- svelte-ignore a11y_click_events_have_key_events (the input above has the keys) -->
        <li
          id="command-{id}"
          role="option"
          aria-selected={id === command}
          onclick={() => choose(id)}
        >
          <span class="menu">{COMMANDS[id].menu}</span>
          <span class="label">{COMMANDS[id].label}</span>
          <span class="keys">{shortcutLabel(id, app.isMac)}</span>
        </li>
      {/each}
    </ul>
    {#if matches.length === 0}<p>No command has these words.</p>{/if}
  </div>
</Dialog>

<style>
  .list {
    height: min(308px, 45vh);
  }
  ul {
    height: 100%;
    margin: 0;
    padding: 0;
    overflow-y: auto;
  }
  li {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    height: 28px;
    padding: 0 var(--space-2);
    border-radius: var(--radius);
    cursor: default;
  }
  li:hover {
    background: var(--hover);
  }
  li[aria-selected='true'] {
    background: var(--selected);
  }
  .menu {
    width: 40px;
  }
  .label {
    flex: 1;
  }
  .menu,
  .keys,
  p {
    color: var(--text-soft);
    font-size: var(--font-small);
  }
</style>
