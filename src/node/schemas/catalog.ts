import { pathToFileURL } from 'node:url';
import { dispatch } from '../../core/api/handlers/dispatch';
import type { ElementHandler } from '../../core/api/handlers/handler';
import { localLoader } from '../resources/external-loader';
import { FileError } from '../file-error';

const CATALOG_NAMESPACE = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

type Family = 'system' | 'public' | 'uri';
type Match = 'exact' | 'rewrite' | 'suffix' | 'delegate';

const RULES = new Map<string, readonly [Family, Match, key: string, target: string]>([
  ['system', ['system', 'exact', 'systemId', 'uri']],
  ['rewriteSystem', ['system', 'rewrite', 'systemIdStartString', 'rewritePrefix']],
  ['systemSuffix', ['system', 'suffix', 'systemIdSuffix', 'uri']],
  ['delegateSystem', ['system', 'delegate', 'systemIdStartString', 'catalog']],
  ['public', ['public', 'exact', 'publicId', 'uri']],
  ['delegatePublic', ['public', 'delegate', 'publicIdStartString', 'catalog']],
  ['uri', ['uri', 'exact', 'name', 'uri']],
  ['rewriteURI', ['uri', 'rewrite', 'uriStartString', 'rewritePrefix']],
  ['uriSuffix', ['uri', 'suffix', 'uriSuffix', 'uri']],
  ['delegateURI', ['uri', 'delegate', 'uriStartString', 'catalog']],
]);

interface Entry {
  readonly family: Family;
  readonly match: Match;
  readonly key: string;
  readonly target: string;
  /** A public entry under `prefer="system"`: it counts only without a system identifier. */
  readonly yieldsToSystem: boolean;
}

interface CatalogFile {
  /** Longest key first, which is the order in which they are tried. */
  readonly entries: Entry[];
  readonly next: string[];
}

/** The identifiers of one thing, normalised. */
type Lookup = Readonly<Partial<Record<Family, string>>>;

/** The catalogs that alone may answer from now on, and all that they are told. */
interface Delegation {
  readonly catalogs: readonly string[];
  readonly lookup: Lookup;
}

const PUBLIC_ID_URN = /^urn:publicid:/i;
const URN_SIGNS: Readonly<Record<string, string>> = { '+': ' ', ':': '//', ';': '::' };

/** Sections 6.2 and 6.4: white space is folded, and a `urn:publicid:` is unwrapped. */
function normalPublicId(id: string): string {
  const unwrapped = PUBLIC_ID_URN.test(id)
    ? id
        .replace(PUBLIC_ID_URN, '')
        .replace(
          /[+:;]|%(?:2[357BF]|3[ABF])/gi,
          (sign) => URN_SIGNS[sign] ?? decodeURIComponent(sign),
        )
    : id;
  return unwrapped.trim().replace(/\s+/g, ' ');
}

/** Section 6.3: what a URI cannot hold is escaped, so `a b` and `a%20b` are one address. */
function normalUri(address: string): string {
  return address
    .toWellFormed()
    .replace(/%(?![\da-f]{2})|[^!-~]+|["<>\\^`{|}]/gi, encodeURIComponent)
    .replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());
}

/** What one file's own entries say. */
function answerIn({ entries }: CatalogFile, lookup: Lookup): string | Delegation | undefined {
  for (const family of ['system', 'public', 'uri'] as const) {
    const id = lookup[family];
    if (id === undefined) continue;
    const usable = entries.filter(
      (entry) => entry.family === family && !(entry.yieldsToSystem && lookup.system !== undefined),
    );
    const all = (match: Match, fits: (key: string) => boolean): Entry[] =>
      usable.filter((entry) => entry.match === match && fits(entry.key));
    const exact = all('exact', (key) => key === id).at(0);
    if (exact) return exact.target;
    const rewrite = all('rewrite', (key) => id.startsWith(key)).at(0);
    if (rewrite) return rewrite.target + id.slice(rewrite.key.length);
    const suffix = all('suffix', (key) => id.endsWith(key)).at(0);
    if (suffix) return suffix.target;
    const catalogs = all('delegate', (key) => id.startsWith(key)).map(({ target }) => target);
    if (catalogs.length > 0) return { catalogs, lookup: { [family]: id } };
  }
  return undefined;
}

function absolute(reference: string | undefined, base: string): string | undefined {
  return reference !== undefined && URL.canParse(reference, base)
    ? new URL(reference, base).href
    : undefined;
}

/** A list of OASIS XML Catalogs 1.1 files. Each is read when a look-up first reaches it. */
export class Catalog {
  private readonly files = new Map<string, CatalogFile | string>();

  private constructor(private readonly urls: readonly string[]) {}

  /** Catalogs that the user named, so one that cannot be used is an error. */
  static chosen(paths: readonly string[]): Catalog {
    const catalog = new Catalog(paths.map(urlOf));
    for (const path of paths) {
      const file = catalog.file(urlOf(path));
      if (typeof file === 'string') {
        throw new FileError('other', `Cannot use the catalog ${path}: ${file}.`);
      }
    }
    return catalog;
  }

  /** As in other tools, the variable replaces the system's catalog, and a bad entry is passed over. */
  static ambient(): Catalog {
    const listed = process.env.XML_CATALOG_FILES ?? '/etc/xml/catalog';
    return new Catalog((listed.match(/\S+/g) ?? []).map(urlOf));
  }

  /** Catalogs in the wild list schemas under `system` or `uri` alike, so both are tried. */
  resolve(address: string, publicId?: string): string | undefined {
    // Section 7.1.1: an address that wraps a public identifier is no system identifier.
    const lookups: Lookup[] = PUBLIC_ID_URN.test(address)
      ? [{ public: normalPublicId(publicId ?? address) }]
      : [
          { system: normalUri(address), public: publicId && normalPublicId(publicId) },
          { uri: normalUri(address) },
        ];
    return this.search(this.urls, new Set(lookups), new Set());
  }

  /** Sections 7.1.2 and 7.2.2. A look-up that was delegated in vain is taken out of `lookups`. */
  private search(
    urls: readonly string[],
    lookups: Set<Lookup>,
    seen: Set<string>,
  ): string | undefined {
    for (const url of urls) {
      const visit = JSON.stringify([url, ...lookups]);
      if (lookups.size === 0 || seen.has(visit)) continue;
      seen.add(visit);
      const file = this.file(url);
      if (typeof file === 'string') continue;
      for (const lookup of lookups) {
        const answer = answerIn(file, lookup);
        if (answer === undefined) continue;
        if (typeof answer === 'string') return answer;
        const found = this.search(answer.catalogs, new Set([answer.lookup]), seen);
        if (found !== undefined) return found;
        lookups.delete(lookup);
      }
      const found = this.search(file.next, lookups, seen);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private file(url: string): CatalogFile | string {
    const file = this.files.get(url) ?? readCatalog(url);
    this.files.set(url, file);
    return file;
  }
}

function urlOf(pathOrUrl: string): string {
  return /^[a-z][a-z\d+.-]+:/i.test(pathOrUrl) ? pathOrUrl : pathToFileURL(pathOrUrl).href;
}

/** The catalog, or why it cannot be used. */
function readCatalog(url: string): CatalogFile | string {
  const read = localLoader(undefined)({ systemId: url, publicId: undefined, base: undefined });
  if ('refused' in read) return read.refused;
  const file: CatalogFile = { entries: [], next: [] };
  const top = entriesWithin(file, { base: url, prefer: 'public', depth: 0 });
  const { status, line, description } = dispatch(read.text, top, { maxReferenceLength: 0 });
  if (status === 'error') return `on line ${line}, ${description}`;
  if (status === 'aborted') return description;
  file.entries.sort((left, right) => right.key.length - left.key.length);
  return file;
}

/** Reads the children of the document, of the catalog in it, or of a group in that. */
function entriesWithin(
  file: CatalogFile,
  outer: { base: string; prefer: string; depth: number },
): ElementHandler {
  return {
    child({ namespace, localName, attributes }, context) {
      if (namespace !== CATALOG_NAMESPACE) {
        if (outer.depth === 0) context.abort('foreign', 'it is not an OASIS XML catalog');
        return undefined;
      }
      const get = (name: string): string | undefined => attributes.get(name)?.trim();
      const base = absolute(get('xml:base'), outer.base) ?? outer.base;
      const rule = RULES.get(localName);
      if (rule) {
        const [family, match, keyName, targetName] = rule;
        const key = get(keyName);
        const target = absolute(get(targetName), base);
        if (key !== undefined && target)
          file.entries.push({
            family,
            match,
            key: family === 'public' ? normalPublicId(key) : normalUri(key),
            target,
            yieldsToSystem: family === 'public' && outer.prefer === 'system',
          });
      } else if (localName === 'nextCatalog') {
        const next = absolute(get('catalog'), base);
        if (next) file.next.push(next);
      } else if (outer.depth === 0 || (outer.depth === 1 && localName === 'group')) {
        const prefer = get('prefer') ?? outer.prefer;
        return entriesWithin(file, { base, prefer, depth: outer.depth + 1 });
      }
      return undefined;
    },
  };
}
