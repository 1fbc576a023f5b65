<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import { COMMANDS, type CommandId } from '../../shared/commands';
  import { shortcutLabel } from '../shortcuts';
  import { app } from '../state/app.svelte';
  import { applies, runCommand } from '../state/commands';

  interface Props {
    command: CommandId;
    icon?: LucideIcon;
    /** Without one, the button shows only its icon. */
    text?: string;
    look?: 'outlined' | 'primary';
  }

  const { command, icon: Icon, text, look }: Props = $props();

  const label = $derived(COMMANDS[command].label);
  const keys = $derived(shortcutLabel(command, app.isMac));
</script>

<button
  type="button"
  class={['button', look, { icon: !text }]}
  title={keys ? `${label} (${keys})` : label}
  aria-label={text ? undefined : label}
  disabled={!applies(command)}
  onclick={() => runCommand(command)}
>
  {#if Icon}<Icon size={15} strokeWidth={1.75} />{/if}{text}
</button>
