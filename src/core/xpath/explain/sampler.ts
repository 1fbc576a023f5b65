// Evaluates the parts of a query on the first nodes that they meet, so that a hint costs little
// beside the query.

import { NodeList, type Nodes, rowOf } from '../model/nodes';
import { type Expression, isPositional, type Step } from '../node-sets/expression';
import { callOf, NOWHERE, relativePath } from '../node-sets/rewrite';
import type { Evaluator } from '../node-sets/evaluator';
import { Search } from '../node-sets/search';
import { simplified } from '../node-sets/simplify';
import { dependenciesOf, partsOf, type Plan } from '../plan/plan';
import type { Frame } from '../run/frame';
import { type Item, NodeItem } from '../values/items';
import { lastStep, type Query, withPredicates } from './query';

/** A part of an expression, with some of the frames that it is evaluated in. */
export interface Site {
  readonly plan: Plan;
  /** The part around it, unless that has another focus. */
  readonly parent: Site | undefined;
  readonly isRepeated: boolean;
  /** Nothing is evaluated until this is called. */
  readonly frames: () => readonly Frame[];
}

/** How many nodes a step takes, and how much work all samples together may do. */
const MAX_SAMPLED = 1000;
const MAX_WORK = 2_000_000;

function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** The step, kept to its first nodes. Positions in its own predicates must go on counting among all. */
function limited(step: Step): Step {
  const limit: Expression = {
    kind: 'comparison',
    type: 'boolean',
    operator: '<=',
    left: callOf('position', 'number'),
    right: { kind: 'literal', type: 'number', value: MAX_SAMPLED, ...NOWHERE },
    ...NOWHERE,
  };
  const { predicates } = step;
  return {
    ...step,
    predicates: predicates.some(isPositional) ? [...predicates, limit] : [limit, ...predicates],
  };
}

export class Sampler {
  private readonly readers = new Map<Plan, (node: number) => number[]>();
  private readonly lastWork: number;

  constructor(readonly query: Query) {
    this.lastWork = query.input.node.model.tree.work + MAX_WORK;
  }

  get isSpent(): boolean {
    return this.query.input.node.model.tree.work > this.lastWork;
  }

  /** Every part but the bodies of functions, outer ones first. */
  sites(): Site[] {
    const { plan, frame } = this.query;
    const sites: Site[] = [{ plan, parent: undefined, isRepeated: false, frames: () => [frame] }];
    for (const site of sites) for (const inner of this.sitesIn(site)) sites.push(inner);
    return sites;
  }

  /** The frames in which a part of a site can have different values. */
  *framesFor(site: Site, part: Plan): Generator<Frame> {
    const { item, slots } = dependenciesOf(part);
    for (const frame of item || slots.size > 0 ? site.frames() : [this.query.frame]) {
      yield frame;
      if (this.isSpent) return;
    }
  }

  /** Some of the first items of a part's value. Under 1.0 the part must be a node-set. */
  items(plan: Plan, frame: Frame): Item[] {
    const { query } = this;
    const { model } = query.input.node;
    const { item } = frame;
    const isHere = item instanceof NodeItem && item.model === model;
    if (!isHere || !(this.readers.has(plan) || query.isNodeSet(plan)))
      return query.firstItems(plan, frame, MAX_SAMPLED);
    const read = this.readers.get(plan) ?? this.reader(query.lower(plan));
    this.readers.set(plan, read);
    return read(item.id).map((id) => new NodeItem(model, id));
  }

  private reader(expression: Expression): (node: number) => number[] {
    const { nodeSets } = this.query;
    const gather = (starts: number[], evaluate: Evaluator<Nodes>): number[] => {
      const found = new NodeList();
      for (const start of starts) {
        const nodes = evaluate(start, 1, 1);
        for (let at = 0; at < nodes.length && found.length < MAX_SAMPLED; at++)
          found.push(nodes.at(at));
        nodeSets.model.tree.spend(1);
        if (found.length === MAX_SAMPLED || this.isSpent) break;
      }
      const ordered = nodeSets.model.tree.order.normalize(found);
      return Array.from({ length: ordered.length }, (_, at) => ordered.at(at));
    };
    if (expression.kind !== 'path') {
      const evaluate = nodeSets.nodes(expression);
      return (node) => gather([node], evaluate);
    }
    const input = this.reader(expression.input);
    const steps = simplified(expression.steps).flatMap((step) => this.stagesOf(step));
    return (node) => steps.reduce(gather, input(node));
  }

  /** A search of a large subtree is left as soon as it has found enough. Its predicates come after. */
  private stagesOf(step: Step): Evaluator<Nodes>[] {
    const { nodeSets } = this.query;
    const stageOf = (one: Step): Evaluator<Nodes> => nodeSets.nodes(relativePath([limited(one)]));
    if (!step.axis.startsWith('descendant') || step.predicates.some(isPositional))
      return [stageOf(step)];
    const bare = { ...step, predicates: [] };
    const whole = stageOf(bare);
    const first = (node: number): Nodes => {
      const rows = nodeSets.model.tree.index.subtreeEnd(rowOf(node)) - rowOf(node);
      const search = rows > MAX_SAMPLED ? Search.of(nodeSets, node, [bare]) : undefined;
      if (!search) return whole(node, 1, 1);
      const found = new NodeList();
      while (!search.isDone && found.length < MAX_SAMPLED && !this.isSpent)
        found.append(search.next());
      return found;
    };
    return step.predicates.length === 0 ? [first] : [first, stageOf({ ...step, axis: 'self' })];
  }

  private sitesIn(site: Site): Site[] {
    const { plan } = site;
    const same = (part: Plan): Site => ({ ...site, plan: part, parent: site });
    const looped = (part: Plan, input: Plan, enter: (frame: Frame, item: Item) => void): Site => ({
      plan: part,
      parent: undefined,
      isRepeated: true,
      frames: once(() => {
        const frames: Frame[] = [];
        for (const outer of site.frames()) {
          if (frames.length >= MAX_SAMPLED || this.isSpent) break;
          for (const item of this.items(input, outer)) {
            const frame = outer.copy();
            enter(frame, item);
            frames.push(frame);
          }
        }
        return frames;
      }),
    });
    const focused = (part: Plan, input: Plan): Site =>
      looped(part, input, (frame, item) => frame.moveTo(item, 1, 1));

    const step = lastStep(plan);
    if (step) {
      const predicates = step.predicates.map((one, at) => focused(one, withPredicates(plan, at)));
      return plan.kind === 'path' ? [same(plan.left), ...predicates] : predicates;
    }
    switch (plan.kind) {
      case 'path':
      case 'each':
        return [same(plan.left), focused(plan.right, plan.left)];
      case 'filter':
        return [same(plan.input), focused(plan.predicate, plan.input)];
      case 'for':
      case 'some':
      case 'every': {
        const bind = (frame: Frame, item: Item): void => {
          frame.slots[plan.variable.slot] = [item];
        };
        return [same(plan.input), looped(plan.body, plan.input, bind)];
      }
      case 'let': {
        const frames = once(() =>
          site.frames().map((outer) => {
            const frame = outer.copy();
            frame.slots[plan.variable.slot] = this.isSpent ? [] : this.items(plan.input, outer);
            return frame;
          }),
        );
        return [same(plan.input), { ...same(plan.body), frames }];
      }
      case 'function':
        return [];
      default:
        return partsOf(plan).map(({ part }) => same(part));
    }
  }
}
