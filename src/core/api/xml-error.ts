import type { Diagnostic } from '../diagnostics/diagnostic';

/** The first error of a document that was read strictly. */
export class XmlError extends Error {
  override readonly name = 'XmlError';

  constructor(
    readonly diagnostic: Diagnostic,
    readonly sourceName: string,
  ) {
    super(`${sourceName}:${diagnostic.line}:${diagnostic.column}: ${diagnostic.message}`);
  }
}
