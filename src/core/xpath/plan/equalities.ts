// Finds the comparisons by which a predicate or a loop can be turned into a join.

import {
  dependenciesOf,
  type Equality,
  isCallOf,
  isPositional,
  type Of,
  type Plan,
  usesFocus,
  type Variable,
} from './plan';

/** The conditions that must all hold. */
export function conjuncts(condition: Plan): Plan[] {
  return condition.kind === 'and'
    ? [condition.left, condition.right].flatMap(conjuncts)
    : [condition];
}

/** What must hold for a turn of a loop to make any difference to its result. */
export function conditionsOfLoop({
  kind,
  body,
}: Of<'for' | 'let' | 'some' | 'every'>): readonly Plan[] {
  if (kind === 'some') return [body];
  if (kind === 'every') return body.kind === 'call' && isCallOf(body, 'not') ? body.args : [];
  if (body.kind !== 'if') return [body].filter((one) => one.kind === 'filter');
  return body.otherwise.kind === 'sequence' && body.otherwise.items.length === 0
    ? [body.condition]
    : [];
}

/** Pairs of values that must be equal for a condition to hold or, if it is a filter, to keep anything. */
function pairsIn(condition: Plan): (readonly [Plan, Plan])[] {
  const { from, to } = condition;
  switch (condition.kind) {
    case 'and':
      return conjuncts(condition).flatMap(pairsIn);
    case 'comparison':
      return condition.operator === '=' ? [[condition.left, condition.right]] : [];
    case 'filter': {
      const { input, predicate } = condition;
      const own = usesFocus(predicate) || isPositional(predicate) ? [] : pairsIn(predicate);
      return input.kind === 'filter' || input.kind === 'join' ? [...own, ...pairsIn(input)] : own;
    }
    case 'join':
      // `line[@sku = $sku]` finds something only if `line/@sku = $sku`.
      return condition.equalities.map(({ key, probe }) => [
        { kind: 'each', left: condition.input, right: key, from, to },
        probe,
      ]);
    case 'call':
      return isCallOf(condition, 'exists') && condition.args[0].kind === 'filter'
        ? pairsIn(condition.args[0])
        : [];
    default:
      return [];
  }
}

/** The item that is tested is the variable or, where there is none, the context. */
export function equalitiesIn(condition: Plan, variable: Variable | undefined): Equality[] {
  const isKey = (side: Plan): boolean => {
    const { item, position, size, slots } = dependenciesOf(side);
    return variable
      ? !usesFocus(side) && slots.size === 1 && slots.has(variable.slot)
      : item && !position && !size && slots.size === 0;
  };
  const isProbe = (side: Plan): boolean => {
    const { item, position, slots } = dependenciesOf(side);
    // A comparison with a constant is made once for each item anyway.
    if (slots.size === 0) return variable !== undefined && (item || position);
    return variable ? !slots.has(variable.slot) : !usesFocus(side);
  };
  return pairsIn(condition)
    .map(([left, right]) =>
      isKey(left) ? { key: left, probe: right } : { key: right, probe: left },
    )
    .filter(({ key, probe }) => isKey(key) && isProbe(probe));
}
