<script lang="ts">
  import Wrench from '@lucide/svelte/icons/wrench';
  import type { DiagnosticCode } from '../../core/diagnostics/codes';
  import type { Diagnostic } from '../../core/diagnostics/diagnostic';
  import type { CommandId } from '../../shared/commands';
  import CommandButton from '../controls/CommandButton.svelte';
  import type { Tab } from '../state/tab.svelte';
  import { sentence } from '../wording';

  const { tab, problem }: { tab: Tab; problem: Diagnostic } = $props();

  const REOPEN = { command: 'reopen', text: 'Reopen with encoding…' } as const;
  const VALIDATE = { command: 'validate', text: 'Choose a schema…' } as const;
  /** Problems that a way of reading can settle, without any change to the file. */
  const REMEDIES: Partial<Record<DiagnosticCode, { command: CommandId; text: string }>> = {
    'encoding-mismatch': REOPEN,
    'undeclared-encoding': REOPEN,
    'unknown-encoding': REOPEN,
    'invalid-bytes': REOPEN,
    'external-entity-skipped': { command: 'externalEntities', text: 'Read external entities' },
    'limit-exceeded': { command: 'settings', text: 'Change limits…' },
    'schema-not-read': VALIDATE,
    'schema-broken': VALIDATE,
    'schema-unsupported': VALIDATE,
    'not-microxml': { command: 'microxml', text: 'Check as full XML' },
  };
  const remedy = $derived(REMEDIES[problem.code]);

  function visit(offset: number): void {
    tab.selection.inTurn(() => tab.selection.visit({ from: offset, to: offset }));
  }
</script>

<aside aria-label="Help for this problem">
  <p class="message selectable">{sentence(problem.message)}</p>
  <p class="help selectable">{sentence(problem.help)}</p>
  {#if problem.fix}
    <p class="fix">
      <CommandButton command="fix" icon={Wrench} text={problem.fix.title} look="outlined" />
      {#if problem.fix.guess}<span
          class="guess"
          title="It invents or drops something. Look at the result."
        >
          guess
        </span>{/if}
    </p>
  {/if}
  {#each problem.related as { line, column, offset, label }, at (at)}
    <button class="link" onclick={() => visit(offset)}>
      <span class="code">{line}:{column}</span>
      {label}
    </button>
  {/each}
  {#if remedy}<CommandButton {...remedy} look="outlined" />{/if}
  <p class="hint code selectable">{problem.code}</p>
</aside>

<style>
  aside {
    display: flex;
    flex: 0 0 38%;
    flex-direction: column;
    align-items: start;
    gap: 6px;
    padding: var(--space-3);
    overflow: hidden auto;
    overflow-wrap: anywhere;
    border-left: 1px solid var(--line);
    background: var(--surface-sunk);
  }
  .message {
    font-weight: 500;
  }
  .fix {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    max-width: 100%;
  }
  .fix :global(.button) {
    flex: initial;
    justify-content: start;
    overflow: hidden;
  }
  .help {
    color: var(--text-soft);
  }
</style>
