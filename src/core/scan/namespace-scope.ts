export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(':')));
}

export function localNameOf(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The prefix that an attribute binds: '' for `xmlns`, and undefined for any other attribute. */
export function declaredPrefix(attributeName: string): string | undefined {
  if (attributeName === 'xmlns') return '';
  return attributeName.startsWith('xmlns:') ? attributeName.slice(6) : undefined;
}

/** An empty address unbinds the prefix. */
export interface Binding {
  readonly depth: number;
  readonly prefix: string;
  readonly uri: string;
}

interface Declaration extends Binding {
  /** What the prefix stood for until then. */
  readonly shadowed: string | undefined;
}

/** The prefixes in force, with '' for the default namespace. */
export class NamespaceScope {
  private readonly uris = new Map([['xml', XML_NAMESPACE]]);
  private readonly declarations: Declaration[] = [];

  constructor(private readonly onChange?: (prefix: string, bound: boolean) => void) {}

  uriOf(prefix: string): string | undefined {
    return this.uris.get(prefix);
  }

  /** What a prefix will stand for once the elements deeper than `depth` have ended. */
  uriAt(prefix: string, depth: number): string | undefined {
    const { declarations } = this;
    let uri = this.uris.get(prefix);
    for (let at = declarations.length - 1; at >= 0 && declarations[at].depth > depth; at--)
      if (declarations[at].prefix === prefix) uri = declarations[at].shadowed;
    return uri;
  }

  /** The declarations of all the open elements, outermost first. */
  bindings(): Binding[] {
    return this.declarations.map(({ depth, prefix, uri }) => ({ depth, prefix, uri }));
  }

  prefixes(): Iterable<string> {
    return this.uris.keys();
  }

  /** Binds a prefix for the element at `depth`. An empty address unbinds it. */
  bind(prefix: string, uri: string, depth: number): void {
    this.declarations.push({ depth, prefix, uri, shadowed: this.uris.get(prefix) });
    this.set(prefix, uri || undefined);
  }

  /** Ends the bindings of the element at `depth`. */
  leave(depth: number): void {
    const { declarations } = this;
    while (declarations.length > 0 && declarations[declarations.length - 1].depth >= depth) {
      const { prefix, shadowed } = declarations[declarations.length - 1];
      declarations.pop();
      this.set(prefix, shadowed);
    }
  }

  private set(prefix: string, uri: string | undefined): void {
    if (uri === undefined) this.uris.delete(prefix);
    else this.uris.set(prefix, uri);
    if (prefix !== '') this.onChange?.(prefix, uri !== undefined);
  }
}
