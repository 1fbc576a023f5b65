import { localNameOf, prefixOf, XML_NAMESPACE } from '../../content/names';
import { rowOf, slotOf } from './nodes';
import type { Tree } from './tree';

/** The names of nodes, and the namespaces in force at them. */
export class Names {
  private readonly firstDeclarations = new Map<string, string>();
  private rowsSearched = 0;

  constructor(private readonly tree: Tree) {}

  /** As it is written. */
  name(node: number): string {
    const { tree } = this;
    return tree.kind(node) === 'namespace'
      ? this.prefixesAt(rowOf(node))[slotOf(node) - 1]
      : tree.name(node);
  }

  localName(node: number): string {
    const name = this.name(node);
    return this.tree.kind(node) === 'processingInstruction' ? name : localNameOf(name);
  }

  namespaceUri(node: number): string {
    const kind = this.tree.kind(node);
    const prefix = prefixOf(this.name(node));
    const canHaveOne = kind === 'element' || (kind === 'attribute' && prefix !== '');
    return (canHaveOne ? this.uriAt(rowOf(node), prefix) : undefined) ?? '';
  }

  uriAt(row: number, prefix: string): string | undefined {
    return this.tree.scopeAt(row).uriOf(prefix);
  }

  /** In the order of the element's namespace nodes. */
  prefixesAt(row: number): string[] {
    return [...this.tree.scopeAt(row).prefixes()].sort();
  }

  firstDeclaration(prefix: string): string | undefined {
    const { tree, firstDeclarations } = this;
    if (prefix === 'xml') return XML_NAMESPACE;
    const note = (declared: string, uri: string): void => {
      if (uri !== '' && !firstDeclarations.has(declared)) firstDeclarations.set(declared, uri);
    };
    while (!firstDeclarations.has(prefix) && this.rowsSearched < tree.index.rowCount) {
      tree.eachDeclaration(this.rowsSearched++, note);
      tree.spend(1);
    }
    return firstDeclarations.get(prefix);
  }

  /** All of them, once `firstDeclaration` has failed to find one. */
  declaredPrefixes(): string[] {
    return [...this.firstDeclarations.keys()].filter((prefix) => prefix !== '');
  }
}
