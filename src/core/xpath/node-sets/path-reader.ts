// A path inside a predicate, which is followed once for each context node.
import { NodeList } from '../model/nodes';
import type { Tree } from '../model/tree';
import { isPositional, type Step } from './expression';
import { type AxisReader, byEnding } from './axes';
import { rememberCostly } from './costly';
import type { Compiler, Need } from './evaluator';
import { FEW } from './list-index';
import { indexedPath } from './path-index';
import { goesUp, staysApart } from './rewrite';
import { appendRun, type Run, Slice } from './slice';
import { StepRunner } from './step';

/** The finds from up to this many nodes are put side by side, where they need not be merged. */
const MAX_JOINED = 64;

/** The same nodes, in runs that outlast the next call of whatever gave the slice. */
function lastingRuns(tree: Tree, slice: Slice, copies: NodeList): Run[] {
  return slice.runs().map((run) => {
    if (run.list.isKept) return run;
    const from = copies.length;
    appendRun(copies, run);
    tree.spend(copies.length - from);
    return { list: copies, from, to: copies.length };
  });
}

/** Whether each run starts after the one before has ended. None is empty. */
function areInOrder({ order }: Tree, runs: readonly Run[]): boolean {
  return runs
    .slice(1)
    .every(({ list, from }, at) =>
      order.precedes(runs[at].list.at(runs[at].to - 1), list.at(from)),
    );
}

/** Whether steps find different nodes from each of those that the step before them gave. */
function findApart(before: Step | undefined, [next, ...rest]: readonly Step[]): boolean {
  // No two ancestors of a node have the same parent.
  const areAncestorsSiblings =
    before !== undefined && goesUp(before) && next.axis.endsWith('sibling');
  return (areAncestorsSiblings || staysApart(next)) && rest.every(staysApart);
}

/** Takes some steps from nodes in document order. The slice is good until the next call. */
type Follower = (nodes: Slice) => Slice;

export class PathReader {
  private readonly tree: Tree;
  private readonly runners: readonly StepRunner[];
  /** How often the runners have been given many nodes, which spoils what they gave before. */
  private batches = 0;

  constructor(
    compiler: Compiler,
    private readonly steps: readonly Step[],
    private readonly need: Need,
  ) {
    this.tree = compiler.model.tree;
    this.runners = steps.map((step) => new StepRunner(compiler, step));
  }

  /** Takes the steps, from the one at `first` on, from a single node. */
  fromOne(first = 0): AxisReader {
    const runner = this.runners[first];
    if (first === this.steps.length - 1) {
      const unbroken = this.holeCloser(this.steps[first]);
      return (node) => unbroken(runner.from(node));
    }
    const follow = this.fromMany(first + 1);
    return (node) => follow(runner.from(node));
  }

  /** The same from many: by runs where that meets the need, and else a step at a time. */
  fromMany(first = 0): Follower {
    const { tree, need, steps } = this;
    const before = first > 0 ? steps[first - 1] : undefined;
    const read = this.fromOne(first);
    const follow = !before || goesUp(before) ? this.remembering(read) : read;
    const unbroken = this.holeCloser(before);
    const lookUp = indexedPath(tree, follow, need);
    const canJoin =
      need === 'any' || (need === 'distinct' && findApart(before, steps.slice(first)));
    // A few nodes have few attributes, but can have any number of children.
    const joinsFew = canJoin && steps[first].axis !== 'attribute';
    const [result, copies] = [new Slice(), new NodeList()];

    const byRuns = (runs: readonly Run[]): Slice | undefined => {
      if (runs.length > 1 && need === 'distinct' && !canJoin) return undefined;
      const found: Run[] = [];
      tree.spend(runs.length);
      copies.clear();
      for (const run of runs) {
        const known = lookUp(run);
        if (!known && (run.to - run.from > MAX_JOINED || (runs.length === 1 && !canJoin)))
          return undefined;
        if (known && known.from < known.to) found.push(known);
        for (let at = run.from; !known && at < run.to; at++)
          for (const part of lastingRuns(tree, follow(run.list.at(at)), copies)) found.push(part);
      }
      return canJoin || areInOrder(tree, found) ? result.setRuns(found) : undefined;
    };

    return (nodes) => {
      if (nodes.length <= 1) return nodes.length === 0 ? nodes : follow(nodes.at(0));
      const found = nodes.length > FEW || joinsFew ? byRuns(unbroken(nodes).runs()) : undefined;
      return found ?? this.stepByStep(nodes, first);
    };
  }

  /** Many context nodes can lead to the same one, and from there on a path gives the same nodes. */
  private remembering(read: AxisReader): AxisReader {
    const { tree } = this;
    let batches = 0;
    const compute = (node: number): Slice => {
      const found = read(node);
      ({ batches } = this);
      return found;
    };
    const keep = (slice: Slice): Slice =>
      new Slice().setRuns(lastingRuns(tree, slice, new NodeList().keep()));
    return rememberCostly(tree, compute, keep, () => batches === this.batches);
  }

  private stepByStep(contexts: Slice, first: number): Slice {
    this.batches++;
    let nodes = contexts;
    for (let at = first; at < this.runners.length && nodes.length > 0; at++)
      nodes = this.runners[at].fromAll(nodes);
    return nodes;
  }

  private holeCloser(step: Step | undefined): Follower {
    const isAllBefore = step?.axis === 'preceding' && !step.predicates.some(isPositional);
    return isAllBefore && this.need !== 'ordered' ? byEnding(this.tree) : (nodes) => nodes;
  }
}
