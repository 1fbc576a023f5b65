import { lastAtMost } from '../../../core/collections/search';
import type { FindMatch } from '../../../core/find/find';
import type { DocumentReader } from '../../../core/content/document-reader';
import type { SearchQuery } from '../../../shared/queries';
import type { ResultRow, SearchStatus } from '../../../shared/query-views';
import type { ByteRange } from '../../../shared/views';
import type { RowSource } from '../documents/paging';
import type { JobResult } from '../../jobs/protocol';
import { Task, type TaskHost } from './task';

const SHOWN_VALUE_LENGTH = 10_000;
const MAX_MARKS = 5000;

/** A document's latest search, with the matches that it has found so far. */
export class Search {
  private readonly task: Task<'find'>;
  private revision = 0;
  private pattern = '';
  private query: SearchQuery | undefined;
  private matches: FindMatch[] = [];
  private count = 0;
  private summary: JobResult<'find'> | undefined;

  constructor(host: TaskHost) {
    this.task = new Task('find', host);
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
      count: summary?.count ?? this.count,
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

  private async run(query: SearchQuery): Promise<void> {
    const summary = await this.task.run({ query }, ({ matches, count }) => {
      this.matches.push(...matches);
      this.count = count;
    });
    if (summary) this.summary = summary;
  }
}
