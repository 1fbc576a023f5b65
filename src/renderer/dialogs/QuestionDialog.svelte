<script lang="ts">
  import type { Question } from '../state/questions.svelte';
  import Dialog from './Dialog.svelte';

  const { question }: { question: Question & { answer(choice?: string): void } } = $props();

  const choices = $derived(Object.entries(question.choices));
  const last = $derived(choices[choices.length - 1]);
</script>

<Dialog
  title={question.title}
  action={last[1]}
  cancel={question.cancel}
  width={460}
  focusesAction={!question.isRisky}
  onsubmit={() => question.answer(last[0])}
  oncancel={() => question.answer()}
>
  <div class="lines">
    {#each question.lines as line, at (at)}<p>{line}</p>{/each}
  </div>
  {#snippet others(leave: () => void)}
    {#each choices.slice(0, -1) as [choice, text] (choice)}
      <button
        type="button"
        class="button outlined"
        onclick={() => {
          leave();
          question.answer(choice);
        }}
      >
        {text}
      </button>
    {/each}
  {/snippet}
</Dialog>

<style>
  .lines {
    display: grid;
    gap: var(--space-2);
    overflow-wrap: anywhere;
    color: var(--text-soft);
  }
</style>
