<script lang="ts">
  import { counted, grouped } from '../../core/diagnostics/wording';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import { runCommand } from '../state/commands';
  import type { Tab } from '../state/tab.svelte';
  import { verdictOf } from '../verdict';
  import { byteSize } from '../wording';
  import JobProgress from './JobProgress.svelte';

  const { tab }: { tab: Tab } = $props();

  const status = $derived(tab.status);
  const verdict = $derived(verdictOf(status, tab.editing.version));
  const opensSchemas = $derived(status.schema.verdict !== undefined && tab.problemCount === 0);
  const caret = $derived(tab.selection.caret ?? { line: 1, column: 1, offset: 0 });
  const form = $derived(
    [status.encoding, status.lineEnds, status.compressed && 'gzip'].filter(Boolean).join(' · '),
  );
</script>

<footer>
  <button
    class="verdict"
    title="{verdict.text}. {opensSchemas ? 'Choose a schema' : 'Show problems'}"
    onclick={() => runCommand(opensSchemas ? 'validate' : 'showProblems')}
  >
    <SeverityIcon severity={verdict.severity} size={13} />
    <span class="ellipsis" role="status">{verdict.text}</span>
  </button>
  {#if status.schema.verdict === 'running'}<button
      class="link delayed"
      onclick={() => tab.cancel(['schema'])}
    >
      Stop
    </button>{/if}
  {#if status.edit.checking !== undefined}<span class="size delayed">
      Checking the edits… {Math.floor(status.edit.checking * 100)}%
    </span>{/if}
  {#if status.original === 'copying'}<span
      class="size delayed"
      title="Until this is done, your edits depend on the file staying as it is."
    >
      Copying the original…
    </span>{/if}
  {#if status.options.microxml}<button onclick={() => runCommand('reopen')}>MicroXML</button>{/if}
  {#if status.options.externalEntities}<button onclick={() => runCommand('reopen')}>
      External entities read
    </button>{/if}
  {#if status.reading}<JobProgress {tab} job="reading" status={status.reading} />{/if}
  {#if status.work}<JobProgress {tab} job="work" status={status.work} />{/if}
  <span class="spacer"></span>
  {#if tab.isReadable}
    <button title="Reopen with encoding" onclick={() => runCommand('reopen')}>{form}</button>
    <span class="size ellipsis">
      {byteSize(status.fileBytes)} · {counted(status.elementCount, 'element')}
    </span>
    <button
      title="Byte offset {grouped(caret.offset)}. Go to another place"
      onclick={() => runCommand('goToLine')}
    >
      Ln {grouped(caret.line)}, Col {grouped(caret.column)}
    </button>
  {/if}
</footer>

<style>
  footer {
    display: flex;
    flex: none;
    gap: var(--space-1);
    height: 25px;
    padding: 0 var(--space-1);
    border-top: 1px solid var(--line);
    background: var(--surface-sunk);
    color: var(--text-soft);
    font-size: var(--font-small);
    font-variant-numeric: tabular-nums;
    line-height: 24px;
    white-space: nowrap;
  }
  button,
  .size {
    padding: 0 var(--space-2);
  }
  button {
    display: flex;
    align-items: center;
    gap: 6px;
    border-radius: 0;
    outline-offset: -2px;
  }
  .verdict {
    min-width: 0;
  }
  .size {
    flex-shrink: 100;
  }
  button:hover {
    background: var(--pressed);
  }
</style>
