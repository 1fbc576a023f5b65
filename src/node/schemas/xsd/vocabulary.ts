import { localNameOf } from '../../../core/scan/namespace-scope';
import type { Element } from '../element-tree';
import type { ExpandedName } from '../libxml/tree';

/** The names that a schema declares anywhere. libxml2 lists only the first ten that it expects. */
export class DeclaredNames {
  readonly roots: ExpandedName[] = [];
  readonly elements = new Map<string, ExpandedName>();
  readonly attributes = new Map<string, ExpandedName>();
  hasKeyReferences = false;
  /** Local names that some content model asks for at least once. */
  private readonly required = new Set<string>();

  learn(declaration: Element, target: string): void {
    const { local: kind, parent } = declaration;
    const local = declaration.get('name');
    if (kind === 'keyref') this.hasKeyReferences = true;
    if (kind === 'element' && parent?.parent && declaration.get('minOccurs') !== '0')
      this.required.add(local ?? localNameOf(declaration.get('ref') ?? ''));
    if (local === undefined || (kind !== 'element' && kind !== 'attribute')) return;
    let schema = declaration;
    while (schema.parent) schema = schema.parent;
    const form = declaration.get('form') ?? schema.get(`${kind}FormDefault`);
    const name = { local, namespace: parent === schema || form === 'qualified' ? target : '' };
    (kind === 'element' ? this.elements : this.attributes).set(keyOf(name), name);
    if (kind === 'element' && parent === schema) this.roots.push(name);
  }

  mayBeRequired({ local }: ExpandedName): boolean {
    return this.required.has(local);
  }

  hasElement(name: ExpandedName): boolean {
    return this.elements.has(keyOf(name));
  }
}

function keyOf({ namespace = '', local }: ExpandedName): string {
  return `${local} ${namespace}`;
}
