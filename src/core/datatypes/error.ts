/** A value that cannot be read or computed. The code is the W3C's, such as `FOAR0001`. */
export class DatatypeError extends Error {
  override readonly name = 'DatatypeError';

  constructor(
    readonly code: string,
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}
