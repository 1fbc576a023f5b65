import type { Severity } from '../core/diagnostics/diagnostic';
import { counted } from '../core/diagnostics/wording';
import type { SchemaStatus } from '../shared/query-views';
import type { DocumentStatus } from '../shared/views';

type Facts = Pick<
  DocumentStatus,
  | 'state'
  | 'stale'
  | 'errorCount'
  | 'warningCount'
  | 'stoppedEarly'
  | 'sourceBytes'
  | 'schema'
  | 'edit'
>;

interface Summary {
  readonly severity: Severity | 'done';
  readonly text: string;
}

function withSchema(lead: string, { verdict, summary, errorCount }: SchemaStatus): Summary {
  if (!verdict) return { severity: 'done', text: lead };
  const text = `${lead} · ${summary}`;
  if (verdict === 'invalid')
    return { severity: 'error', text: `${text}: ${counted(errorCount, 'error')}` };
  if (verdict === 'valid') return { severity: 'done', text };
  return { severity: errorCount > 0 ? 'warning' : 'note', text };
}

/**
 * The status bar's summary. Only a text that was read to its end is called well-formed or valid.
 * `version` is that of the text on screen, which is ahead of the facts while the user types.
 */
export function verdictOf(facts: Facts, version = facts.edit.version): Summary {
  const { state, stale, errorCount, warningCount, stoppedEarly } = facts;
  if (stale) return { severity: 'warning', text: 'Changed on disk' };
  const warnings = warningCount > 0 ? `, ${counted(warningCount, 'warning')}` : '';
  if (errorCount > 0) {
    const isWhole = state === 'ready' && !stoppedEarly;
    const extent = state === 'reading' ? ' so far' : isWhole ? '' : ', not read to the end';
    return { severity: 'error', text: counted(errorCount, 'error') + warnings + extent };
  }
  const isBehind = facts.edit.checking !== undefined || facts.edit.checkedVersion !== version;
  if (state === 'reading' || isBehind) return { severity: 'note', text: 'Checking…' };
  if (state === 'ready') return withSchema(`Well-formed${warnings}`, facts.schema);
  if (state === 'failed' && facts.sourceBytes === 0)
    return { severity: 'error', text: 'Not opened' };
  return { severity: state === 'failed' ? 'error' : 'warning', text: 'Not read to the end' };
}
