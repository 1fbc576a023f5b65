// Expressions put in forms that mean the same and cost less.
import {
  type Comparator,
  contextAt,
  type Expression,
  type Of,
  operandsOf,
  type Step,
  usesOf,
  type ValueType,
} from './expression';

/** The operator that gives the same answer with the sides swapped. */
export const MIRRORED: Record<Comparator, Comparator> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** The place of a part that nobody wrote. */
export const NOWHERE = { from: 0, to: 0 };

export function callOf(name: string, type: ValueType, ...args: Expression[]): Expression {
  return { kind: 'call', type, name, args, ...NOWHERE };
}

export const isList = ({ type }: Expression): boolean => type === 'nodes' || type === 'strings';

export const isCallOf = (expression: Expression, name: string): boolean =>
  expression.kind === 'call' && expression.name === name;

export const goesUp = ({ axis }: Step): boolean => axis === 'parent' || axis.startsWith('ancestor');

/** From different nodes, such a step finds different nodes. */
export const staysApart = ({ axis }: Step): boolean =>
  axis === 'child' || axis === 'attribute' || axis === 'namespace' || axis === 'self';

export const isBare = (step: Step, axis: Step['axis']): boolean =>
  step.axis === axis && step.test.kind === 'node' && step.predicates.length === 0;

/** Section 2.4: a number stands for a position. */
export function conditionOf(predicate: Expression): Expression {
  if (predicate.type !== 'number') return predicate;
  const left = callOf('position', 'number');
  return { kind: 'comparison', type: 'boolean', operator: '=', left, right: predicate, ...NOWHERE };
}

/** For a use to which repeats make no difference: nodes, or a single value. */
export function withRepeats(list: Expression): Expression {
  if (list.kind !== 'call' || list.name !== 'distinct-values') return list;
  const [values] = list.args;
  return isList(values) ? withRepeats(values) : callOf('string', 'string', values);
}

/** Whether the nodes that it gives for one context node can be many, and be others' too. */
export function reachesFar(expression: Expression): boolean {
  if (usesOf(expression) === 0 || expression.type !== 'nodes') return false;
  if (expression.kind === 'call') return true;
  if (expression.kind === 'path' && !expression.steps.every(staysApart)) return true;
  return operandsOf(expression).some((operand) => usesOf(operand) === 0 || reachesFar(operand));
}

export function relativePath(steps: readonly Step[]): Expression {
  const place = { from: steps.at(0)?.from ?? 0, to: steps.at(-1)?.to ?? 0 };
  const input = contextAt(place);
  return steps.length === 0 ? input : { kind: 'path', type: 'nodes', input, steps, ...place };
}

export function isRelativePath(expression: Expression): expression is Of<'path'> {
  return expression.kind === 'path' && expression.input.kind === 'context';
}

export function isContextNode(expression: Expression): boolean {
  if (!isRelativePath(expression)) return expression.kind === 'context';
  return expression.steps.every((step) => isBare(step, 'self'));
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
