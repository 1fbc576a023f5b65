import type { Pointer } from '../libxml/memory';
import { NODE, type Name } from '../libxml/tree';
import type { Report } from '../report';
import { likelyName } from '../wording';
import { expectedIn, type Complaint } from './messages';
import type { Vocabulary } from './vocabulary';

export const isAboutStray = ({ text }: Complaint): boolean =>
  text.startsWith('This element is not expected');

/**
 * After an element that it does not expect, libxml2 skips the rest of the parent. So each such
 * element is reported, then corrected or taken out of libxml2's tree, for another round.
 */
export class Strays {
  /** Parents that have lost a child, whose order can no longer be judged. */
  readonly disturbed = new Set<Pointer>();
  private readonly renamed = new Set<Pointer>();
  private readonly removed: Pointer[] = [];

  constructor(
    private readonly report: Report,
    private readonly vocabulary: Vocabulary,
  ) {}

  explainRoot(node: Pointer): void {
    const names = this.vocabulary.roots;
    this.report.unexpectedElement(node, { names }, likelyName(this.report.tree.name(node), names));
  }

  settle(complaint: Complaint): void {
    const { report, vocabulary } = this;
    const { tree } = report;
    const { node } = complaint;
    const parent = tree.parent(node);
    if (this.renamed.has(node)) {
      this.remove(node, parent);
      return;
    }
    const name = tree.name(node);
    const expected = expectedIn(complaint);
    const isKnown = vocabulary.hasElement(name);
    const listed = isKnown
      ? expected.names.find(({ local }) => local === name.local)
      : likelyName(name, expected.names);
    const meant =
      listed ?? (isKnown ? undefined : likelyName(name, [...vocabulary.elements.values()]));

    // A name that the schema lacks is as wrong wherever else it stands in this parent.
    const siblings = isKnown ? [node] : tree.elements(parent);
    const alike = siblings.slice(siblings.indexOf(node)).filter((one) => this.hasName(one, name));
    for (const stray of alike) {
      const isJudged = !this.disturbed.has(parent);
      if (isJudged || !isKnown) {
        // libxml2's list can lack the very name that was meant, and would then mislead.
        const isListTrue = isJudged && stray === node && meant === listed;
        report.unexpectedElement(stray, isListTrue ? expected : { names: [] }, meant);
      }
    }
    for (const stray of alike) {
      if (meant?.namespace === name.namespace) this.rename(stray, meant.local);
      else this.remove(stray, parent);
    }
  }

  /** What was taken out no longer goes with the document. */
  free(): void {
    for (const node of this.removed) this.report.tree.memory.api._xmlFreeNode(node);
  }

  private hasName(node: Pointer, { local, namespace }: Name): boolean {
    const name = this.report.tree.name(node);
    return name.local === local && name.namespace === namespace;
  }

  private rename(node: Pointer, local: string): void {
    const { memory } = this.report.tree;
    memory.setWord(node, NODE.name, memory.copy(local));
    this.renamed.add(node);
  }

  private remove(node: Pointer, parent: Pointer): void {
    // Places are found by counting siblings, so they must be known before one goes.
    this.report.at(node);
    this.report.tree.memory.api._xmlUnlinkNode(node);
    this.removed.push(node);
    this.disturbed.add(parent);
  }
}
