// The search field, which takes text, a regular expression or XPath.

import type { DocumentReader } from '../content/document-reader';
import {
  type FindMatch,
  type FindOptions,
  findText,
  type TextQuery,
  type TextSummary,
} from '../find/find';
import type { Job } from '../job';
import { RegexError } from '../text/regex';
import { explainOverflow } from '../xpath/compile';
import { XPathError } from '../xpath/error';
import { type EmptyReason, evaluateXPath, type XPathOptions } from '../xpath/evaluate';
import { throwIfCancelled } from '../xpath/model/tree';

export interface FindQuery extends Omit<TextQuery, 'isRegex'>, XPathOptions {
  /** By default, `text`. */
  readonly mode?: 'text' | 'regex' | 'xpath';
}

export interface FindSummary extends TextSummary {
  /** The result of an XPath that gives no nodes. */
  readonly value?: string;
  readonly whyEmpty?: EmptyReason;
}

const MATCHES_PER_PULSE = 512;

/** Gives each match to `onMatch`, in document order. Throws an XPathError for a bad pattern. */
export function* find(
  reader: DocumentReader,
  query: FindQuery,
  onMatch: (match: FindMatch) => void,
  options: FindOptions = {},
): Job<FindSummary> {
  const { pattern, mode, isCancelled } = query;
  if (pattern === '') return { count: 0 };
  if (mode === 'xpath') return yield* findByXPath(reader, query, onMatch, options);
  try {
    const poll = (): void => throwIfCancelled(isCancelled);
    return yield* findText(reader, { ...query, isRegex: mode === 'regex' }, onMatch, {
      ...options,
      poll,
    });
  } catch (error) {
    if (!(error instanceof RegexError)) throw explainOverflow(error, pattern);
    throw new XPathError(error.message, { from: 0, to: pattern.length }, error.help);
  }
}

function* findByXPath(
  reader: DocumentReader,
  query: FindQuery,
  onMatch: (match: FindMatch) => void,
  { maxListed = Infinity, onCount }: FindOptions,
): Job<FindSummary> {
  const result = yield* evaluateXPath(reader, query.pattern, query);
  if (result.type === 'items') return { count: 0, value: result.items.texts().join('\n') };
  if (result.type !== 'nodes') return { count: 0, value: result.text };
  const { nodes, whyEmpty } = result;
  const total = Math.min(nodes.length, maxListed);
  for (let done = 0; done < total; done++) {
    onMatch({ ...nodes.at(done), previewFrom: 0, previewTo: 0 });
    if (done % MATCHES_PER_PULSE !== 0) continue;
    onCount?.(nodes.length);
    yield { done, total };
  }
  return { count: nodes.length, whyEmpty };
}
