<script lang="ts">
  import type { PatternNote } from '../../shared/query-views';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { sentence } from '../wording';

  interface Props {
    pattern: string;
    note: PatternNote;
    severity: 'error' | 'note';
  }

  const { pattern, note, severity }: Props = $props();

  // Something that is missing marks a space where it belongs.
  const marked = $derived(pattern.slice(note.from, note.to) || ' ');

  function selectInBox(): void {
    const box = document.querySelector<HTMLInputElement>('[data-pane=find]');
    box?.focus();
    box?.setSelectionRange(note.from, note.to);
  }
</script>

<div class="remark {severity}" role={severity === 'error' ? 'alert' : 'note'}>
  <SeverityIcon {severity} />
  <p class="selectable">{sentence(note.message)}</p>
  <button class="code" title="Select this part in the find box" onclick={selectInBox}>
    {pattern.slice(0, note.from)}<mark>{marked}</mark>{pattern.slice(note.to)}
  </button>
  {#if note.help}<p class="help selectable">{sentence(note.help)}</p>{/if}
</div>

<style>
  .remark {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: center;
    gap: var(--space-1) var(--space-2);
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    overflow-wrap: anywhere;
  }
  button,
  .help {
    grid-column: 2;
    justify-self: start;
    color: var(--text-soft);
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
