// Puts a 3.1 plan in a form that gives the same value and costs less.

import type { Extent } from '../error';
import { lowerStep, meansTheSame } from './lower';
import {
  dependenciesOf,
  isPositional,
  mapParts,
  type Of,
  partsOf,
  type Plan,
  usesFocus,
  type Variable,
} from './plan';

/** `comparesCodePoints` says that strings are equal only where their bytes are, which most rewrites rest on. */
export function rewrite(plan: Plan, comparesCodePoints: boolean): Plan {
  return markInvariants(new Rewriter(comparesCodePoints).rewrite(plan), undefined);
}

const extentOf = ({ from, to }: Extent): Extent => ({ from, to });

/** The conditions that must all hold. */
function conjuncts(condition: Plan): Plan[] {
  return condition.kind === 'and'
    ? [condition.left, condition.right].flatMap(conjuncts)
    : [condition];
}

/** `[a and b]` as `[a][b]`, so that each can take its own quickest way. */
function separated(predicate: Plan): Plan[] {
  const parts = conjuncts(predicate);
  return parts.some(isPositional) ? [predicate] : parts;
}

class Rewriter {
  constructor(private readonly comparesCodePoints: boolean) {}

  rewrite(plan: Plan): Plan {
    if (plan.kind === 'step') return this.step({ kind: 'context', ...extentOf(plan) }, plan, plan);
    if (plan.kind === 'path' && plan.right.kind === 'step')
      return this.step(this.rewrite(plan.left), plan.right, plan);
    const changed = mapParts(plan, (part) => this.rewrite(part));
    if (changed.kind === 'filter')
      return this.filtered(changed.input, separated(changed.predicate), changed);
    if (changed.kind !== 'for' && changed.kind !== 'some') return changed;

    // A loop that does nothing unless two values are equal need only visit the items for which they are.
    const { input, body, variable } = changed;
    const isGuarded =
      body.kind === 'if' && body.otherwise.kind === 'sequence' && body.otherwise.items.length === 0;
    const condition = changed.kind === 'some' ? body : isGuarded ? body.condition : undefined;
    const joins = condition
      ? conjuncts(condition).flatMap((one) => this.join(input, one, variable) ?? [])
      : [];
    return { ...changed, input: joins.at(0) ?? input };
  }

  /** The evaluator of node-sets takes the step, and as many of its predicates as it can. */
  private step(input: Plan, step: Of<'step'>, whole: Extent): Plan {
    const extent = extentOf(whole);
    const predicates = step.predicates.flatMap(separated);
    const firstOther = predicates.findIndex(
      (one) => !this.comparesCodePoints || !meansTheSame(one),
    );
    const count = firstOther < 0 ? predicates.length : firstOther;
    const lowered = lowerStep({ ...step, predicates: predicates.slice(0, count) });
    const others = predicates.slice(count).map((one) => this.rewrite(one));
    if (!others.some(isPositional)) {
      const before = input.kind === 'steps' ? input : { input, steps: [] };
      return this.filtered(
        { kind: 'steps', input: before.input, steps: [...before.steps, lowered], ...extent },
        others,
        extent,
      );
    }

    // Positions count among what the axis gives for each context node, and on some axes backwards.
    const isReverse = /^(ancestor|preceding)/.test(step.axis);
    const turned = (nodes: Plan): Plan =>
      isReverse ? { kind: 'reverse', input: nodes, ...extent } : nodes;
    const axis: Plan = {
      kind: 'steps',
      input: { kind: 'context', ...extent },
      steps: [lowered],
      ...extent,
    };
    const right = turned(this.filtered(turned(axis), others, extent));
    return input.kind === 'context' ? right : { kind: 'path', left: input, right, ...extent };
  }

  private filtered(input: Plan, predicates: readonly Plan[], extent: Extent): Plan {
    return predicates.reduce<Plan>(
      (items, predicate) => ({
        kind: 'filter',
        input: this.join(items, predicate, undefined) ?? items,
        predicate,
        ...extentOf(extent),
      }),
      input,
    );
  }

  /** For `key = probe`, where the key depends on the item alone, and the probe on variables and not on the item. */
  private join(input: Plan, condition: Plan, variable: Variable | undefined): Plan | undefined {
    if (condition.kind !== 'comparison' || condition.operator !== '=' || !this.comparesCodePoints)
      return undefined;
    const isKey = (side: Plan): boolean => {
      const { item, position, size, slots } = dependenciesOf(side);
      return variable
        ? !usesFocus(side) && slots.size === 1 && slots.has(variable.slot)
        : item && !position && !size && slots.size === 0;
    };
    const isProbe = (side: Plan): boolean => {
      const { slots } = dependenciesOf(side);
      return variable ? !slots.has(variable.slot) : !usesFocus(side) && slots.size > 0;
    };
    const { left, right } = condition;
    const [key, probe] = isKey(left) ? [left, right] : [right, left];
    return isKey(key) && isProbe(probe)
      ? { kind: 'join', input, key, probe, variable, ...extentOf(input) }
      : undefined;
  }
}

/** What changes from one turn of the innermost loop to the next. */
interface Loop {
  readonly movesFocus: boolean;
  readonly slots: ReadonlySet<number>;
}

/** Whether it may go through many items, so that remembering its value can pay. */
function isCostly(plan: Plan): boolean {
  if (plan.kind === 'function') return false;
  const takesSequence =
    plan.kind === 'call' && plan.definition.parameters.some(({ type }) => type.occurs === '*');
  const isLoop = [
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
  ].includes(plan.kind);
  return isLoop || takesSequence || partsOf(plan).some(({ part }) => isCostly(part));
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

/** A plan as indented lines, for reading and for tests. `text` is the expression. */
export function describePlan(plan: Plan, text: string, depth = 0): string {
  const source = (extent: Extent): string => text.slice(extent.from, extent.to);
  let detail = 'operator' in plan ? plan.operator : '';
  if (plan.kind === 'literal' || plan.kind === 'variable') detail = source(plan);
  else if (plan.kind === 'call') detail = plan.name;
  else if (plan.kind === 'steps')
    detail = plan.steps
      .map(
        ({ axis, test, predicates }) =>
          `${axis}::${test.kind === 'name' ? source(test) : `${test.kind}()`}${predicates.map((one) => `[${source(one)}]`).join('')}`,
      )
      .join('/');
  else if ('variable' in plan && plan.variable) detail = `$${plan.variable.name}`;
  const line = `${'  '.repeat(depth)}${plan.kind} ${detail}`.trimEnd();
  return [line, ...partsOf(plan).map(({ part }) => describePlan(part, text, depth + 1))].join('\n');
}
