// What is said about a query besides its result. None of it may change the result, or fail it.

import type { Job } from '../../job';
import { DatatypeError } from '../../datatypes/error';
import { XPathError } from '../error';
import { lower } from '../plan/lower';
import type { XPathVersion } from '../syntax/lexer';
import { parseXPath } from '../syntax/parser';
import { findHint, type XPathHint } from './hints';
import { Query, type QueryInput } from './query';
import { EmptyExplainer, type EmptyReason } from './why-empty';

export type { EmptyReason, QueryInput, XPathHint };

/** A run asks at regular steps of work whether it is cancelled. The search for a hint ends after so many. */
const MAX_POLLS = 8;

type Written = Pick<QueryInput, 'text' | 'context' | 'variables'>;

/** A part can fail on its own where the whole did not, since the whole may have passed over it. */
function ignoreFailure(error: unknown): void {
  if (![XPathError, DatatypeError, RangeError].some((kind) => error instanceof kind)) throw error;
}

function isAccepted({ text, context, variables }: Written, version: XPathVersion): boolean {
  try {
    const { plan } = parseXPath(text, context, version);
    if (version === '1.0') lower(plan, variables);
    return true;
  } catch (error) {
    ignoreFailure(error);
    return false;
  }
}

/** For a query that gave nothing. */
export function* whyEmpty(input: QueryInput): Job<EmptyReason | undefined> {
  try {
    const query = new Query(input);
    return yield* new EmptyExplainer(query).explain(query.plan);
  } catch (error) {
    ignoreFailure(error);
    return undefined;
  }
}

/** `number` is the result as it is printed, if that is one floating-point number. */
export function hintFor(input: QueryInput, number: string | undefined): XPathHint | undefined {
  let polls = 0;
  const isCancelled = (): boolean =>
    ++polls > MAX_POLLS || input.environment.isCancelled?.() === true;
  try {
    const query = new Query({ ...input, environment: { ...input.environment, isCancelled } });
    const hint = findHint(query, number);
    if (!hint?.offers || isAccepted(input, hint.offers)) return hint;
    return { ...hint, offers: undefined };
  } catch (error) {
    if (polls <= MAX_POLLS) ignoreFailure(error);
    return undefined;
  }
}

/** Marks an error that came from choosing a version outright, if the other would not give it. */
export function offerOtherVersion(error: unknown, written: Written, chosen: XPathVersion): void {
  // An unknown prefix, a bad pattern or a limit is the same in both.
  if (!(error instanceof XPathError) || !/^(XPST0003|XPTY|FORG|FOAR)/.test(error.code)) return;
  const other = chosen === '1.0' ? '3.1' : '1.0';
  if (isAccepted(written, other)) error.offers = other;
}
