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

interface Shadowed {
  readonly depth: number;
  readonly prefix: string;
  readonly uri: string | undefined;
}

/** The prefixes in force, with '' for the default namespace. */
export class NamespaceScope {
  private readonly uris = new Map([['xml', XML_NAMESPACE]]);
  private readonly shadowed: Shadowed[] = [];

  constructor(private readonly onChange?: (prefix: string, bound: boolean) => void) {}

  uriOf(prefix: string): string | undefined {
    return this.uris.get(prefix);
  }

  prefixes(): Iterable<string> {
    return this.uris.keys();
  }

  /** Binds a prefix for the element at `depth`. An empty address unbinds it. */
  bind(prefix: string, uri: string, depth: number): void {
    this.shadowed.push({ depth, prefix, uri: this.uris.get(prefix) });
    this.set(prefix, uri || undefined);
  }

  /** Ends the bindings of the element at `depth`. */
  leave(depth: number): void {
    const { shadowed } = this;
    while (shadowed.length > 0 && shadowed[shadowed.length - 1].depth >= depth) {
      const { prefix, uri } = shadowed[shadowed.length - 1];
      shadowed.pop();
      this.set(prefix, uri);
    }
  }

  private set(prefix: string, uri: string | undefined): void {
    if (uri === undefined) this.uris.delete(prefix);
    else this.uris.set(prefix, uri);
    if (prefix !== '') this.onChange?.(prefix, uri !== undefined);
  }
}
