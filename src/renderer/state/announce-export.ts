import { counted } from '../../core/diagnostics/wording';
import type { ExportOutcome } from '../../shared/views';
import { toasts } from './toasts.svelte';

export function announceExport(result: ExportOutcome | undefined, unit = 'record'): void {
  if (result?.outcome === 'written') {
    const count = result.records === undefined ? '' : `: ${counted(result.records, unit)}`;
    toasts.show('done', `Exported ${result.name}${count}`, result.notes);
  }
  if (result?.outcome === 'cancelled')
    toasts.show('done', 'Export cancelled. Nothing was written.');
}
