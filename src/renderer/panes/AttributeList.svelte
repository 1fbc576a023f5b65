<script lang="ts">
  import ExternalLink from '@lucide/svelte/icons/square-arrow-out-up-right';
  import X from '@lucide/svelte/icons/x';
  import type { NodeAction, Target } from '../../shared/edits';
  import type { AttributeDetails } from '../../shared/views';
  import { request } from '../bridge';
  import IconButton from '../controls/IconButton.svelte';
  import ValueField from '../controls/ValueField.svelte';
  import type { Tab } from '../state/tab.svelte';

  interface Props {
    tab: Tab;
    target: Target;
    attributes: readonly AttributeDetails[];
  }

  const { tab, target, attributes }: Props = $props();

  const SHORT_VALUE_LENGTH = 16;

  const isCramped = $derived(attributes.some(({ value }) => value.length > SHORT_VALUE_LENGTH));
  const canEdit = $derived(tab.status.edit.canEdit);
</script>

<dl class="code" class:stacked={isCramped}>
  {#each attributes as attribute, at (at)}
    {@const { name, value, clipped, defaulted } = attribute}
    <dt>
      {#if defaulted}
        <span class="xml-attribute">{name}</span>
      {:else}
        <button
          class="link xml-attribute"
          title="Show in the source"
          onclick={() => tab.selection.showRange(attribute)}
        >
          {name}
        </button>
      {/if}
    </dt>
    <dd>
      <div class="value">
        {#if canEdit && !clipped}
          <ValueField
            label="Value of {name}"
            {value}
            editing={tab.editing}
            {target}
            action={(value: string): NodeAction => ({ type: 'setAttribute', name, value })}
          />
        {:else}
          <span class="selectable">{value}{clipped ? '…' : ''}</span>
        {/if}
        {#if defaulted}<span class="hint">(DTD default)</span>{/if}
      </div>
      {#if canEdit && attribute.holdsXml}
        <IconButton
          icon={ExternalLink}
          label="Open the XML in {name}"
          onclick={() => request('edit.openEmbedded', { id: tab.id, target, attribute: name })}
        />
      {/if}
      {#if canEdit && !defaulted}
        <span class="remove">
          <IconButton
            icon={X}
            label="Remove {name}"
            onclick={() => tab.editing.actOnNode({ type: 'removeAttribute', name }, target)}
          />
        </span>
      {/if}
    </dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: fit-content(50%) minmax(0, 1fr);
    align-items: start;
    gap: 2px var(--space-3);
    --control: 19px;
  }
  /* In a narrow pane, a long value gets the whole width, under its name. */
  @container (max-width: 400px) {
    .stacked {
      grid-template-columns: minmax(0, 1fr);
      row-gap: 0;
    }
    .stacked dd + dt {
      margin-top: var(--space-1);
    }
  }
  dd {
    display: flex;
    align-items: start;
    gap: 6px;
    margin-right: -5px;
  }
  .value {
    flex: 1;
    min-width: 0;
  }
  .selectable {
    white-space: pre-wrap;
  }
  .link {
    color: var(--xml-attribute);
  }
  .remove {
    display: flex;
    opacity: 0;
  }
  dd:is(:hover, :focus-within) .remove {
    opacity: 1;
  }
</style>
