/** A fault in an expression or a pattern. `from` and `to` are UTF-16 indexes into it. */
export class XPathError extends Error {
  override readonly name = 'XPathError';
  readonly from: number;
  readonly to: number;
  readonly help: string | undefined;

  constructor(
    message: string,
    place: { readonly from: number; readonly to: number },
    help?: string,
  ) {
    super(message);
    this.from = place.from;
    this.to = place.to;
    this.help = help;
  }
}

export class QueryCancelled extends Error {
  override readonly name = 'QueryCancelled';

  constructor() {
    super('The search was cancelled');
  }
}
