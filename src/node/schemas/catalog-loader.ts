import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ExternalLoader, ExternalRequest, ExternalResult } from '../../core/scan/options';
import { addDependency, type FileDependencies } from '../resources/dependencies';
import { localLoader } from '../resources/external-loader';
import { Catalog } from './catalog';
import { fileNameOf } from './obstacle';
import type { ValidateOptions } from './options';

const MAX_REMEMBERED = 200;

/** Turns addresses into local files. Whatever a catalog says, only `localLoader` reads. */
export class Resolver {
  /** Every file that its loaders have read. */
  readonly dependencies: FileDependencies = new Map();
  private readonly chosen: Catalog;
  private readonly ambient = Catalog.ambient();
  /** A DTD is asked for several times for each document, and many documents share one. */
  private readonly reads = new Map<string, ExternalResult>();

  constructor(private readonly options: ValidateOptions = {}) {
    this.chosen = Catalog.chosen(options.catalogs ?? []);
  }

  /** Tries the chosen catalogs, the address itself, the other catalogs, then a file close by. */
  loaderFor(documentPath: string | undefined): ExternalLoader {
    const load = this.resolving(documentPath);
    return (request) => {
      const read = load(request);
      if (!('refused' in read)) addDependency(this.dependencies, read.location);
      return read;
    };
  }

  private resolving(documentPath: string | undefined): ExternalLoader {
    const load = this.remembering(documentPath);
    return (request) => {
      const address = request.systemId.trim();
      const through = (catalog: Catalog): ExternalResult | undefined => {
        const systemId = catalog.resolve(address, request.publicId);
        if (systemId === undefined) return undefined;
        const read = load({ ...request, systemId });
        if (!('refused' in read)) return read;
        return { refused: `a catalog maps it to ${systemId}, but ${read.refused}` };
      };
      let read = through(this.chosen) ?? load(request);
      if ('refused' in read) read = through(this.ambient) ?? read;
      if (!('refused' in read) || !this.options.useFilesBeside) return read;
      const beside = fileBeside(request, documentPath);
      return beside === undefined ? read : readPath(beside);
    };
  }

  private remembering(documentPath: string | undefined): ExternalLoader {
    const load = localLoader(documentPath);
    return (request) => {
      const key = `${dirname(request.base ?? documentPath ?? '')}\0${request.systemId}`;
      const read = this.reads.get(key) ?? load(request);
      if (this.reads.size >= MAX_REMEMBERED) this.reads.clear();
      this.reads.set(key, read);
      return read;
    };
  }
}

/** `localLoader`, with catalogs. */
export function catalogLoader(
  documentPath: string | undefined,
  options?: ValidateOptions,
): ExternalLoader {
  return new Resolver(options).loaderFor(documentPath);
}

export function readPath(path: string): ExternalResult {
  const systemId = pathToFileURL(path).href;
  return localLoader(undefined)({ systemId, publicId: undefined, base: undefined });
}

/** A file with the address's name, beside the file that holds the address or beside the document. */
export function fileBeside(
  { systemId, base }: Pick<ExternalRequest, 'systemId' | 'base'>,
  documentPath: string | undefined,
): string | undefined {
  const name = fileNameOf(systemId.trim()).replaceAll('%20', ' ');
  return [base, documentPath]
    .filter((neighbour) => neighbour !== undefined)
    .map((neighbour) => resolve(dirname(neighbour), `./${name}`))
    .find((path) => path !== documentPath && path !== base && isFile(path));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
