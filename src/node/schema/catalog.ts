import { pathToFileURL } from 'node:url';
import { dispatch } from '../../core/parse/handlers/dispatch';
import type { ElementHandler } from '../../core/parse/handlers/handler';
import { localLoader } from '../external-loader';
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
}

interface CatalogFile {
  /** Longest key first, which is the order in which they are tried. */
  readonly entries: Entry[];
  readonly next: string[];
}

type Query = readonly [Family, id: string];

const folded = (publicId: string): string => publicId.trim().replace(/\s+/g, ' ');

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
    const byPublicId: Query[] = publicId === undefined ? [] : [['public', folded(publicId)]];
    return this.search(
      this.urls,
      [['system', address], ...byPublicId, ['uri', address]],
      new Set(),
    );
  }

  private search(urls: readonly string[], queries: Query[], seen: Set<string>): string | undefined {
    for (const url of urls) {
      const visit = `${url} ${queries.map(([family]) => family).join()}`;
      const file = seen.has(visit) ? 'seen' : this.file(url);
      seen.add(visit);
      if (typeof file === 'string') continue;
      for (const query of queries) {
        const found = this.match(file, query, seen);
        if (found !== undefined) return found;
      }
      const found = this.search(file.next, queries, seen);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private match({ entries }: CatalogFile, query: Query, seen: Set<string>): string | undefined {
    const [family, id] = query;
    const all = (match: Match, fits: (key: string) => boolean): Entry[] =>
      entries.filter((one) => one.family === family && one.match === match && fits(one.key));
    const exact = all('exact', (key) => key === id).at(0);
    if (exact) return exact.target;
    const rewrite = all('rewrite', (key) => id.startsWith(key)).at(0);
    if (rewrite) return rewrite.target + id.slice(rewrite.key.length);
    const suffix = all('suffix', (key) => id.endsWith(key)).at(0);
    if (suffix) return suffix.target;
    const delegates = all('delegate', (key) => id.startsWith(key)).map(({ target }) => target);
    return this.search(delegates, [query], seen);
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
      const prefer = get('prefer') ?? outer.prefer;
      const rule = RULES.get(localName);
      if (rule) {
        const [family, match, keyName, targetName] = rule;
        const key = get(keyName);
        const target = absolute(get(targetName), base);
        // XML always has a system identifier, so prefer="system" rules the public entries out.
        if (key !== undefined && target && (family !== 'public' || prefer !== 'system'))
          file.entries.push({
            family,
            match,
            key: family === 'public' ? folded(key) : key,
            target,
          });
      } else if (localName === 'nextCatalog') {
        const next = absolute(get('catalog'), base);
        if (next) file.next.push(next);
      } else if (outer.depth < 2) {
        return entriesWithin(file, { base, prefer, depth: outer.depth + 1 });
      }
      return undefined;
    },
  };
}
