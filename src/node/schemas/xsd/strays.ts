import type { Pointer } from '../libxml/memory';
import type { Expected, Report } from '../report';
import { likelyName } from '../wording';
import { Gaps } from './gaps';
import { expectedIn, type Complaint } from './messages';
import type { DeclaredNames } from './vocabulary';

export const isAboutStray = ({ text }: Complaint): boolean =>
  text.startsWith('This element is not expected');

/**
 * After an element that it does not expect, libxml2 skips the rest of the parent. So each such
 * element is reported, and libxml2's tree is mended for another round.
 */
export class Strays {
  /** Parents that have lost a child. A gap in them is likely the same fault. */
  readonly disturbed = new Set<Pointer>();
  private readonly gaps: Gaps;
  /** By parent: the stand-ins for what has been reported as missing. */
  private readonly awaited = new Map<Pointer, Pointer[]>();
  private readonly renamed = new Set<Pointer>();
  /** A parent, and the name of a child that a fault which has been reported would put out of place. */
  private readonly excused = new Set<string>();

  constructor(
    private readonly report: Report,
    private readonly vocabulary: DeclaredNames,
  ) {
    this.gaps = new Gaps(report.tree, vocabulary);
  }

  /** Whether the tree holds the elements of the document, and no others. */
  get isWhole(): boolean {
    return this.disturbed.size === 0 && this.gaps.isEmpty;
  }

  isStandIn(node: Pointer): boolean {
    return this.gaps.ownerOf(node) !== undefined;
  }

  explainRoot(node: Pointer): void {
    const names = this.vocabulary.roots;
    this.report.unexpectedElement(node, { names }, likelyName(this.report.tree.name(node), names));
  }

  /** An element on trial that is not among a round's strays lacked only what was put before it. */
  reportGaps(strays: readonly Complaint[]): void {
    const { gaps } = this;
    const refused = new Set(strays.map(({ node }) => gaps.ownerOf(node) ?? node));
    for (const node of [...gaps.trials.keys()]) if (!refused.has(node)) this.reportGap(node);
  }

  /** `mayGoOn` says that another round can follow. */
  settle(complaint: Complaint, mayGoOn: boolean): void {
    const owner = this.gaps.ownerOf(complaint.node);
    if (owner) this.reject(owner, expectedIn(complaint), false);
    else this.settleOne(complaint.node, expectedIn(complaint), mayGoOn);
  }

  /** Ends the trials that no round can decide. */
  giveUp(): void {
    for (const [node, { expected }] of [...this.gaps.trials]) this.reject(node, expected, false);
  }

  private settleOne(node: Pointer, expected: Expected, mayGoOn: boolean): void {
    const { report, vocabulary, gaps } = this;
    const parent = report.tree.parent(node);
    const name = report.tree.name(node);
    // Places are found by counting siblings, so they must be known before one comes or goes.
    report.at(node);
    if (gaps.fillWith(node, this.awaited.get(parent) ?? [])) return;
    if (this.renamed.has(node) || this.excused.delete(`${parent} ${name.local}`)) this.remove(node);
    else if (!vocabulary.hasElement(name)) this.settleUnknown(node, expected);
    else if (!gaps.trials.has(node) && expected.names.some(({ local }) => local === name.local))
      this.reject(node, expected, false);
    else {
      const outcome = gaps.extend(node, expected, mayGoOn);
      if (outcome !== 'tried') this.reject(node, expected, outcome === 'hopeless');
    }
  }

  private reportGap(node: Pointer): void {
    const { report, gaps, awaited } = this;
    const { standIns = [], passedOver = [], missing = [] } = gaps.trials.get(node) ?? {};
    const parent = report.tree.parent(node);
    const names = missing.length > 0 ? missing : standIns.map((one) => report.tree.name(one));
    if (!this.disturbed.has(parent)) report.missingBefore(node, { names });
    awaited.set(parent, [...(awaited.get(parent) ?? []), ...standIns]);
    for (const { local } of passedOver) this.excused.add(`${parent} ${local}`);
    gaps.trials.delete(node);
  }

  /** `isSure` says that nothing which is missing could account for the stray. */
  private reject(node: Pointer, latest: Expected, isSure: boolean): void {
    const { report, gaps } = this;
    const { tree } = report;
    const expected = gaps.trials.get(node)?.expected ?? latest;
    const meant = expected.names.find(({ local }) => local === tree.local(node));
    gaps.withdraw(node);
    if (isSure || !this.disturbed.has(tree.parent(node)))
      report.unexpectedElement(node, expected, meant);
    this.remove(node);
  }

  /** A name that the schema lacks is as wrong wherever else it stands in this parent. */
  private settleUnknown(node: Pointer, expected: Expected): void {
    const { report, vocabulary } = this;
    const { tree } = report;
    const parent = tree.parent(node);
    const name = tree.name(node);
    const listed = likelyName(name, expected.names);
    const meant = listed ?? likelyName(name, [...vocabulary.elements.values()]);
    // libxml2's list can lack the very name that was meant, and would then mislead.
    const isListTrue = !this.disturbed.has(parent) && meant === listed;
    const siblings = tree.elements(parent);
    for (const stray of siblings.slice(siblings.indexOf(node))) {
      if (!tree.hasName(stray, name)) continue;
      report.unexpectedElement(
        stray,
        isListTrue && stray === node ? expected : { names: [] },
        meant,
      );
      if (meant?.namespace !== name.namespace) this.remove(stray);
      else {
        tree.rename(stray, meant.local);
        this.renamed.add(stray);
        this.excused.add(`${parent} ${meant.local}`);
      }
    }
  }

  private remove(node: Pointer): void {
    const { tree } = this.report;
    this.disturbed.add(tree.parent(node));
    tree.detach(node);
  }
}
