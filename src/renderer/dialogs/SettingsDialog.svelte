<script lang="ts">
  import { grouped } from '../../core/diagnostics/wording';
  import { DEFAULT_LIMITS, type Limits } from '../../core/scan/options';
  import Choice from '../controls/Choice.svelte';
  import { parseCount } from '../places';
  import { app } from '../state/app.svelte';
  import Dialog from './Dialog.svelte';

  const LABELS: Record<keyof Limits, string> = {
    maxDepth: 'Depth of nesting',
    maxNameLength: 'Bytes in a name',
    maxEntityExpansion: 'Bytes added by entities',
    maxDiagnostics: 'Problems listed',
  };
  const NAMES = Object.keys(LABELS) as (keyof Limits)[];

  const { settings } = app.preferences;
  let theme = $state(settings.theme);
  const texts = $state(
    Object.fromEntries(NAMES.map((name) => [name, grouped(settings.limits[name])])),
  );

  const limitOf = (name: keyof Limits): number =>
    texts[name].trim() === '' ? DEFAULT_LIMITS[name] : (parseCount(texts[name]) ?? 0);

  function onsubmit(): void {
    const limits = { ...DEFAULT_LIMITS };
    for (const name of NAMES) limits[name] = limitOf(name);
    app.changeSettings({ theme, limits });
  }
</script>

<Dialog
  title="Settings"
  action="Save"
  width={440}
  canSubmit={NAMES.every((name) => limitOf(name) > 0)}
  {onsubmit}
>
  <div class="field">
    Theme
    <Choice
      label="Theme"
      bind:value={theme}
      options={{ system: 'System', light: 'Light', dark: 'Dark' }}
    />
  </div>
  <div>
    <h3>Limits</h3>
    <p class="hint">
      They keep a hostile file from using up memory. An empty field takes the default.
    </p>
  </div>
  <div class="limits">
    {#each NAMES as name (name)}
      <label class="field">
        {LABELS[name]}
        <input
          inputmode="numeric"
          placeholder={grouped(DEFAULT_LIMITS[name])}
          aria-invalid={limitOf(name) === 0}
          bind:value={texts[name]}
        />
      </label>
    {/each}
  </div>
</Dialog>

<style>
  h3 {
    font-weight: 600;
  }
  .limits {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-3);
  }
  input[aria-invalid='true'] {
    border-color: var(--error);
    outline-color: var(--error);
  }
</style>
