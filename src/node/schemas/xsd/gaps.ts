import type { Pointer } from '../libxml/memory';
import type { ExpandedName, LibxmlTree } from '../libxml/tree';
import type { Expected } from '../report';
import { ANY } from '../wording';
import type { DeclaredNames } from './vocabulary';

const MAX_STAND_INS = 6;

export interface Trial {
  /** What libxml2 expected before anything was put in. */
  readonly expected: Expected;
  readonly standIns: Pointer[];
  /** All that could have stood in the gap. */
  readonly passedOver: ExpandedName[];
  /** What is missing first, should the trial succeed. */
  missing: readonly ExpandedName[];
}

/**
 * libxml2 does not say whether an element is out of place, or only lacks something before it. Empty
 * stand-ins for what it expected tell the two apart: with them, it accepts the element or not.
 */
export class Gaps {
  /** By the element that is on trial. */
  readonly trials = new Map<Pointer, Trial>();
  /** Each stand-in, with the element that it was put in for. */
  private readonly owners = new Map<Pointer, Pointer>();

  constructor(
    private readonly tree: LibxmlTree,
    private readonly vocabulary: DeclaredNames,
  ) {}

  get isEmpty(): boolean {
    return this.owners.size === 0;
  }

  ownerOf(standIn: Pointer): Pointer | undefined {
    return this.owners.get(standIn);
  }

  /** Puts one more stand-in before `node`. It is `hopeless` if none is left to try. */
  extend(node: Pointer, expected: Expected, mayGoOn: boolean): 'tried' | 'hopeless' | 'unknown' {
    const { tree, vocabulary } = this;
    const trial = this.trials.get(node) ?? { expected, standIns: [], passedOver: [], missing: [] };
    const isTried = (name: ExpandedName): boolean =>
      trial.standIns.some((one) => tree.hasName(one, name));
    const names = expected.names.filter((name) => name.local !== ANY && !isTried(name));
    const before = tree.elementBefore(node);
    // Optional elements, and more of the one before, are listed too, ahead of what is required.
    const needed = names.filter(
      (name) => vocabulary.mayBeRequired(name) && !(before && tree.hasName(before, name)),
    );
    const next = needed.at(-1) ?? names.at(-1);
    if (!next) return 'hopeless';
    if (!mayGoOn || trial.standIns.length === MAX_STAND_INS) return 'unknown';
    const standIn = tree.insertBefore(node, next);
    trial.standIns.push(standIn);
    trial.passedOver.push(...names);
    if (trial.missing.length === 0) trial.missing = needed;
    this.owners.set(standIn, node);
    this.trials.set(node, trial);
    return 'tried';
  }

  /** Takes the stand-ins of a failed trial out again. */
  withdraw(node: Pointer): void {
    for (const standIn of this.trials.get(node)?.standIns ?? []) this.discard(standIn);
    this.trials.delete(node);
  }

  /** Moves an element that comes too late to where it was missed, if it was. */
  fillWith(node: Pointer, standIns: readonly Pointer[]): boolean {
    const { tree } = this;
    const name = tree.name(node);
    const standIn = standIns.find((one) => this.owners.has(one) && tree.hasName(one, name));
    if (!standIn) return false;
    tree.moveBefore(standIn, node);
    this.discard(standIn);
    return true;
  }

  private discard(standIn: Pointer): void {
    this.owners.delete(standIn);
    this.tree.detach(standIn);
  }
}
