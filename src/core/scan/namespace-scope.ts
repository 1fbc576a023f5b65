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
  /** The prefixes in force from this declaration on. */
  readonly snapshot: Snapshot;
}

/** The prefixes in force at one place. They can be asked for at any later time. */
export interface Namespaces {
  /** '' where the prefix is not bound. */
  uriOf(prefix: string): string;
}

class Snapshot implements Namespaces {
  /** Answers so far, so that no chain of declarations is walked twice. */
  private found: Map<string, string> | undefined = undefined;

  constructor(
    private readonly outer: Snapshot | undefined,
    private readonly prefix: string,
    private readonly uri: string,
  ) {}

  uriOf(prefix: string): string {
    let uri = this.own(prefix);
    if (uri !== undefined) return uri;
    for (let at = this.outer; at && uri === undefined; at = at.outer) uri = at.own(prefix);
    (this.found ??= new Map()).set(prefix, uri ?? '');
    return uri ?? '';
  }

  private own(prefix: string): string | undefined {
    return prefix === this.prefix ? this.uri : this.found?.get(prefix);
  }
}

/** The prefixes in force, with '' for the default namespace. */
export class NamespaceScope {
  private readonly uris = new Map([['xml', XML_NAMESPACE]]);
  private readonly declarations: Declaration[] = [];
  private readonly outermost = new Snapshot(
    new Snapshot(undefined, 'xmlns', XMLNS_NAMESPACE),
    'xml',
    XML_NAMESPACE,
  );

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

  /** The bindings as they are now, which later changes leave alone. */
  snapshot(): Namespaces {
    return this.innermost;
  }

  prefixes(): Iterable<string> {
    return this.uris.keys();
  }

  /** Binds a prefix for the element at `depth`. An empty address unbinds it. */
  bind(prefix: string, uri: string, depth: number): void {
    const snapshot = new Snapshot(this.innermost, prefix, uri);
    this.declarations.push({ depth, prefix, uri, shadowed: this.uris.get(prefix), snapshot });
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

  private get innermost(): Snapshot {
    return this.declarations.at(-1)?.snapshot ?? this.outermost;
  }

  private set(prefix: string, uri: string | undefined): void {
    if (uri === undefined) this.uris.delete(prefix);
    else this.uris.set(prefix, uri);
    if (prefix !== '') this.onChange?.(prefix, uri !== undefined);
  }
}
