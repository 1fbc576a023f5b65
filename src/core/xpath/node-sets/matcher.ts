import { nearestName } from '../../diagnostics/nearest-name';
import { localNameOf, prefixOf } from '../../content/names';
import { NODE_KINDS, type NodeKind } from '../../index/node-index';
import { RowCursor } from '../../index/row-cursor';
import { XPathError } from '../error';
import type { Model } from '../model/model';
import { attributeOf, isRow, isText, type NodeList, nodeOf, rowOf } from '../model/nodes';
import { AXES, type Axis, type NameTest, type NodeTest } from './expression';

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

const ROW_KINDS: Record<NodeTest['kind'], readonly NodeKind[]> = {
  name: ['element'],
  text: [],
  comment: ['comment'],
  'processing-instruction': ['processingInstruction'],
  node: ['document', 'element', 'comment', 'processingInstruction'],
};

/** A step's node test. A name is judged once, and from then on by its number. */
export class Matcher {
  readonly takesText: boolean;
  private readonly takesAll: boolean;
  private readonly cursor: RowCursor;
  /** A bit for each kind of row that can pass. */
  private readonly rowKinds: number;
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
    const { index } = model.tree;
    this.cursor = new RowCursor(index);
    this.takesAll = test.kind === 'node';
    this.takesText = this.takesAll || test.kind === 'text';
    this.rowKinds = ROW_KINDS[test.kind].reduce(
      (bits, kind) => bits | (1 << NODE_KINDS.indexOf(kind)),
      0,
    );
    this.rowVerdicts = new Uint8Array(index.names.length);
    this.uri = test.kind === 'name' ? this.boundUri(test, rules) : undefined;
  }

  /** For an axis whose principal kind of node is the element. */
  node(node: number): boolean {
    if (isRow(node)) return this.row(rowOf(node));
    return isText(node) ? this.takesText : this.takesAll;
  }

  row(row: number): boolean {
    const { nameId, kindNumber } = this.cursor.moveTo(row);
    const verdict = this.rowVerdicts[nameId] || this.judgeRowName(nameId);
    if (verdict === NO || (this.rowKinds & (1 << kindNumber)) === 0) return false;
    return verdict === YES || this.isInNamespace(nodeOf(row));
  }

  /** Adds the rows from `first` up to `end` that pass. */
  collectRows(first: number, end: number, out: NodeList): void {
    for (let row = first; row < end; row++) {
      row = this.cursor.skipNames(this.rowVerdicts, NO, row, end);
      if (row < end && this.row(row)) out.push(nodeOf(row));
    }
  }

  /** The row's tag must be in the tag reader, and is left there. */
  attribute(row: number, slot: number, nameId: number): boolean {
    const verdict = this.attributeVerdicts[nameId] || this.judgeAttributeName(nameId);
    if (verdict !== BY_NAMESPACE) return verdict === YES;
    const passes = this.isInNamespace(attributeOf(row, slot));
    this.model.tree.tags.read(row);
    return passes;
  }

  namespace(prefix: string): boolean {
    const { test } = this;
    if (test.kind !== 'name') return this.takesAll;
    return ['', '*'].includes(test.prefix) && (test.local === '*' || test.local === prefix);
  }

  private judgeRowName(nameId: number): number {
    return (this.rowVerdicts[nameId] = this.judge(this.model.tree.index.names[nameId]));
  }

  private judgeAttributeName(nameId: number): number {
    const verdicts = this.attributeVerdicts;
    const { declares, text } = this.model.tree.tags.names.all[nameId];
    while (verdicts.length <= nameId) verdicts.push(UNKNOWN);
    const canPass = declares === undefined && (this.takesAll || this.test.kind === 'name');
    return (verdicts[nameId] = canPass ? this.judge(text) : NO);
  }

  private judge(name: string): number {
    const { test } = this;
    if (test.kind !== 'name') return test.target === undefined || test.target === name ? YES : NO;
    if (test.local !== '*' && test.local !== localNameOf(name)) return NO;
    if (test.prefix === '*') return YES;
    if (name.startsWith(':')) return NO;
    const isAsWritten = prefixOf(name) === test.prefix;
    if (this.axis === 'attribute' && test.prefix === '' && !test.uri) return isAsWritten ? YES : NO;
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
    if (prefix === '*' || test.uri !== undefined) return test.uri;
    if (Object.hasOwn(namespaces, prefix)) return namespaces[prefix];
    if (prefix === '') return strict ? '' : undefined;
    const isWritten = (list: readonly string[]): boolean =>
      !strict && list.some((name) => prefixOf(name) === prefix);
    // With no element at all, it is the file that is at fault and not the expression.
    if (isWritten(tree.index.names) || tree.index.elementCount === 0) return undefined;
    const declared = names.firstDeclaration(prefix);
    if (declared !== undefined) return strict ? declared : undefined;
    // The search for a declaration has read every attribute's name.
    if (prefix !== 'xmlns' && isWritten(tree.tags.names.all.map(({ text }) => text)))
      return undefined;

    const near = nearestName(prefix, [...Object.keys(namespaces), ...names.declaredPrefixes()]);
    const help =
      prefix === 'xmlns'
        ? `declarations are on the namespace axis: write namespace::${test.local}`
        : AXES.some((axis) => axis === prefix)
          ? `an axis ends with two colons: write ${prefix}::${test.local}`
          : near
            ? `did you mean ${near}:${test.local}?`
            : `write *:${test.local} to match the name in any namespace`;
    const place = { from: test.from, to: test.from + prefix.length };
    throw new XPathError(
      `the document does not declare the prefix "${prefix}"`,
      place,
      help,
      'XPST0081',
    );
  }
}
