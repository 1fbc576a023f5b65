import { counted, grouped } from '../../core/diagnostics/wording';
import type { SearchStatus } from '../../shared/query-views';

/** The count beside the find box. One that may still rise, or was cut short, ends in a plus. */
export function tally(
  { state, count, value, error }: Pick<SearchStatus, 'state' | 'count' | 'value' | 'error'>,
  cursor: number,
): string {
  if (value || error || (count === 0 && state !== 'done')) return '';
  const total = grouped(count) + (state === 'done' ? '' : '+');
  if (count === 0) return 'No results';
  if (cursor >= 0) return `${grouped(cursor + 1)} of ${total}`;
  return state === 'done' ? counted(count, 'result') : `${total} results`;
}
