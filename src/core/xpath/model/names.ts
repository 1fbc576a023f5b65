import { localNameOf, NamespaceScope, prefixOf } from '../../scan/namespace-scope';
import { Lineage } from './lineage';
import { rowOf, slotOf } from './nodes';
import type { Tree } from './tree';

/** The names of nodes, and the namespaces in force at them. */
export class Names {
  private readonly scope = new NamespaceScope();
  private readonly lineage: Lineage;
  private readonly firstDeclarations = new Map<string, string>();
  private rowsSearched = 0;

  constructor(private readonly tree: Tree) {
    // A row's number serves as its depth, since both rise along a lineage.
    this.lineage = new Lineage(
      tree,
      (row) => this.eachDeclaration(row, (prefix, uri) => this.scope.bind(prefix, uri, row)),
      (row) => this.scope.leave(row),
    );
  }

  /** As it is written. */
  name(node: number): string {
    const { tree } = this;
    const kind = tree.kind(node);
    const row = rowOf(node);
    if (kind === 'attribute') return tree.tags.read(row).name(slotOf(node));
    if (kind === 'namespace') return this.prefixesAt(row)[slotOf(node) - 1];
    return kind === 'element' || kind === 'processingInstruction' ? tree.index.name(row) : '';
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
    this.lineage.moveTo(row);
    return this.scope.uriOf(prefix);
  }

  /** In the order of the element's namespace nodes. */
  prefixesAt(row: number): string[] {
    this.lineage.moveTo(row);
    return [...this.scope.prefixes()].sort();
  }

  firstDeclaration(prefix: string): string | undefined {
    const { tree, firstDeclarations } = this;
    if (prefix === 'xml') return this.scope.uriOf(prefix);
    const note = (declared: string, uri: string): void => {
      if (uri !== '' && !firstDeclarations.has(declared)) firstDeclarations.set(declared, uri);
    };
    while (!firstDeclarations.has(prefix) && this.rowsSearched < tree.index.rowCount) {
      this.eachDeclaration(this.rowsSearched++, note);
      tree.spend(1);
    }
    return firstDeclarations.get(prefix);
  }

  /** All of them, once `firstDeclaration` has failed to find one. */
  declaredPrefixes(): string[] {
    return [...this.firstDeclarations.keys()].filter((prefix) => prefix !== '');
  }

  private eachDeclaration(row: number, visit: (prefix: string, uri: string) => void): void {
    if (!this.tree.isElement(row)) return;
    const tag = this.tree.tags.read(row);
    for (let slot = 0; slot < tag.count; slot++) {
      const prefix = tag.declared[tag.attributes[slot].nameId];
      if (prefix !== undefined) visit(prefix, tag.value(slot));
    }
  }
}
