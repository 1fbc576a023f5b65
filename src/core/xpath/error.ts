import { DatatypeError } from '../datatypes/error';

/** A part of an expression, as UTF-16 indexes into it. */
export interface Extent {
  readonly from: number;
  readonly to: number;
}

/** A fault in an expression or a pattern. `from` and `to` are UTF-16 indexes into it. */
export class XPathError extends Error {
  override readonly name = 'XPathError';
  readonly from: number;
  readonly to: number;
  readonly help: string | undefined;
  /** The W3C's code, such as `FORG0001`; or the name that was given to `error()`. */
  readonly code: string;
  /** The other version of XPath, where that would take the expression. */
  offers?: '1.0' | '3.1';

  constructor(message: string, place: Extent, help?: string, code = 'XPST0003') {
    super(message);
    this.from = place.from;
    this.to = place.to;
    this.help = help;
    this.code = code;
  }
}

/** Raises an error from code that does not know where in the expression it is. `placed` adds that. */
export function fail(code: string, message: string, help?: string): never {
  throw new DatatypeError(code, message, help);
}

/** What to throw for an error that was caught while evaluating a part of the expression. */
export function placed(error: unknown, extent: Extent): unknown {
  return error instanceof DatatypeError
    ? new XPathError(error.message, extent, error.help, error.code)
    : error;
}

export class QueryCancelled extends Error {
  override readonly name = 'QueryCancelled';

  constructor() {
    super('The search was cancelled');
  }
}
