<script lang="ts">
  import { COMMAND_IDS, COMMANDS, type Command } from '../../shared/commands';
  import { shortcutLabel } from '../shortcuts';
  import { app } from '../state/app.svelte';
  import Dialog from './Dialog.svelte';

  const withKeys = COMMAND_IDS.filter((id) => COMMANDS[id].keys);
  /** In the order that fills three columns evenly. */
  const MENUS: Command['menu'][] = ['File', 'Edit', 'Node', 'Go', 'Help', 'View'];
</script>

<Dialog title="Keyboard shortcuts" width={820}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keys must reach it) -->
  <section aria-label="Shortcuts by menu" tabindex="0">
    <div class="columns">
      {#each MENUS as menu (menu)}
        <div class="group">
          <h3>{menu}</h3>
          <dl>
            {#each withKeys.filter((id) => COMMANDS[id].menu === menu) as id (id)}
              <dt>{COMMANDS[id].label.replace('…', '')}</dt>
              <dd>{shortcutLabel(id, app.isMac)}</dd>
            {/each}
          </dl>
        </div>
      {/each}
    </div>
  </section>
</Dialog>

<style>
  section {
    max-height: calc(90vh - 130px);
    margin: 0 calc(-1 * var(--space-2));
    padding: var(--space-2);
    overflow-y: auto;
    border-radius: var(--radius);
    outline-width: 1px;
  }
  .columns {
    columns: 220px;
    column-gap: 32px;
  }
  .group {
    padding-bottom: var(--space-2);
    break-inside: avoid;
  }
  h3 {
    margin: 0 0 var(--space-1);
    font-size: inherit;
    font-weight: 600;
  }
  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 0 var(--space-2);
    margin: 0;
    font-size: var(--font-small);
  }
  dd {
    margin: 0;
    color: var(--text-soft);
    text-align: end;
  }
</style>
