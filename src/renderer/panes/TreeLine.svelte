<script lang="ts">
  import { grouped } from '../../core/diagnostics/wording';
  import type { TreeRow } from '../../core/view/tree-row';
  import SeverityIcon from '../controls/SeverityIcon.svelte';
  import Twisty from '../controls/Twisty.svelte';

  const { row, level, ontoggle }: { row: TreeRow; level: number; ontoggle: () => void } = $props();

  const lead = $derived(
    {
      document: '',
      element: row.name,
      text: '',
      comment: '',
      declaration: '',
      doctype: '',
      processingInstruction: `<?${row.name}`,
    }[row.kind],
  );
</script>

<span class="indent" style:--level={level}></span>
<Twisty expanded={row.childCount > 0 ? row.expanded : undefined} {ontoggle} />
<span class="label code ellipsis {row.kind}">
  {#if lead}<span class={row.kind === 'element' ? 'xml-name' : 'xml-meta'}>{lead}</span>{/if}
  {#each row.attributes as { name, value }, at (at)}
    <span class="attribute">{` ${name}=`}<span class="xml-value">"{value}"</span></span>
  {/each}
  {#if row.preview}<span class="preview" class:summary={row.childCount > 0}>
      {row.preview}
    </span>{/if}
</span>
{#if row.fault}<SeverityIcon severity={row.fault} size={12} />{/if}
{#if row.childCount > 0}<span class="count">{grouped(row.childCount)}</span>{/if}

<style>
  .indent {
    flex: none;
    width: calc(var(--level) * 14px);
    height: 100%;
    margin-right: calc(-1 * var(--space-2));
    background: repeating-linear-gradient(
      90deg,
      transparent 0 7px,
      var(--line) 7px 8px,
      transparent 8px 14px
    );
  }
  .label,
  .attribute {
    color: var(--text-faint);
  }
  .label {
    flex: 1;
  }
  :is(.element, .text) .preview:not(.summary) {
    color: var(--text);
  }
  .comment {
    font-style: italic;
  }
  .comment .preview::before {
    content: '<!-- ';
  }
  .comment .preview::after {
    content: ' -->';
  }
  .processingInstruction .preview::after {
    content: '?>';
  }
  .count {
    color: var(--text-faint);
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }
</style>
