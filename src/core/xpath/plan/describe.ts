import type { Extent } from '../error';
import { partsOf, type Plan } from './plan';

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
