<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    value: Value;
    options: Record<Value, string>;
  }

  let { label, value = $bindable(), options }: Props = $props();
  const name = $props.id();
</script>

<div class="choice" role="radiogroup" aria-label={label}>
  {#each Object.entries<string>(options) as [option, text] (option)}
    <label><input type="radio" {name} value={option} bind:group={value} />{text}</label>
  {/each}
</div>

<style>
  .choice {
    display: flex;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--pressed);
    font-size: var(--font-small);
  }
  label {
    position: relative;
    flex: 1;
    padding: 0 10px;
    border-radius: 4px;
    color: var(--text-soft);
    line-height: 22px;
    text-align: center;
  }
  label:has(:checked) {
    background: var(--surface);
    color: var(--text);
    box-shadow: 0 0 0 1px var(--line);
  }
  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }
  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
  }
</style>
