// URI references, as RFC 3986 defines them. The platform's URL will not do: it escapes characters,
// changes case and adds slashes, where XML's specifications keep what was written.

/** Appendix B. Each part but the path keeps its delimiter, and is undefined where it is absent. */
const PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

export interface UriParts {
  readonly scheme?: string;
  readonly authority?: string;
  readonly path: string;
  readonly query?: string;
  readonly fragment?: string;
}

export function splitUri(uri: string): UriParts {
  const [, scheme, authority, path = '', query, fragment] = PARTS.exec(uri) ?? [];
  return { scheme, authority, path, query, fragment };
}

/** Characters that only need escaping, such as spaces, are allowed, as they are in `xml:base`. */
export function isUriReference(uri: string): boolean {
  const { scheme = 'none:', fragment = '' } = splitUri(uri);
  return (
    /^[a-z][a-z\d+.-]*:$/i.test(scheme) &&
    !/^:|%(?![\da-f]{2})/i.test(uri) &&
    !fragment.includes('#', 1)
  );
}

/** Section 5.2.4. A relative path keeps the ".." that lead out of it. */
function removeDotSegments(path: string): string {
  const root = path.startsWith('/') ? '/' : '';
  const segments = path.slice(root.length).split('/');
  const kept: string[] = [];
  for (const segment of segments) {
    if (segment === '.') continue;
    if (segment !== '..') kept.push(segment);
    else if (root === '' && (kept.at(-1) ?? '..') === '..') kept.push(segment);
    else kept.pop();
  }
  if (/(^|\/)\.\.?$/.test(path)) kept.push('');
  return root + kept.join('/');
}

/** Section 5.2.2. An absolute reference stays as it is. A relative base gives a relative result. */
export function resolveUri(reference: string, baseUri: string): string {
  const own = splitUri(reference);
  if (own.scheme !== undefined) return reference;
  const base = splitUri(baseUri);
  const start = [base.scheme, own.authority ?? base.authority];
  if (own.authority === undefined && own.path === '')
    return [...start, base.path, own.query ?? base.query, own.fragment].join('');
  const folder = base.path.slice(0, base.path.lastIndexOf('/') + 1) || (base.authority ? '/' : '');
  const isWhole = own.authority !== undefined || own.path.startsWith('/');
  const path = removeDotSegments(isWhole ? own.path : folder + own.path);
  return [...start, path, own.query, own.fragment].join('');
}
