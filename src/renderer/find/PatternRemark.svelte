<script lang="ts">
  import type { PatternNote } from '../../shared/query-views';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import type { FindForm } from '../state/find-form.svelte';
  import { sentence } from '../wording';

  interface Props {
    form: FindForm;
    pattern: string;
    note: PatternNote;
    severity: 'error' | 'note';
  }

  const { form, pattern, note, severity }: Props = $props();

  // Something that is missing marks a space where it belongs.
  const marked = $derived(pattern.slice(note.from, note.to) || ' ');
  // Of a query of several lines, only those with the marked part are shown.
  const linesBefore = $derived(pattern.slice(0, note.from).split('\n'));
  const after = $derived(pattern.slice(note.to).split('\n', 1)[0]);
  const { offers } = $derived(note);

  function selectInBox(): void {
    const box = document.querySelector<HTMLTextAreaElement>('[data-pane=find]');
    box?.focus();
    box?.setSelectionRange(note.from, note.to);
  }
</script>

<div id="find-{severity}" class="remark {severity}" role={severity === 'error' ? 'alert' : 'note'}>
  <SeverityIcon {severity} />
  <p class="selectable">
    {sentence(note.message)}
    {#if note.code}<span class="hint">{note.code}</span>{/if}
  </p>
  <button class="code" title="Select this part in the find box" onclick={selectInBox}>
    {#if pattern.includes('\n')}<span class="hint">Line {linesBefore.length}:</span>{/if}
    {linesBefore.at(-1)}<mark>{marked}</mark>{after}
  </button>
  <p class="help selectable">
    {sentence(note.help ?? '')}
    {#if offers}
      <button class="button outlined" onclick={() => (form.version = offers)}>
        Use XPath {offers}
      </button>
    {/if}
  </p>
</div>

<style>
  .remark {
    display: grid;
    flex: 0 1 auto;
    grid-template-columns: auto 1fr;
    align-items: center;
    gap: var(--space-1) var(--space-2);
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    overflow-wrap: anywhere;
  }
  .button {
    margin-left: var(--space-2);
    color: var(--text);
    --control: 22px;
  }
  .code,
  .help {
    grid-column: 2;
    justify-self: start;
    color: var(--text-soft);
  }
  p .hint {
    margin-left: var(--space-1);
  }
  mark {
    white-space: pre-wrap;
  }
  .error mark {
    background: var(--error-tint);
    text-decoration: underline wavy var(--error) 1px;
    text-decoration-skip-ink: none;
    text-underline-offset: 3px;
  }
</style>
