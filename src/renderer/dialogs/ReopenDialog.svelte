<script lang="ts">
  import { untrack } from 'svelte';
  import EncodingSelect from '../controls/EncodingSelect.svelte';
  import type { Tab } from '../state/tab.svelte';
  import Dialog from './Dialog.svelte';

  const { tab }: { tab: Tab } = $props();

  const { options, path, name, encoding: used } = untrack(() => tab.status);
  let encoding = $state(options.encoding ?? '');
  let microxml = $state(options.microxml);
  let externalEntities = $state(options.externalEntities);
</script>

<Dialog
  title="Reopen {name}"
  action="Reopen"
  width={420}
  onsubmit={() => tab.reload({ encoding: encoding || undefined, microxml, externalEntities })}
>
  <EncodingSelect
    bind:value={encoding}
    unset={used && !options.encoding ? `Detect (${used})` : 'Detect'}
    disabled={path === undefined}
  />
  <div>
    <label class="check"><input type="checkbox" bind:checked={microxml} /> Check as MicroXML</label>
    <p class="hint">Reports each construct that MicroXML leaves out.</p>
  </div>
  <div>
    <label class="check">
      <input type="checkbox" bind:checked={externalEntities} /> Read external entities
    </label>
    <p class="hint">
      Lets the document include other files from this computer. Nothing is fetched from the network.
    </p>
  </div>
</Dialog>

<style>
  .hint {
    margin-left: 19px;
  }
</style>
