<script lang="ts">
  import { inspectCharacters, type CharacterInfo } from '../../core/unicode/inspect';
  import { categoryName } from '../../core/unicode/categories';
  import { grouped } from '../wording';

  const { text, onlyMarked }: { text: string; onlyMarked: boolean } = $props();

  const MAX_LISTED = 500;
  const MAX_SEARCHED = 100_000;

  let listing = $state.raw<{ characters: CharacterInfo[]; isCut: boolean }>();

  async function inspect(wanted: string, marked: boolean): Promise<void> {
    const characters: CharacterInfo[] = [];
    let isCut = false;
    for (const info of await inspectCharacters(wanted)) {
      if ((isCut = characters.length === MAX_LISTED || info.index >= MAX_SEARCHED)) break;
      if (!marked || info.invisible || info.unnormalized) characters.push(info);
    }
    if (wanted === text && marked === onlyMarked) listing = { characters, isCut };
  }

  $effect(() => void inspect(text, onlyMarked));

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
      {#each listing?.characters ?? [] as info (info.index)}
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
  {#if listing?.isCut}
    <p class="empty">
      At most {MAX_LISTED} are listed, from the first {grouped(MAX_SEARCHED)} characters.
    </p>
  {:else if listing?.characters.length === 0 && text !== ''}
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
    width: 100%;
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
