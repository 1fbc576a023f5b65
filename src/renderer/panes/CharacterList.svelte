<script lang="ts">
  import { grouped } from '../../core/diagnostics/wording';
  import { categoryName } from '../../core/text/unicode/categories';
  import type { CharacterInfo } from '../../core/api/inspect-characters';
  import { MAX_INSPECTED_LENGTH, MAX_LISTED_CHARACTERS } from '../../shared/queries';
  import { request } from '../bridge';
  import { Latest } from '../state/latest';

  const { text, onlyMarked }: { text: string; onlyMarked: boolean } = $props();

  let characters = $state.raw<CharacterInfo[]>();

  const inspecting = new Latest();
  $effect(() => {
    const start = text.slice(0, MAX_INSPECTED_LENGTH);
    const input = {
      text: start === text ? text : start.replace(/[\ud800-\udbff]$/, ''),
      onlyMarked,
    };
    inspecting.run(async () => {
      characters = await request('app.inspect', input);
    });
  });

  const hex = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, '0');
</script>

<div class="characters selectable">
  <table aria-label="Characters">
    <thead>
      <tr>
        <th aria-label="Character"></th><th>Code point</th><th>Name</th><th>Category</th><th>
          UTF-8
        </th><th>XML</th>
      </tr>
    </thead>
    <tbody>
      {#each characters ?? [] as info (info.index)}
        <tr class:marked={info.invisible || info.unnormalized}>
          <td class="glyph">{info.glyph}</td>
          <td class="code">{info.notation}</td>
          <td class="name">
            {info.name}
            {#if info.invisible}<span class="badge">invisible</span>{/if}
            {#if info.unnormalized}<span class="badge">not NFC</span>{/if}
          </td>
          <td>{categoryName(info.category)}</td>
          <td class="code">{info.bytes.map(hex).join(' ')}</td>
          <td class:code={info.reference}>{info.reference ?? 'not allowed'}</td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#if characters?.length === MAX_LISTED_CHARACTERS}
    <p class="empty">Only the first {MAX_LISTED_CHARACTERS} are listed.</p>
  {:else if text.length > MAX_INSPECTED_LENGTH}
    <p class="empty">Only the first {grouped(MAX_INSPECTED_LENGTH)} characters were inspected.</p>
  {:else if onlyMarked && characters?.length === 0 && text !== ''}
    <p class="empty">No character is invisible or unnormalised.</p>
  {/if}
</div>

<style>
  .characters {
    overflow: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    font-size: var(--font-small);
  }
  table {
    width: 100%;
    border-spacing: 0;
    white-space: nowrap;
  }
  th {
    position: sticky;
    top: 0;
    background: var(--surface-sunk);
    color: var(--text-faint);
    font-weight: 400;
    text-align: left;
  }
  th,
  td {
    height: 22px;
    padding: 0 var(--space-2);
  }
  .glyph {
    min-width: 30px;
    font-size: 14px;
    text-align: center;
    unicode-bidi: isolate;
  }
  .name {
    width: 45%;
    white-space: normal;
  }
  .marked {
    background: var(--warning-tint);
  }
  .badge {
    color: var(--warning);
    white-space: nowrap;
  }
</style>
