import { finish } from '../job';
import type { TreeNode } from '../index/child-list';
import type { DocumentReader } from '../content/document-reader';
import { NodePaths } from './node-path';
import { expandEntities } from '../content/expanded-document';

const writers = new WeakMap<DocumentReader, NodePaths>();

/** The XPath that finds a node and no other. Elements that come from entities count as siblings. */
export function pathOf(original: DocumentReader, node: TreeNode): string {
  const expanded = original.index.complete ? finish(expandEntities(original)) : undefined;
  const reader = expanded?.reader ?? original;
  const paths = writers.get(reader) ?? new NodePaths(reader);
  writers.set(reader, paths);
  return paths.of(expanded?.expandedNode(node) ?? node);
}
