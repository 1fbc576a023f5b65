import { lastAtMost } from '../../../core/collections/search';
import type { DocumentReader } from '../../../core/content/document-reader';
import type { FindMatch } from '../../../core/find/find';
import { textStart } from '../../../core/text/unicode/shorten';
import { MAX_SHOWN_LENGTH, type SearchQuery } from '../../../shared/queries';
import type { ResultRow, SearchStatus, ShownText } from '../../../shared/query-views';
import type { ByteRange } from '../../../shared/views';
import { FileError } from '../../file-error';
import type { RowSource } from '../documents/paging';
import type { Found, QueryRequest } from '../jobs/find-job';
import type { JobResult } from '../jobs/registry';
import { type GrowingHost, GrowingTask } from './growing-task';
import { Task } from './task';

/** Of a lone value, this much goes with every status. The window asks for the rest. */
const VALUE_START_LENGTH = 10_000;
const MAX_MARKS = 5000;

type Asked = Pick<QueryRequest, 'query' | 'askedAt'>;

const isMatch = (found: Found): found is FindMatch => 'from' in found;

function shown(text: string, maxLength: number): ShownText {
  const clipped = text.length > maxLength;
  return { text: clipped ? textStart(text, maxLength) : text, clipped };
}

/** A document's latest search, with the results that it has found so far. */
export class DocumentSearch {
  private readonly task: GrowingTask<'find'>;
  private readonly reader: Task<'readResult'>;
  private revision = 0;
  private asked: Asked | undefined;
  private matches: Found[] = [];
  private count = 0;
  private summary: JobResult<'find'> | undefined;
  private sorted: { of: readonly Found[]; length: number; places: FindMatch[] } | undefined;

  constructor(host: GrowingHost) {
    this.task = new GrowingTask('find', host);
    this.reader = new Task('readResult', host);
  }

  get status(): SearchStatus {
    const { revision, summary, count } = this;
    return {
      ...this.task.status,
      revision,
      pattern: this.asked?.query.pattern ?? '',
      count,
      listed: this.matches.length,
      version: summary?.version,
      value: this.loneValue,
      error: summary?.error,
      hint: summary?.hint,
      whyEmpty: summary?.whyEmpty,
    };
  }

  /** Returns the new revision. An empty pattern only clears the results. */
  start(query: SearchQuery): number {
    this.asked = { query, askedAt: Date.now() };
    this.matches = [];
    this.count = 0;
    this.summary = undefined;
    this.sorted = undefined;
    this.reader.reset();
    if (query.pattern === '') this.task.reset();
    else void this.run(this.asked);
    return ++this.revision;
  }

  takeOver({ revision, asked }: DocumentSearch): void {
    this.revision = revision;
    if (asked?.query.pattern) this.start(asked.query);
  }

  cancel(): void {
    this.task.cancel();
    this.reader.cancel();
  }

  /** What to evaluate again to get all the results of a revision. Undefined if another has replaced it. */
  finishedXPath(revision: number): Asked | undefined {
    const isFinished = this.task.status.state === 'done' && this.summary?.version !== undefined;
    return isFinished && revision === this.revision ? this.asked : undefined;
  }

  rows({ lines }: DocumentReader): RowSource<ResultRow> {
    return {
      length: this.matches.length,
      slice: (first, count) =>
        this.matches.slice(first, first + count).map((found) => {
          const { kind, name, preview } = found;
          if (!isMatch(found)) return { kind, name, preview, type: found.type };
          const { line, column } = lines.locate(found.from);
          return { ...found, line, column };
        }),
    };
  }

  /** The text of a result that has no place in the document. */
  async read(index: number): Promise<ShownText | undefined> {
    const { asked, reader } = this;
    const found = this.matches.at(index);
    if (!asked || !found || isMatch(found)) return undefined;
    if (found.text !== undefined) return shown(found.text, MAX_SHOWN_LENGTH);
    const text = await reader.run({ ...asked, index });
    if (reader.status.failure !== undefined) throw new FileError('other', reader.status.failure);
    return text === undefined ? undefined : shown(text, MAX_SHOWN_LENGTH);
  }

  /**
   * The first match from an offset on, or the last before it. It wraps around. Results that have an
   * order of their own have no nearest.
   */
  nearest(offset: number, direction: 1 | -1): number | undefined {
    const { length } = this.matches;
    const { places } = this;
    if (length === 0 || this.matches.some((found, at) => found !== places[at])) return undefined;
    return (this.firstFrom(offset) - (direction === 1 ? 0 : 1) + length) % length;
  }

  between({ from, to }: ByteRange): ByteRange[] {
    const first = this.firstFrom(from);
    return this.places
      .slice(first, Math.min(this.firstFrom(to), first + MAX_MARKS))
      .map((match) => ({ from: match.from, to: match.to }));
  }

  private get loneValue(): SearchStatus['value'] {
    const found = this.matches.at(0);
    if (this.count !== 1 || !found || isMatch(found)) return undefined;
    const { type, text, preview } = found;
    return text === undefined
      ? { type, text: preview, clipped: true }
      : { type, ...shown(text, VALUE_START_LENGTH) };
  }

  /** The results that are in the document, in its order. */
  private get places(): readonly FindMatch[] {
    const { matches } = this;
    if (this.asked?.query.mode !== 'xpath') return matches as FindMatch[];
    if (this.sorted?.of !== matches || this.sorted.length !== matches.length) {
      const places = matches.filter(isMatch).sort((one, other) => one.from - other.from);
      this.sorted = { of: matches, length: matches.length, places };
    }
    return this.sorted.places;
  }

  private firstFrom(offset: number): number {
    const { places } = this;
    return lastAtMost(places.length, (at) => places[at].from, offset - 1) + 1;
  }

  private run(asked: Asked): Promise<void> {
    // A pass that starts again fills a list of its own, which is shown once it has caught up.
    let found = this.matches;
    return this.task.run({
      resumes: asked.query.mode !== 'xpath',
      input: (isPartial) => ({ ...asked, isPartial, resume: this.summary?.checkpoint }),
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
