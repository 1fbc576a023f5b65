<script lang="ts">
  import { untrack } from 'svelte';
  import { isQualifiedName } from '../../core/text/characters';
  import Choice from '../controls/Choice.svelte';
  import { app } from '../state/app.svelte';
  import type { Tab } from '../state/tab.svelte';
  import Dialog from './Dialog.svelte';

  /** Rename, Insert Element and Add Attribute: each asks for a name. */
  const { tab }: { tab: Tab } = $props();

  const purpose = app.dialog;
  const details = untrack(() => tab.selection.details);
  const element = `<${details?.name ?? ''}>`;
  const isElement = details?.kind === 'element';
  const isRoot = details?.path?.lastIndexOf('/') === 0;

  let name = $state(purpose === 'rename' ? (details?.name ?? '') : '');
  let value = $state('');
  let where = $state<'before' | 'after' | 'inside'>(isRoot && isElement ? 'inside' : 'after');
  const isValid = $derived(isQualifiedName(name.trim()));
  const isTaken = $derived(
    purpose === 'addAttribute' &&
      (details?.attributes.some((known) => known.name === name.trim() && !known.defaulted) ??
        false),
  );
  const [title, action] = $derived(
    purpose === 'rename'
      ? [`Rename ${element}`, 'Rename']
      : purpose === 'addAttribute'
        ? [`Add an attribute to ${element}`, 'Add']
        : [`Insert an element ${where} ${isElement ? element : 'this node'}`, 'Insert'],
  );

  function onsubmit(): void {
    const chosen = name.trim();
    if (purpose === 'rename') tab.editing.actOnNode({ type: 'rename', name: chosen });
    else if (purpose === 'addAttribute')
      tab.editing.actOnNode({ type: 'setAttribute', name: chosen, value });
    else tab.editing.actOnNode({ type: 'insert', name: chosen, where });
  }
</script>

<Dialog {title} {action} width={400} canSubmit={isValid && !isTaken} {onsubmit}>
  <div class="field">
    <label class="field">
      Name
      <input bind:value={name} onfocus={({ currentTarget }) => currentTarget.select()} />
    </label>
    {#if isTaken}
      <p class="hint" role="alert">It has this attribute already.</p>
    {:else if name.trim() !== '' && !isValid}
      <p class="hint" role="alert">
        Start with a letter or "_". Go on with letters, digits, "-", "_" or ".".
      </p>
    {/if}
  </div>
  {#if purpose === 'addAttribute'}
    <label class="field">Value <input bind:value /></label>
  {:else if purpose === 'insertElement' && !isRoot}
    <Choice
      label="Where"
      bind:value={where}
      options={{
        before: 'Before',
        after: 'After',
        ...(isElement && { inside: 'Inside' }),
      } as Record<typeof where, string>}
    />
  {/if}
</Dialog>
