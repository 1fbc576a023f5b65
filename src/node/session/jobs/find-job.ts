import type { Job } from '../../../core/job';
import type { FindMatch, FindOptions } from '../../../core/find/find';
import { find, type FindSummary } from '../../../core/view/search';
import { XPathError } from '../../../core/xpath/error';
import { MAX_LISTED_MATCHES, type SearchQuery } from '../../../shared/queries';
import type { PatternNote } from '../../../shared/query-views';
import { attachIndexed, type IndexedRequest } from './indexed';

const REPORT_EVERY_MS = 50;
/** Small enough for main to take in without a stall. */
const MAX_BATCH = 2000;

export interface FindReport {
  /** The number of the first of `matches`. At 0, they replace those of an earlier pass. */
  readonly first: number;
  readonly matches: readonly FindMatch[];
  readonly count: number;
}

export function* findJob(
  request: IndexedRequest &
    Pick<FindOptions, 'isPartial' | 'resume'> & { readonly query: SearchQuery },
  report: (news: FindReport) => void,
): Job<FindSummary & { readonly error?: PatternNote }> {
  const matches: FindMatch[] = [];
  let [listed, count, reportedAt] = [0, 0, -Infinity];
  const publish = (): void => {
    report({
      first: listed - matches.length,
      matches: matches.splice(0),
      count: Math.max(count, listed),
    });
    reportedAt = performance.now();
  };
  const onMatch = (match: FindMatch): void => {
    listed++;
    if (matches.push(match) === MAX_BATCH || listed === 1) publish();
  };
  try {
    const job = find(attachIndexed(request).reader, request.query, onMatch, {
      maxListed: MAX_LISTED_MATCHES,
      isPartial: request.isPartial,
      resume: request.resume,
      onStart: (kept) => {
        count = kept;
        listed = Math.min(kept, MAX_LISTED_MATCHES);
      },
      onCount: (soFar) => (count = soFar),
    });
    for (;;) {
      const step = job.next();
      if (step.done || performance.now() - reportedAt > REPORT_EVERY_MS) publish();
      if (step.done) return step.value;
      yield step.value;
    }
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    const { message, help, from, to } = error;
    report({ first: 0, matches: [], count: 0 });
    return { count: 0, error: { message, help, from, to } };
  }
}
