import type { ByteSource } from '../text/byte-source';
import type { Findings } from '../diagnostics/diagnostic';
import type { Job } from '../job';
import type { ParseOptions } from '../scan/options';
import { Census, isDeclaration, type NamespaceSummary } from './census';
import { chooseRecords } from './choose-records';
import { attributesOf, childrenOf, type Shape } from './shape';
import type { Helpers } from '../content/parts';
import { RecordStream } from './record-stream';

export interface AttributeSummary {
  readonly name: string;
  readonly count: number;
  readonly samples: readonly string[];
}

export interface PathSummary extends AttributeSummary {
  readonly path: string;
  /** The root is at 1. */
  readonly depth: number;
  /** Where the first one starts. */
  readonly offset: number;
  readonly attributes: readonly AttributeSummary[];
}

export interface StructureSummary {
  readonly bytes: number;
  readonly elements: number;
  /** Defaults from the DTD count, and namespace declarations do not. */
  readonly attributes: number;
  readonly depth: number;
  readonly records: { readonly path: string; readonly count: number } | null;
  readonly namespaces: readonly NamespaceSummary[];
  /** Each before its children. */
  readonly paths: readonly PathSummary[];
  /** Counted, but left out of the lists by a limit. */
  readonly unlisted: { elements: number; attributes: number; namespaces: number };
}

const MAX_LISTED_PATHS = 10_000;
const MAX_PATH_LENGTH = 2000;

function listPaths(census: Census): PathSummary[] {
  const describe = (shape: Shape): AttributeSummary => ({
    name: shape.key.replace(/^@/, ''),
    count: shape.count,
    samples: census.samplesOf(shape),
  });
  const paths: PathSummary[] = [];
  const pending = [{ shape: census.root, path: '', depth: 0 }];
  let room = MAX_LISTED_PATHS;
  for (let next = pending.pop(); next && room > 0; next = pending.pop()) {
    const { shape, path, depth } = next;
    if (depth > 0) {
      const attributes = attributesOf(shape)
        .filter(({ key }) => !isDeclaration(key))
        .slice(0, room - 1);
      room -= 1 + attributes.length;
      const { offset } = shape;
      paths.push({ path, ...describe(shape), depth, offset, attributes: attributes.map(describe) });
    }
    for (const child of childrenOf(shape).reverse()) {
      if (path.length + child.key.length < MAX_PATH_LENGTH)
        pending.push({ shape: child, path: `${path}/${child.key}`, depth: depth + 1 });
    }
  }
  return paths;
}

const total = (items: readonly { count: number }[]): number =>
  items.reduce((sum, { count }) => sum + count, 0);

/** Describes a document's structure in one pass, in memory that its size does not affect. */
export function* summarize(
  source: ByteSource,
  options: ParseOptions = {},
  helpers?: Helpers,
): Job<{ summary: StructureSummary; findings: Findings }> {
  const content = new RecordStream(source, options, helpers);
  const census = yield* content.visit(() => new Census(), { kind: 'census' });
  const { findings } = content;
  const { elements, attributes } = census;
  const paths = listPaths(census);
  const records = chooseRecords(census.root);
  const summary: StructureSummary = {
    bytes: source.size,
    elements,
    attributes,
    depth: census.deepest,
    records: records ? { path: `/${records.names.join('/')}`, count: records.shape.count } : null,
    namespaces: [...census.namespaces.values()],
    paths,
    unlisted: {
      elements: elements - total(paths),
      attributes: attributes - total(paths.flatMap((path) => path.attributes)),
      namespaces: census.unlistedNamespaces,
    },
  };
  return { summary, findings };
}
