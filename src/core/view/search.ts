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
import {
  type EmptyReason,
  evaluateXPath,
  type XPathHint,
  type XPathOptions,
  type XPathVersion,
} from '../xpath/evaluate';
import type { ResultItem } from '../xpath/item-results';
import { throwIfCancelled } from '../xpath/model/tree';

export interface FindQuery extends Omit<TextQuery, 'isRegex'>, XPathOptions {
  /** By default, `text`. */
  readonly mode?: 'text' | 'regex' | 'xpath';
}

export interface FindSummary extends TextSummary {
  readonly version?: XPathVersion;
  readonly hint?: XPathHint;
  readonly whyEmpty?: EmptyReason;
}

/** A result of an XPath that has no place in the document. */
export interface ValueResult extends Omit<ResultItem, 'node'> {
  /** All of it. Once many long values have been listed, the later ones come without it. */
  readonly text: string | undefined;
}

export interface SearchOptions extends FindOptions {
  /** Gets those results of an XPath that `onMatch` does not, in their turn. */
  readonly onValue?: (value: ValueResult) => void;
}

const MATCHES_PER_PULSE = 512;
/** The most text that the listed values carry between them. */
const MAX_LISTED_TEXT = 8_000_000;
const VALUE_KINDS: readonly ResultItem['kind'][] = ['atomic', 'map', 'array', 'function'];

/** Gives each match to `onMatch`, in order. Throws an XPathError for a bad pattern. */
export function* find(
  reader: DocumentReader,
  query: FindQuery,
  onMatch: (match: FindMatch) => void,
  options: SearchOptions = {},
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
  { maxListed = Infinity, onCount, onValue }: SearchOptions,
): Job<FindSummary> {
  const result = yield* evaluateXPath(reader, query.pattern, query);
  const { items, version, hint } = result;
  const total = Math.min(items.length, maxListed);
  let room = MAX_LISTED_TEXT;
  for (let done = 0; done < total; done++) {
    const { node, ...value } = items.at(done);
    if (node) onMatch({ ...node, previewFrom: 0, previewTo: 0 });
    else {
      // A node of another document can be of any size, so it is read only when it is asked for.
      const isRead = room > 0 && VALUE_KINDS.includes(value.kind);
      const text = isRead ? items.text(done, { indent: true }) : undefined;
      room -= text?.length ?? 0;
      onValue?.({ ...value, text: room >= 0 ? text : undefined });
    }
    if (done % MATCHES_PER_PULSE !== 0) continue;
    onCount?.(items.length);
    yield { done, total };
  }
  const whyEmpty = result.type === 'nodes' ? result.whyEmpty : undefined;
  return { count: items.length, version, hint, whyEmpty };
}
