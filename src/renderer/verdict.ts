import type { Severity } from '../core/diagnostics/diagnostic';
import type { DocumentStatus } from '../shared/views';
import { counted } from './wording';

type Facts = Pick<
  DocumentStatus,
  'state' | 'stale' | 'errorCount' | 'warningCount' | 'stoppedEarly'
>;

/** The status bar's summary. Only a document that was read to its end is called well-formed. */
export function verdictOf(facts: Facts): { severity: Severity | 'done'; text: string } {
  const { state, stale, errorCount, warningCount, stoppedEarly } = facts;
  if (stale) return { severity: 'warning', text: 'Changed on disk' };
  const warnings = warningCount > 0 ? `, ${counted(warningCount, 'warning')}` : '';
  if (errorCount > 0) {
    const isWhole = state === 'ready' && !stoppedEarly;
    const extent = state === 'reading' ? ' so far' : isWhole ? '' : ', not read to the end';
    return { severity: 'error', text: counted(errorCount, 'error') + warnings + extent };
  }
  if (state === 'reading') return { severity: 'note', text: 'Checking…' };
  if (state === 'ready') return { severity: 'done', text: `Well-formed${warnings}` };
  return { severity: state === 'failed' ? 'error' : 'warning', text: 'Not read to the end' };
}
