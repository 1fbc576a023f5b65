// An XPath's results in full. Only the first of them are listed, and no worker holds the rest, so
// each of these jobs evaluates the expression again.

import { type Job, stage } from '../../../core/job';
import { ConversionError } from '../../../core/records/selection';
import { writeResult } from '../../../core/records/write-result';
import { ByteBuffer } from '../../../core/text/byte-buffer';
import type { ByteSink } from '../../../core/text/byte-source';
import { decodeUtf8 } from '../../../core/text/unicode/utf8';
import type { Language } from '../../../core/view/completion';
import { describeLanguage } from '../../../core/view/language';
import { XPathError } from '../../../core/xpath/error';
import { evaluateXPath } from '../../../core/xpath/evaluate';
import type { ItemResults } from '../../../core/xpath/item-results';
import { MAX_COPY_MB } from '../../../shared/edits';
import { MAX_SHOWN_LENGTH, type ResultChoice } from '../../../shared/queries';
import { FileError } from '../../file-error';
import type { Input } from '../../resources/input';
import { Spool } from '../../resources/spool';
import { isInPlace, Output } from '../../save/output';
import { type QueryRequest, withQuery } from './find-job';

export interface ResultsRequest extends QueryRequest {
  readonly choice: ResultChoice;
}

/** Evaluates the query, and runs `use` on the chosen results. */
function* withResults<Result>(
  request: QueryRequest,
  indexes: readonly number[] | undefined,
  use: (items: ItemResults, input: Input) => Job<Result>,
): Job<Result> {
  try {
    return yield* withQuery(request, function* (reader, query, input) {
      const { items } = yield* stage(evaluateXPath(reader, query.pattern, query), 0, 2);
      // A file that the query reads with doc() may have changed.
      if (indexes?.some((index) => index >= items.length))
        throw new FileError('changed', 'The query no longer gives these results. Run it again.');
      return yield* stage(use(indexes ? items.subset(indexes) : items, input), 1, 2);
    });
  } catch (error) {
    if (!(error instanceof XPathError || error instanceof ConversionError)) throw error;
    const reason = error.message.replace(/\.$/, '');
    throw new FileError('content', `The results cannot be written: ${reason}.`);
  }
}

function* write(items: ItemResults, { format }: ResultChoice, sink: ByteSink): Job<void> {
  const scratch = new Spool();
  try {
    yield* writeResult({ items }, format, sink, { scratch });
  } finally {
    scratch.close();
  }
}

/** Gives one character more than is shown, by which the window knows that there is more. */
export function readResultJob(request: QueryRequest & { readonly index: number }): Job<string> {
  return withResults(request, [request.index], function* (items) {
    yield { done: 0, total: 1 };
    return items.text(0, { indent: true }).slice(0, MAX_SHOWN_LENGTH + 1);
  });
}

export function copyResultsJob(request: ResultsRequest): Job<{ text: string; count: number }> {
  const { choice } = request;
  return withResults(request, choice.indexes, function* (items) {
    const copy = new ByteBuffer();
    yield* write(items, choice, (bytes) => {
      if (copy.length + bytes.length > MAX_COPY_MB * 1e6) {
        const message = `At most ${MAX_COPY_MB} MB can be copied at once. Export the results instead.`;
        throw new FileError('too-large', message);
      }
      copy.append(bytes);
    });
    const text = decodeUtf8(copy.bytes, 0, copy.length);
    const isOneValue = items.length === 1 && choice.format === 'text';
    return { text: isOneValue ? text.replace(/\n$/, '') : text, count: items.length };
  });
}

/** Returns the number of results written. */
export function exportResultsJob(request: ResultsRequest & { readonly path: string }): Job<number> {
  const { choice, path } = request;
  return withResults(request, choice.indexes, function* (items, input) {
    if (isInPlace(input, { path })) {
      const message = 'The results would replace their own document. Choose another file name.';
      throw new FileError('other', message);
    }
    const output = new Output(input, { path });
    yield* output.complete(write(items, choice, output.write));
    return items.length;
  });
}

/** A job, so that neither the window nor the main thread loads the engine. */
export function languageJob(): Promise<Language> {
  return Promise.resolve(describeLanguage());
}
