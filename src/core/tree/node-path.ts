import { lastAtMost } from '../collections/search';
import type { TreeNode } from './child-list';
import type { NodeIndex } from './node-index';

const STRIDE = 1024;
const MAX_COUNTERS = 64;
/** How many later siblings are searched for a namesake, to tell whether "[1]" is needed. */
const MAX_UNIQUENESS_STEPS = 10_000;

/** Counts the children of one parent that pass a test, and remembers how far it has come. */
class SiblingCounter {
  private readonly stopRows: number[];
  private readonly stopCounts = [0];

  constructor(
    private readonly index: NodeIndex,
    parent: number,
    private readonly passes: (row: number) => boolean,
  ) {
    this.stopRows = [parent + 1];
  }

  countBefore(target: number): number {
    const { index, stopRows, stopCounts } = this;
    const stop = lastAtMost(stopRows.length, (at) => stopRows[at], target);
    const isNewGround = stop === stopRows.length - 1;
    let count = stopCounts[stop];
    let steps = 0;
    for (let row = stopRows[stop]; row < target; row = index.subtreeEnd(row)) {
      if (isNewGround && ++steps % STRIDE === 0) {
        stopRows.push(row);
        stopCounts.push(count);
      }
      if (this.passes(row)) count++;
    }
    return count;
  }
}

/** Writes the XPath of a node. */
export class NodePaths {
  private readonly counters = new Map<string, SiblingCounter>();

  constructor(
    private readonly index: NodeIndex,
    private readonly contentStart: (row: number) => number,
  ) {}

  of(node: TreeNode): string {
    const { index } = this;
    const steps = node.part === 'node' ? [] : [this.textStep(node)];
    let row = node.part === 'textBefore' ? index.parent(node.row) : node.row;
    if (index.kind(row) === 'doctype' || index.kind(row) === 'declaration') return '/';
    for (; row > 0; row = index.parent(row)) steps.push(this.step(row));
    return `/${steps.reverse().join('/')}`;
  }

  private step(row: number): string {
    const { index } = this;
    const parent = index.parent(row);
    const kind = index.kind(row);
    const nameId = index.nameId(row);
    const name = index.name(row);
    const test =
      kind === 'element'
        ? name
        : kind === 'comment'
          ? 'comment()'
          : `processing-instruction('${name}')`;
    const isAlike = (other: number): boolean =>
      index.nameId(other) === nameId && index.kind(other) === kind;
    const before = this.counter(parent, test, isAlike).countBefore(row);
    return before === 0 && this.isLast(row, parent, isAlike) ? test : `${test}[${before + 1}]`;
  }

  private isLast(row: number, parent: number, isAlike: (row: number) => boolean): boolean {
    const { index } = this;
    const end = index.subtreeEnd(parent);
    let next = index.subtreeEnd(row);
    for (let steps = 0; next < end && steps < MAX_UNIQUENESS_STEPS && !isAlike(next); steps++)
      next = index.subtreeEnd(next);
    return next >= end && (parent === 0 || !index.isOpen(parent));
  }

  /** XPath counts every run of text, blank ones too. */
  private textStep({ row, part }: TreeNode): string {
    const { index } = this;
    const parent = part === 'textBefore' ? index.parent(row) : row;
    const end = index.subtreeEnd(parent);
    if (end === parent + 1 || row === parent + 1)
      return end === parent + 1 ? 'text()' : 'text()[1]';
    const target = part === 'textBefore' ? row : end;
    const hasTextAfter = (child: number): boolean => {
      const next = index.subtreeEnd(child);
      return next >= index.subtreeEnd(parent) || index.start(next) > index.end(child);
    };
    const first = this.contentStart(parent) < index.start(parent + 1) ? 1 : 0;
    return `text()[${first + this.counter(parent, 'text()', hasTextAfter).countBefore(target)}]`;
  }

  private counter(parent: number, test: string, passes: (row: number) => boolean): SiblingCounter {
    const key = `${parent} ${test}`;
    const counter = this.counters.get(key) ?? new SiblingCounter(this.index, parent, passes);
    // Setting it anew keeps the map in order of use, so the oldest is the one to drop.
    this.counters.delete(key);
    this.counters.set(key, counter);
    for (const oldest of this.counters.keys()) {
      if (this.counters.size <= MAX_COUNTERS) break;
      this.counters.delete(oldest);
    }
    return counter;
  }
}
