<script lang="ts">
  import { ENCODINGS } from '../../core/encoding/encodings';

  /** `unset` names the choice of no encoding, whose value is the empty string. */
  let {
    value = $bindable(),
    unset,
    disabled = false,
  }: { value: string; unset: string; disabled?: boolean } = $props();

  const groups = Map.groupBy(ENCODINGS, ({ script }) => script);
</script>

<label class="field">
  Encoding
  <select bind:value {disabled}>
    <option value="">{unset}</option>
    {#each groups as [script, encodings] (script)}
      <optgroup label={script}>
        {#each encodings as { name } (name)}<option>{name}</option>{/each}
      </optgroup>
    {/each}
  </select>
</label>
