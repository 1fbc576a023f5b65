<script lang="ts">
  import { MAX_INDENT, type ExportChoices } from '../../shared/settings';
  import { request } from '../bridge';
  import Choice from '../controls/Choice.svelte';
  import EncodingSelect from '../controls/EncodingSelect.svelte';
  import Highlighted from '../source/Highlighted.svelte';
  import { app } from '../state/app.svelte';
  import { Latest } from '../state/latest';
  import type { Tab } from '../state/tab.svelte';
  import ExportPreview from './ExportPreview.svelte';

  const { tab }: { tab: Tab } = $props();

  const last = app.preferences.settings.layout;
  let style = $state(last.style);
  let spaces = $state(last.spaces);
  let encoding = $state('');
  let eol = $state<'keep' | 'lf' | 'crlf'>('keep');
  let preserve = $state('');
  let preview = $state('');

  const isValid = $derived(Number.isInteger(spaces) && spaces >= 1 && spaces <= MAX_INDENT);
  const options: ExportChoices = $derived({
    style,
    spaces: isValid ? spaces : last.spaces,
    encoding: encoding || undefined,
    eol: eol === 'keep' ? undefined : eol,
    preserve: preserve.split(/[\s,]+/).filter(Boolean),
  });

  const previewing = new Latest();
  $effect(() => {
    const input = { id: tab.id, options };
    previewing.run(async () => {
      preview = (await request('export.preview', input)) ?? '';
    });
  });

  export function submit(): void {
    if (style !== last.style || options.spaces !== last.spaces) {
      app.changeSettings({ layout: { style, spaces: options.spaces } });
    }
    void tab.export(options);
  }
</script>

<div class="options">
  <div class="field">
    Indentation
    <Choice
      label="Indentation"
      bind:value={style}
      options={{ keep: 'Keep', spaces: 'Spaces', tab: 'Tab', minify: 'Minify' }}
    />
  </div>
  <label class="field">
    Spaces per level
    <input
      type="number"
      min="1"
      max={MAX_INDENT}
      required
      disabled={style !== 'spaces' && style !== 'keep'}
      bind:value={spaces}
      oninput={() => (style = 'spaces')}
    />
  </label>
  <div class="field">
    Line ends
    <Choice label="Line ends" bind:value={eol} options={{ keep: 'Keep', lf: 'LF', crlf: 'CRLF' }} />
  </div>
  <EncodingSelect bind:value={encoding} unset="Keep ({tab.status.encoding ?? 'UTF-8'})" />
  <label class="field">
    Elements to leave as they are
    <input placeholder="pre, code" bind:value={preserve} />
  </label>
</div>
<ExportPreview wrapped={style === 'minify'}><Highlighted text={preview} /></ExportPreview>
