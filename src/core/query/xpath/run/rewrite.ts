// Expressions put in forms that mean the same and cost less.
import {
  type Comparator,
  contextAt,
  type Expression,
  isPositional,
  type Of,
  operandsOf,
  type Step,
  usesOf,
} from '../syntax/expression';

/** The operator that gives the same answer with the sides swapped. */
export const MIRRORED: Record<Comparator, Comparator> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

export const isBare = (step: Step, axis: Step['axis']): boolean =>
  step.axis === axis && step.test.kind === 'node' && step.predicates.length === 0;

/** Drops `.`, and spares `//` from listing every node in the document. */
export function simplified(written: readonly Step[]): Step[] {
  const steps: Step[] = [];
  for (const step of written) {
    if (isBare(step, 'self')) continue;
    const before = steps.at(-1);
    if (!before || !isBare(before, 'descendant-or-self')) steps.push(step);
    else if (step.axis === 'attribute' || step.axis === 'namespace') {
      const test = { kind: 'name', prefix: '*', local: '*', from: 0, to: 0 } as const;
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
  return steps;
}

export function relativePath(steps: readonly Step[]): Expression {
  const place = { from: steps.at(0)?.from ?? 0, to: steps.at(-1)?.to ?? 0 };
  const input = contextAt(place);
  return steps.length === 0 ? input : { kind: 'path', type: 'nodes', input, steps, ...place };
}

export function isRelativePath(expression: Expression): expression is Of<'path'> {
  return expression.kind === 'path' && expression.input.kind === 'context';
}

/** Whether all nodes with the same parent give an expression the same value. */
export function usesOnlyParent(expression: Expression): boolean {
  if (usesOf(expression) === 0) return true;
  if (isRelativePath(expression)) return expression.steps[0].axis === 'parent';
  if (expression.kind === 'call' && expression.name === 'lang') return false;
  const operands = operandsOf(expression);
  return operands.length > 0 && operands.every(usesOnlyParent);
}

export function withPredicate(step: Step, predicate: Expression): Step {
  return { ...step, predicates: [...step.predicates, predicate] };
}
