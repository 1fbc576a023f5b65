// The steps of a path, put in a form that finds the same nodes by way of fewer.
import { type Axis, type Expression, isPositional, type Step } from './expression';
import { callOf, isBare, NOWHERE, relativePath, withPredicate } from './rewrite';

const FIRST: Expression = { kind: 'literal', type: 'number', value: 1, ...NOWHERE };
const LAST = callOf('last', 'number');

/** By an axis and the next: the one node of the first from which the second finds all it can. */
const SUFFICIENT: Partial<Record<Axis, Partial<Record<Axis, Expression>>>> = {
  ancestor: { ancestor: FIRST, descendant: LAST, following: FIRST, preceding: FIRST },
  'ancestor-or-self': { ancestor: FIRST, descendant: LAST, following: FIRST, preceding: FIRST },
  child: { following: FIRST, preceding: LAST },
  descendant: { preceding: LAST },
  following: { preceding: LAST },
  preceding: { preceding: FIRST },
  'following-sibling': {
    parent: FIRST,
    ancestor: FIRST,
    following: FIRST,
    'following-sibling': FIRST,
    preceding: LAST,
    'preceding-sibling': LAST,
  },
  'preceding-sibling': {
    parent: FIRST,
    ancestor: FIRST,
    following: LAST,
    'following-sibling': LAST,
    preceding: FIRST,
    'preceding-sibling': FIRST,
  },
};

/** Narrows a step to the one node from which the next finds everything, where there is one. */
function sufficientFor(next: Step | undefined, step: Step): Step[] {
  if (!next || next.predicates.some(isPositional)) return [step];
  const one = SUFFICIENT[step.axis]?.[next.axis];
  if (one) return [step.predicates.at(-1) === one ? step : withPredicate(step, one)];
  const canNest = step.axis === 'following' || step.axis.startsWith('descendant');
  if (!canNest || next.axis !== 'following' || step.predicates.some(isPositional)) return [step];
  // Of nodes that nest, the innermost ends first.
  const hasNoneInside = callOf('not', 'boolean', relativePath([{ ...step, axis: 'descendant' }]));
  return [withPredicate(withPredicate(step, hasNoneInside), FIRST)];
}

/** Drops `.`, and spares `//` from listing every node in the document. */
export function simplified(written: readonly Step[]): Step[] {
  const steps: Step[] = [];
  for (const step of written) {
    if (isBare(step, 'self')) continue;
    const before = steps.at(-1);
    if (!before || !isBare(before, 'descendant-or-self')) steps.push(step);
    else if (step.axis === 'attribute' || step.axis === 'namespace') {
      const test = { kind: 'name', prefix: '*', local: '*', ...NOWHERE } as const;
      steps.splice(-1, 1, { ...before, test }, step);
    } else if (step.axis !== 'child') steps.push(step);
    else if (!step.predicates.some(isPositional))
      steps.splice(-1, 1, { ...step, axis: 'descendant' });
    else {
      // Positions count among siblings, so go by the parents that have such a child.
      const candidates: Step = { ...step, axis: 'descendant', predicates: [] };
      steps.splice(-1, 1, candidates, { ...before, axis: 'parent' }, step);
    }
  }
  return steps.flatMap((step, at) => sufficientFor(steps.at(at + 1), step));
}
