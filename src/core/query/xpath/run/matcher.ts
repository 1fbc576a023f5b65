import { nearestName } from '../../../diagnostics/nearest-name';
import { localNameOf, prefixOf } from '../../../parse/namespace-scope';
import type { NodeIndex, NodeKind } from '../../../tree/node-index';
import { XPathError } from '../error';
import type { Model } from '../model/model';
import { attributeOf, isRow, isText, nodeOf, rowOf } from '../model/nodes';
import type { Axis, NameTest, NodeTest } from '../syntax/expression';

export interface NameRules {
  /** Prefixes for the expression, which override the document's. '' is for unprefixed elements. */
  readonly namespaces?: Readonly<Record<string, string>>;
  /**
   * Match names by namespace alone, as the specification does: an unprefixed name has none, and
   * a prefix keeps the meaning that the document first gives it.
   */
  readonly strict?: boolean;
}

const UNKNOWN = 0;
const NO = 1;
const YES = 2;
const BY_NAMESPACE = 3;

const ROW_KINDS: Partial<Record<NodeTest['kind'], NodeKind>> = {
  name: 'element',
  comment: 'comment',
  'processing-instruction': 'processingInstruction',
};

/** A step's node test. A name is judged once, and from then on by its number. */
export class Matcher {
  readonly takesText: boolean;
  private readonly takesAll: boolean;
  private readonly index: NodeIndex;
  private readonly rowKind: NodeKind | undefined;
  private readonly rowVerdicts: Uint8Array;
  private readonly attributeVerdicts: number[] = [];
  /** The namespace that names must have; undefined where the written prefix is enough. */
  private readonly uri: string | undefined;

  constructor(
    private readonly model: Model,
    private readonly test: NodeTest,
    private readonly axis: Axis,
    rules: NameRules,
  ) {
    this.index = model.tree.index;
    this.takesAll = test.kind === 'node';
    this.takesText = this.takesAll || test.kind === 'text';
    this.rowKind = ROW_KINDS[test.kind];
    this.rowVerdicts = new Uint8Array(this.index.names.length);
    this.uri = test.kind === 'name' ? this.boundUri(test, rules) : undefined;
  }

  /** For an axis whose principal kind of node is the element. */
  node(node: number): boolean {
    if (isRow(node)) return this.row(rowOf(node));
    return isText(node) ? this.takesText : this.takesAll;
  }

  row(row: number): boolean {
    const { index } = this;
    const nameId = index.nameId(row);
    const verdict = this.rowVerdicts[nameId] || this.judgeRowName(nameId);
    if (verdict === NO) return false;
    const kind = index.kind(row);
    if (this.takesAll) return kind !== 'doctype' && kind !== 'declaration';
    return kind === this.rowKind && (verdict === YES || this.isInNamespace(nodeOf(row)));
  }

  /** It may leave another tag in the tag reader. */
  attribute(row: number, slot: number, nameId: number): boolean {
    const verdicts = this.attributeVerdicts;
    const { tags } = this.model.tree;
    while (verdicts.length <= nameId) verdicts.push(UNKNOWN);
    verdicts[nameId] ||=
      tags.declared[nameId] !== undefined || (!this.takesAll && this.test.kind !== 'name')
        ? NO
        : this.judge(tags.names.names[nameId]);
    const verdict = verdicts[nameId];
    return verdict === YES || (verdict !== NO && this.isInNamespace(attributeOf(row, slot)));
  }

  namespace(prefix: string): boolean {
    const { test } = this;
    if (test.kind !== 'name') return this.takesAll;
    return ['', '*'].includes(test.prefix) && (test.local === '*' || test.local === prefix);
  }

  private judgeRowName(nameId: number): number {
    return (this.rowVerdicts[nameId] = this.judge(this.index.names[nameId]));
  }

  private judge(name: string): number {
    const { test } = this;
    if (test.kind !== 'name') return test.target === undefined || test.target === name ? YES : NO;
    if (test.local !== '*' && test.local !== localNameOf(name)) return NO;
    if (test.prefix === '*') return YES;
    if (name.startsWith(':')) return NO;
    const isAsWritten = prefixOf(name) === test.prefix;
    if (this.axis === 'attribute' && test.prefix === '') return isAsWritten ? YES : NO;
    if (this.uri === '' && name.includes(':')) return NO;
    return isAsWritten && this.uri === undefined ? YES : BY_NAMESPACE;
  }

  private isInNamespace(node: number): boolean {
    const { names } = this.model;
    const { prefix } = this.test as NameTest;
    const wanted =
      this.uri ??
      names.uriAt(rowOf(node), prefix) ??
      (prefix === '' ? undefined : names.firstDeclaration(prefix));
    return names.namespaceUri(node) === wanted;
  }

  private boundUri(test: NameTest, { namespaces = {}, strict }: NameRules): string | undefined {
    const { prefix } = test;
    const { names, tree } = this.model;
    if (prefix === '*') return undefined;
    if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
    if (prefix === '') return strict ? '' : undefined;
    const isWritten = (list: readonly string[]): boolean =>
      !strict && list.some((name) => prefixOf(name) === prefix);
    // With no element at all, it is the file that is at fault and not the expression.
    if (isWritten(tree.index.names) || tree.index.elementCount === 0) return undefined;
    const declared = names.firstDeclaration(prefix);
    if (declared !== undefined) return strict ? declared : undefined;
    // The search for a declaration has read every attribute's name.
    if (prefix !== 'xmlns' && isWritten(tree.tags.names.names)) return undefined;

    const near = nearestName(prefix, [...Object.keys(namespaces), ...names.declaredPrefixes()]);
    const help =
      prefix === 'xmlns'
        ? `declarations are on the namespace axis: write namespace::${test.local}`
        : near
          ? `did you mean ${near}:${test.local}?`
          : `write *:${test.local} to match the name in any namespace`;
    const place = { from: test.from, to: test.from + prefix.length };
    throw new XPathError(`the document does not declare the prefix "${prefix}"`, place, help);
  }
}
