import type { DocumentReader } from '../../../core/content/document-reader';
import { DateTime } from '../../../core/datatypes/date-time';
import type { Job } from '../../../core/job';
import type { FindMatch, FindOptions } from '../../../core/find/find';
import {
  find,
  type FindQuery,
  type FindSummary,
  type ValueResult,
} from '../../../core/view/search';
import { XPathError } from '../../../core/xpath/error';
import { MAX_LISTED_MATCHES, type SearchQuery } from '../../../shared/queries';
import type { PatternNote } from '../../../shared/query-views';
import type { Input } from '../../resources/input';
import { queryEnvironment } from '../../resources/query-environment';
import { attachIndexed, type IndexedRequest } from './indexed';

const REPORT_EVERY_MS = 50;
/** Small enough for main to take in without a stall. */
const MAX_BATCH = 2000;

export interface QueryRequest extends IndexedRequest {
  readonly query: SearchQuery;
  /** When the search was asked for. An XPath that is run again for a copy or an export sees the same time. */
  readonly askedAt: number;
}

export type Found = FindMatch | ValueResult;

export interface FindReport {
  /** The number of the first of `matches`. At 0, they replace those of an earlier pass. */
  readonly first: number;
  readonly matches: readonly Found[];
  readonly count: number;
}

/** Runs a job on the document, with all that an XPath may use: the time, local files and the memory. */
export function* withQuery<Result>(
  request: QueryRequest,
  use: (reader: DocumentReader, query: FindQuery, input: Input) => Job<Result>,
): Job<Result> {
  const { query, askedAt, settings } = request;
  const { input, reader } = attachIndexed(request);
  const now = DateTime.ofClock(askedAt);
  const environment = queryEnvironment(input.path, settings);
  try {
    return yield* use(reader, { ...query, ...environment, now }, input);
  } finally {
    environment.close?.();
  }
}

type FindRequest = QueryRequest & Pick<FindOptions, 'isPartial' | 'resume'>;
type FindOutcome = FindSummary & { readonly error?: PatternNote };

export function findJob(
  request: FindRequest,
  report: (news: FindReport) => void,
): Job<FindOutcome> {
  return withQuery(request, (reader, query) => list(reader, query, request, report));
}

function* list(
  reader: DocumentReader,
  query: FindQuery,
  request: FindRequest,
  report: (news: FindReport) => void,
): Job<FindOutcome> {
  const matches: Found[] = [];
  let [listed, count, reportedAt] = [0, 0, -Infinity];
  const publish = (): void => {
    report({
      first: listed - matches.length,
      matches: matches.splice(0),
      count: Math.max(count, listed),
    });
    reportedAt = performance.now();
  };
  const onMatch = (match: Found): void => {
    listed++;
    if (matches.push(match) === MAX_BATCH || listed === 1) publish();
  };
  try {
    const job = find(reader, query, onMatch, {
      onValue: onMatch,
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
    const { message, help, from, to, offers } = error;
    const code = query.mode === 'xpath' ? error.code : undefined;
    report({ first: 0, matches: [], count: 0 });
    return { count: 0, error: { message, help, from, to, code, offers } };
  }
}
