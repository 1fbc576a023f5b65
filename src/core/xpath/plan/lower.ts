// From a plan to the expressions of the evaluator of node-sets, which works on packed nodes and on
// bytes by the rules of XPath 1.0. All of a 1.0 query goes there; of a 3.1 query, the steps and
// predicates on which the two versions agree.

import { counted } from '../../diagnostics/wording';
import { FN_NAMESPACE } from '../context';
import { XPathError } from '../error';
import {
  contextAt,
  type Expression,
  type Scalar,
  type Step,
  type ValueType,
} from '../node-sets/expression';
import { needsLaterVersion } from '../syntax/lexer';
import { toDouble } from '../values/cast';
import type { Numeric } from '../values/arithmetic';
import type { Of, Plan } from './plan';

export type Variables = Readonly<Record<string, Scalar>>;

type Signature = readonly [
  result: ValueType,
  least: number,
  most: number,
  takes?: 'nodes' | 'list',
];

/** The functions of XPath 1.0, and the later ones that Xylem has always allowed in it. */
const FUNCTIONS = new Map<string, Signature>(
  Object.entries({
    last: ['number', 0, 0],
    position: ['number', 0, 0],
    count: ['number', 1, 1, 'list'],
    id: ['nodes', 1, 1],
    'local-name': ['string', 1, 1, 'nodes'],
    'namespace-uri': ['string', 1, 1, 'nodes'],
    name: ['string', 1, 1, 'nodes'],
    string: ['string', 1, 1],
    concat: ['string', 2, Infinity],
    'starts-with': ['boolean', 2, 2],
    contains: ['boolean', 2, 2],
    'substring-before': ['string', 2, 2],
    'substring-after': ['string', 2, 2],
    substring: ['string', 2, 3],
    'string-length': ['number', 1, 1],
    'normalize-space': ['string', 1, 1],
    translate: ['string', 3, 3],
    boolean: ['boolean', 1, 1],
    not: ['boolean', 1, 1],
    true: ['boolean', 0, 0],
    false: ['boolean', 0, 0],
    lang: ['boolean', 1, 1],
    number: ['number', 1, 1],
    sum: ['number', 1, 1, 'list'],
    floor: ['number', 1, 1],
    ceiling: ['number', 1, 1],
    round: ['number', 1, 1],
    'ends-with': ['boolean', 2, 2],
    matches: ['boolean', 2, 3],
    'lower-case': ['string', 1, 1],
    'upper-case': ['string', 1, 1],
    'distinct-values': ['strings', 1, 1],
    'string-join': ['string', 1, 2],
    min: ['number', 1, 1],
    max: ['number', 1, 1],
    avg: ['number', 1, 1],
  } satisfies Record<string, Signature>),
);

function requireNodes(expression: Expression, user: string): Expression {
  if (expression.type === 'nodes') return expression;
  const found = expression.type === 'strings' ? 'list of strings' : expression.type;
  const help =
    expression.kind === 'literal' && found === 'string'
      ? 'a path is written without quotes'
      : undefined;
  throw new XPathError(`${user} needs nodes, but this is a ${found}`, expression, help, 'XPTY0004');
}

export function lowerStep(
  { axis, test, predicates, from, to }: Of<'step'>,
  variables: Variables = {},
): Step {
  return { axis, test, predicates: predicates.map((one) => lower(one, variables)), from, to };
}

/** Checks the types of a plan by the rules of XPath 1.0. Throws an XPathError where it breaks them. */
export function lower(plan: Plan, variables: Variables): Expression {
  const extent = { from: plan.from, to: plan.to };
  const inner = (part: Plan): Expression => lower(part, variables);
  const literal = (value: Scalar): Expression => ({
    kind: 'literal',
    type: typeof value as ValueType,
    value,
    ...extent,
  });
  const sides = ({
    left,
    right,
  }: {
    left: Plan;
    right: Plan;
  }): { left: Expression; right: Expression } => ({ left: inner(left), right: inner(right) });
  switch (plan.kind) {
    case 'literal':
      return literal(typeof plan.value === 'string' ? plan.value : toDouble(plan.value as Numeric));
    case 'variable':
      return literal(variables[plan.name]);
    case 'context':
    case 'root':
      return { kind: plan.kind, type: 'nodes', ...extent };
    case 'step':
      return {
        kind: 'path',
        type: 'nodes',
        input: contextAt(plan),
        steps: [lowerStep(plan, variables)],
        ...extent,
      };
    case 'path': {
      // A loop, since a path may have more steps than the stack has room for calls.
      const written: Of<'step'>[] = [];
      let start: Plan = plan;
      for (; start.kind === 'path' && start.right.kind === 'step'; start = start.left)
        written.push(start.right);
      if (written.length === 0) break;
      const left = requireNodes(inner(start), '"/"');
      const { input, steps } = left.kind === 'path' ? left : { input: left, steps: [] };
      const added = written.reverse().map((step) => lowerStep(step, variables));
      return { kind: 'path', type: 'nodes', input, steps: [...steps, ...added], ...extent };
    }
    case 'filter':
      return {
        kind: 'filter',
        type: 'nodes',
        input: requireNodes(inner(plan.input), 'a predicate'),
        predicate: inner(plan.predicate),
        ...extent,
      };
    case 'union': {
      const [left, right] = [plan.left, plan.right].map((side) => requireNodes(inner(side), '"|"'));
      return { kind: 'union', type: 'nodes', left, right, ...extent };
    }
    case 'and':
    case 'or':
      return { kind: plan.kind, type: 'boolean', ...sides(plan), ...extent };
    case 'comparison':
      return {
        kind: 'comparison',
        type: 'boolean',
        operator: plan.operator,
        ...sides(plan),
        ...extent,
      };
    case 'arithmetic':
      if (plan.operator === 'idiv') break;
      return {
        kind: 'arithmetic',
        type: 'number',
        operator: plan.operator,
        ...sides(plan),
        ...extent,
      };
    case 'sign':
      return { kind: 'negation', type: 'number', operand: inner(plan.input), ...extent };
    case 'call':
      return lowerCall(plan, plan.args.map(inner));
  }
  throw needsLaterVersion('this', plan);
}

function lowerCall({ definition, from, to }: Of<'call'>, given: Expression[]): Expression {
  const name = definition.name.local;
  const signature = FUNCTIONS.get(name);
  if (!signature) throw needsLaterVersion(`${name}()`, { from, to: from + name.length });
  const [type, least, most, takes] = signature;
  // The parser has added the context item as a last argument, which these two read for themselves in 1.0.
  const isImplied = (name === 'id' || name === 'lang') && given[1].from === from;
  const args = isImplied ? given.slice(0, 1) : given;
  if (args.length < least || args.length > most)
    throw needsLaterVersion(`${name}() with ${counted(args.length, 'argument')}`, { from, to });
  if (takes === 'nodes' || (takes === 'list' && args[0].type !== 'strings'))
    requireNodes(args[0], `${name}()`);
  return { kind: 'call', type, name, args, from, to };
}

type Shared = 'nodes' | 'string' | 'integer' | 'boolean';

const standardName = (plan: Plan): string =>
  plan.kind === 'call' && plan.definition.name.uri === FN_NAMESPACE
    ? plan.definition.name.local
    : '';

/** At most one node: the context, or an attribute of it that is named in full. */
function isOneNode(plan: Plan): boolean {
  if (plan.kind !== 'step') return plan.kind === 'context';
  return (
    plan.axis === 'attribute' &&
    plan.test.kind === 'name' &&
    plan.test.prefix !== '*' &&
    plan.test.local !== '*'
  );
}

/**
 * The type of a part of a step's predicate, if both versions give it the same value and it can raise
 * no error. That rules out text against numbers, which 3.1 reads more strictly and 1.0 compares by `<`.
 */
function sharedType(plan: Plan): Shared | undefined {
  const are = (type: Shared, ...parts: readonly Plan[]): boolean =>
    parts.every((part) => sharedType(part) === type);
  const when = (holds: boolean, type: Shared): Shared | undefined => (holds ? type : undefined);
  switch (plan.kind) {
    case 'literal':
      return typeof plan.value === 'string'
        ? 'string'
        : when(typeof plan.value === 'bigint' && plan.value < 1e9, 'integer');
    case 'context':
    case 'root':
      return 'nodes';
    case 'step':
      return when(plan.predicates.every(meansTheSame), 'nodes');
    case 'path':
      return when(plan.right.kind === 'step' && are('nodes', plan.left, plan.right), 'nodes');
    case 'filter':
      return when(are('nodes', plan.input) && meansTheSame(plan.predicate), 'nodes');
    case 'union':
      return when(are('nodes', plan.left, plan.right), 'nodes');
    case 'and':
    case 'or':
      return when(meansTheSame(plan.left) && meansTheSame(plan.right), 'boolean');
    case 'arithmetic': {
      const isSafeModulo =
        plan.operator === 'mod' && plan.right.kind === 'literal' && plan.right.value !== 0n;
      return when(
        (isSafeModulo || plan.operator === '+' || plan.operator === '-') &&
          are('integer', plan.left, plan.right),
        'integer',
      );
    }
    case 'comparison': {
      const types = [plan.left, plan.right].map(sharedType);
      if (types.every((type) => type === 'integer')) return 'boolean';
      const isText = types.every((type) => type === 'nodes' || type === 'string');
      const isSingle = [plan.left, plan.right].every(
        (side, at) => types[at] === 'string' || isOneNode(side),
      );
      return when(
        isText && (plan.isGeneral || isSingle) && (plan.operator === '=' || plan.operator === '!='),
        'boolean',
      );
    }
    case 'call': {
      const [name, { args }] = [standardName(plan), plan];
      if (name === 'position' || name === 'last') return 'integer';
      if (name === 'count') return when(are('nodes', ...args), 'integer');
      if (name === 'not' || name === 'boolean') return when(meansTheSame(args[0]), 'boolean');
      const isAboutOne = args.length > 0 && isOneNode(args[0]) && are('nodes', args[0]);
      if (name === 'name' || name === 'local-name' || name === 'string')
        return when(isAboutOne, 'string');
      const isSearch = name === 'contains' || name === 'starts-with' || name === 'ends-with';
      return when(isSearch && isAboutOne && args.length === 2 && are('string', args[1]), 'boolean');
    }
    default:
      return undefined;
  }
}

const verdicts = new WeakMap<Plan, boolean>();

/** Whether a predicate of a step can be lowered from 3.1 without any change in what it keeps. */
export function meansTheSame(predicate: Plan): boolean {
  const verdict = verdicts.get(predicate) ?? sharedType(predicate) !== undefined;
  verdicts.set(predicate, verdict);
  return verdict;
}
