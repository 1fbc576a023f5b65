import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../scan/namespace-scope';

export interface Namespaces {
  /** '' where the prefix is not bound. */
  uriOf(prefix: string): string;
}

/** The prefixes in force at one element. It never changes, so a token can ask it at any later time. */
export class Scope implements Namespaces {
  private defaultUri: string | undefined;

  static outermost(): Scope {
    return new Scope(
      undefined,
      new Map([
        ['xml', XML_NAMESPACE],
        ['xmlns', XMLNS_NAMESPACE],
      ]),
    );
  }

  constructor(
    private readonly parent: Scope | undefined,
    private readonly uris: Map<string, string>,
  ) {}

  uriOf(prefix: string): string {
    return prefix === '' ? (this.defaultUri ??= this.find(prefix)) : this.find(prefix);
  }

  private find(prefix: string): string {
    let uri = this.uris.get(prefix);
    if (uri !== undefined) return uri;
    for (let scope = this.parent; scope && uri === undefined; scope = scope.parent)
      uri = scope.uris.get(prefix);
    // Remembered, so that no chain of scopes is walked twice.
    this.uris.set(prefix, uri ?? '');
    return uri ?? '';
  }
}
