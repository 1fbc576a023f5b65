import { lastAtMost } from '../../../core/collections/search';
import type { FindMatch } from '../../../core/find/find';
import type { DocumentReader } from '../../../core/content/document-reader';
import type { SearchQuery } from '../../../shared/queries';
import type { ResultRow, SearchStatus } from '../../../shared/query-views';
import type { ByteRange } from '../../../shared/views';
import type { RowSource } from '../documents/paging';
import type { JobResult } from '../jobs/registry';
import { type GrowingHost, GrowingTask } from './growing-task';

const SHOWN_VALUE_LENGTH = 10_000;
const MAX_MARKS = 5000;

/** A document's latest search, with the matches that it has found so far. */
export class Search {
  private readonly task: GrowingTask<'find'>;
  private revision = 0;
  private pattern = '';
  private query: SearchQuery | undefined;
  private matches: FindMatch[] = [];
  private count = 0;
  private summary: JobResult<'find'> | undefined;

  constructor(host: GrowingHost) {
    this.task = new GrowingTask('find', host);
  }

  get value(): string | undefined {
    return this.summary?.value;
  }

  get status(): SearchStatus {
    const { revision, pattern, summary, value } = this;
    return {
      ...this.task.status,
      revision,
      pattern,
      count: this.count,
      listed: this.matches.length,
      error: summary?.error,
      whyEmpty: summary?.whyEmpty,
      value:
        value === undefined
          ? undefined
          : {
              text: value.slice(0, SHOWN_VALUE_LENGTH),
              clipped: value.length > SHOWN_VALUE_LENGTH,
            },
    };
  }

  /** Returns the new revision. An empty pattern only clears the results. */
  start(query: SearchQuery): number {
    this.query = query;
    this.pattern = query.pattern;
    this.matches = [];
    this.count = 0;
    this.summary = undefined;
    if (query.pattern === '') this.task.reset();
    else void this.run(query);
    return ++this.revision;
  }

  takeOver({ revision, query }: Search): void {
    this.revision = revision;
    if (query?.pattern) this.start(query);
  }

  cancel(): void {
    this.task.cancel();
  }

  rows({ lines }: DocumentReader): RowSource<ResultRow> {
    return {
      length: this.matches.length,
      slice: (first, count) =>
        this.matches.slice(first, first + count).map((match) => {
          const { line, column } = lines.locate(match.from);
          return { ...match, line, column };
        }),
    };
  }

  /** The first match from an offset on, or the last before it. It wraps around. */
  nearest(offset: number, direction: 1 | -1): number | undefined {
    const { length } = this.matches;
    if (length === 0) return undefined;
    return (this.firstFrom(offset) - (direction === 1 ? 0 : 1) + length) % length;
  }

  between({ from, to }: ByteRange): ByteRange[] {
    const first = this.firstFrom(from);
    return this.matches
      .slice(first, Math.min(this.firstFrom(to), first + MAX_MARKS))
      .map((match) => ({ from: match.from, to: match.to }));
  }

  private firstFrom(offset: number): number {
    return lastAtMost(this.matches.length, (at) => this.matches[at].from, offset - 1) + 1;
  }

  private run(query: SearchQuery): Promise<void> {
    // A pass that starts again fills a list of its own, which is shown once it has caught up.
    let found = this.matches;
    return this.task.run({
      resumes: query.mode !== 'xpath',
      input: (isPartial) => ({ query, isPartial, resume: this.summary?.checkpoint }),
      onReport: ({ first, matches, count }) => {
        if (first === 0) found = [];
        found.push(...matches);
        if (found.length < this.matches.length) return;
        this.matches = found;
        this.count = count;
      },
      onResult: (summary, isPartial) => {
        this.matches = found;
        this.count = summary.count;
        // What an XPath misses may be in the part that is still to be read.
        this.summary = isPartial ? { ...summary, whyEmpty: undefined } : summary;
      },
    });
  }
}
