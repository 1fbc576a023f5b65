<script lang="ts">
  import { counted, grouped } from '../../core/diagnostics/wording';
  import { describeRemoval } from '../../core/edit/removals';
  import type { AppliedFixes } from '../../core/edit/repair';

  const { cause }: { cause: AppliedFixes } = $props();

  const { title, count, guesses, examples, removals, unlistedRemovals } = $derived(cause);
  const visible = (text: string): string =>
    text.replace(/\r\n?|\n/g, '↵').replace(/\p{Cc}|\p{Cf}/gu, (one) => (one === '\t' ? ' ' : '�'));
</script>

<section aria-label={title}>
  <h3>
    {title}
    <span class="badge">{grouped(count)}</span>
    {#if guesses > 0}<span class="guess">{counted(guesses, 'guess', 'guesses')}</span>{/if}
    {#if count > examples.length}<span class="hint more">{examples.length} shown</span>{/if}
  </h3>
  {#each examples as example, at (at)}
    <div class="example">
      <p class="hint ellipsis">
        Line {grouped(example.line)} · {example.title}
        {#if example.guess}<span class="guess">guess</span>{/if}
      </p>
      {#each example.changes as { parts, trail }, place (place)}
        <div class="change code">
          <span class="sign" role="img" aria-label="Before">−</span>
          <!-- prettier-ignore -->
          <p>{#each parts as { lead, removed }, part (part)}{visible(lead)}<del>{visible(removed)}</del>{/each}{visible(trail)}</p>
          <span class="sign" role="img" aria-label="After">+</span>
          <!-- prettier-ignore -->
          <p>{#each parts as { lead, inserted }, part (part)}{visible(lead)}<ins>{visible(inserted)}</ins>{/each}{visible(trail)}</p>
        </div>
      {/each}
    </div>
  {/each}
  {#if removals.length > 0}
    <details>
      <summary class="hint">Text that is taken out</summary>
      {#each removals as removal, at (at)}
        <p class="hint removal">{visible(describeRemoval(removal))}</p>
      {/each}
      {#if unlistedRemovals > 0}<p class="hint">and {grouped(unlistedRemovals)} more</p>{/if}
    </details>
  {/if}
</section>

<style>
  section {
    display: grid;
    gap: var(--space-2);
    padding: var(--space-3);
  }
  section:not(:first-child) {
    border-top: 1px solid var(--line);
  }
  .removal {
    overflow-wrap: anywhere;
  }

  h3 {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    font-weight: 500;
  }
  .more {
    margin-left: auto;
    font-weight: 400;
  }
  .example {
    display: grid;
    gap: 2px;
  }
  .change {
    display: grid;
    grid-template-columns: 2ch minmax(0, 1fr);
    padding: 2px var(--space-2);
    border-radius: 4px;
    background: var(--surface-sunk);
    color: var(--text-soft);
  }
  .change p {
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
  .sign {
    color: var(--text-faint);
  }
  del,
  ins {
    padding-block: 2px;
    border-radius: 2px;
    text-decoration: none;
  }
  del {
    background: var(--error-tint);
    color: var(--error);
  }
  ins {
    background: var(--selected);
    color: var(--accent);
  }
</style>
