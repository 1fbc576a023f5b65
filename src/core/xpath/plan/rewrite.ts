// Puts a 3.1 plan in a form that gives the same value and costs less.

import type { Extent } from '../error';
import { isBare } from '../node-sets/rewrite';
import { conditionsOfLoop, conjuncts, equalitiesIn } from './equalities';
import { lowerStep, meansTheSame } from './lower';
import {
  dependenciesOf,
  isPositional,
  mapParts,
  type Of,
  partsOf,
  type Plan,
  type Variable,
} from './plan';

/** `comparesCodePoints` says that strings are equal only where their bytes are, which most rewrites rest on. */
export function rewrite(plan: Plan, comparesCodePoints: boolean): Plan {
  return markInvariants(new Rewriter(comparesCodePoints).rewrite(plan), undefined);
}

const extentOf = ({ from, to }: Extent): Extent => ({ from, to });

/** `[a and b]` as `[a][b]`, so that each can take its own quickest way. */
function separated(predicate: Plan): Plan[] {
  const parts = conjuncts(predicate);
  return parts.some(isPositional) ? [predicate] : parts;
}

/** The predicates before the first that counts positions. These can be tested in any order. */
function beforePositions(predicates: readonly Plan[]): readonly Plan[] {
  const first = predicates.findIndex(isPositional);
  return first < 0 ? predicates : predicates.slice(0, first);
}

/** Adds a step that has no predicates left for this evaluator. */
function withStep(input: Plan, step: Of<'step'>, extent: Extent): Plan {
  const before = input.kind === 'steps' ? input : { input, steps: [] };
  return {
    kind: 'steps',
    input: before.input,
    steps: [...before.steps, lowerStep(step)],
    ...extent,
  };
}

function endsInDoubleSlash(plan: Plan): boolean {
  const last = plan.kind === 'steps' ? plan.steps.at(-1) : undefined;
  return last !== undefined && isBare(last, 'descendant-or-self');
}

class Rewriter {
  constructor(private readonly comparesCodePoints: boolean) {}

  rewrite(plan: Plan): Plan {
    if (plan.kind === 'step') return this.step({ kind: 'context', ...extentOf(plan) }, plan, plan);
    if (plan.kind === 'path' && plan.right.kind === 'step')
      return this.step(this.rewrite(plan.left), plan.right, plan);
    if (plan.kind === 'filter') {
      const predicates: Plan[] = [];
      let input: Plan = plan;
      for (; input.kind === 'filter'; input = input.input)
        predicates.unshift(...separated(input.predicate));
      return this.filtered(
        this.rewrite(input),
        predicates.map((one) => this.rewrite(one)),
        plan,
      );
    }
    const changed = mapParts(plan, (part) => this.rewrite(part));
    if (changed.kind !== 'for' && changed.kind !== 'some' && changed.kind !== 'every')
      return changed;
    return {
      ...changed,
      input: this.joined(changed.input, conditionsOfLoop(changed), changed.variable),
    };
  }

  /** The evaluator of node-sets takes the step, and as many of its predicates as it can. */
  private step(input: Plan, step: Of<'step'>, whole: Extent): Plan {
    const extent = extentOf(whole);
    const predicates = step.predicates.flatMap(separated);
    const firstOther = predicates.findIndex(
      (one) => !this.comparesCodePoints || !meansTheSame(one),
    );
    const count = firstOther < 0 ? predicates.length : firstOther;
    const lowered = { ...step, predicates: predicates.slice(0, count) };
    const others = predicates.slice(count).map((one) => this.rewrite(one));
    const leading = beforePositions(others);
    const found = withStep(input, lowered, extent);
    if (leading.length === others.length) return this.filtered(found, others, extent);

    // Positions count among what the axis gives for each context node, and on some axes backwards.
    const isReverse = /^(ancestor|preceding)/.test(step.axis);
    const turned = (nodes: Plan): Plan =>
      isReverse ? { kind: 'reverse', input: nodes, ...extent } : nodes;
    const axis = withStep({ kind: 'context', ...extent }, lowered, extent);
    const right = turned(this.filtered(turned(axis), others, extent));
    if (input.kind === 'context') return right;

    // Only the parents of a child that may pass need be visited, and an index may know those.
    const candidates = this.joined(found, leading);
    if (step.axis !== 'child' || (candidates === found && !endsInDoubleSlash(input)))
      return { kind: 'path', left: input, right, ...extent };
    const toParent = { ...step, axis: 'parent', test: { kind: 'node' }, predicates: [] } as const;
    return { kind: 'path', left: withStep(candidates, toParent, extent), right, ...extent };
  }

  /** A join stands before the first predicate with a variable, where the items are still the same each time. */
  private filtered(input: Plan, predicates: readonly Plan[], extent: Extent): Plan {
    const firstVarying = predicates.findIndex((one) => dependenciesOf(one).slots.size > 0);
    return predicates.reduce<Plan>(
      (items, predicate, at) => ({
        kind: 'filter',
        input:
          at === firstVarying ? this.joined(items, beforePositions(predicates.slice(at))) : items,
        predicate,
        ...extentOf(extent),
      }),
      input,
    );
  }

  /** Narrows the input to the items for which the conditions may hold, where an index can tell. */
  private joined(input: Plan, conditions: readonly Plan[], variable?: Variable): Plan {
    const equalities = conditions.flatMap((condition) => equalitiesIn(condition, variable));
    return equalities.length > 0 && this.comparesCodePoints
      ? { kind: 'join', input, equalities, variable, ...extentOf(input) }
      : input;
  }
}

/** What changes from one turn of the innermost loop to the next. */
interface Loop {
  readonly movesFocus: boolean;
  readonly slots: ReadonlySet<number>;
}

const LOOPS = new Set<Plan['kind']>([
  'steps',
  'path',
  'each',
  'filter',
  'for',
  'some',
  'every',
  'union',
  'intersect',
  'except',
  'map',
  'arrayOf',
  'lookup',
]);

/** Whether it may go through many items, so that remembering its value can pay. */
function isCostly(plan: Plan): boolean {
  if (plan.kind === 'function') return false;
  const takesSequence =
    plan.kind === 'call' && plan.definition.parameters.some(({ type }) => type.occurs === '*');
  return LOOPS.has(plan.kind) || takesSequence || partsOf(plan).some(({ part }) => isCostly(part));
}

/** Marks the largest parts of each loop's body that are the same on every turn. */
function markInvariants(plan: Plan, loop: Loop | undefined): Plan {
  const { item, position, size, slots } = dependenciesOf(plan);
  const varies =
    position ||
    size ||
    (item && loop?.movesFocus) ||
    [...slots].some((slot) => loop?.slots.has(slot));
  const isInvariant = loop !== undefined && !varies && isCostly(plan);
  const outer = isInvariant ? undefined : loop;
  const input = mapParts(plan, (part, { isRepeated, hasOwnFocus = false, variables = [] }) => {
    const own = variables.map(({ slot }) => slot);
    if (isRepeated) return markInvariants(part, { movesFocus: hasOwnFocus, slots: new Set(own) });
    return markInvariants(part, outer && { ...outer, slots: new Set([...outer.slots, ...own]) });
  });
  // An index is kept for as long as its input is the same, also where the loop around it is far out.
  if (
    input.kind === 'join' &&
    input.input.kind !== 'invariant' &&
    input.input.kind !== 'variable' &&
    isCostly(input.input)
  ) {
    const { position: usesPosition, size: usesSize } = dependenciesOf(input.input);
    if (!usesPosition && !usesSize)
      return { ...input, input: { kind: 'invariant', input: input.input, ...extentOf(input) } };
  }
  return isInvariant ? { kind: 'invariant', input, ...extentOf(plan) } : input;
}
