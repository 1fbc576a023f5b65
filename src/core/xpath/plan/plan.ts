// An expression as a tree of plain data. The parser makes it, rewrite.ts makes it cheaper, and
// run/compiler.ts turns it into closures.

import type { QName } from '../../datatypes/atomic-types';
import { FN_NAMESPACE } from '../context';
import type { Extent } from '../error';
import type { FunctionDefinition } from '../functions/define';
import type { Axis, NodeTest, Step } from '../node-sets/expression';
import type { Operator } from '../values/arithmetic';
import type { Comparator } from '../values/compare';
import type { Atomic, Signature } from '../values/items';
import { allowsMany, type AtomicTest, type SequenceType } from '../values/types';

interface Pair {
  readonly left: Plan;
  readonly right: Plan;
}

/** Each binding of a variable has a slot of its own in the frame. */
export interface Variable {
  readonly name: string;
  readonly slot: number;
}

/** `key = probe`, where the key depends only on the item that is tested, and the probe not on it. */
export interface Equality {
  readonly key: Plan;
  readonly probe: Plan;
}

export type Plan = Extent &
  (
    | { readonly kind: 'literal'; readonly value: Atomic }
    | { readonly kind: 'sequence'; readonly items: readonly Plan[] }
    | ({ readonly kind: 'variable' } & Variable)
    | { readonly kind: 'context' }
    | { readonly kind: 'root' }
    | {
        readonly kind: 'step';
        readonly axis: Axis;
        readonly test: NodeTest;
        readonly predicates: readonly Plan[];
      }
    /** `/` and `!`: the right side is evaluated for each item of the left. */
    | (Pair & { readonly kind: 'path' | 'each' })
    | { readonly kind: 'filter'; readonly input: Plan; readonly predicate: Plan }
    | {
        readonly kind: 'for' | 'let' | 'some' | 'every';
        readonly variable: Variable;
        readonly input: Plan;
        readonly body: Plan;
      }
    | {
        readonly kind: 'if';
        readonly condition: Plan;
        readonly then: Plan;
        readonly otherwise: Plan;
      }
    | (Pair & { readonly kind: 'and' | 'or' | 'union' | 'intersect' | 'except' })
    | (Pair & { readonly kind: 'range' })
    /** `=` and its like are general; `eq` and its like are not. */
    | (Pair & {
        readonly kind: 'comparison';
        readonly operator: Comparator;
        readonly isGeneral: boolean;
      })
    | (Pair & { readonly kind: 'order'; readonly operator: 'is' | '<<' | '>>' })
    | (Pair & { readonly kind: 'arithmetic'; readonly operator: Operator })
    | { readonly kind: 'sign'; readonly operator: '+' | '-'; readonly input: Plan }
    | { readonly kind: 'instance'; readonly input: Plan; readonly type: SequenceType }
    | { readonly kind: 'treat'; readonly input: Plan; readonly type: SequenceType }
    | {
        readonly kind: 'cast' | 'castable';
        readonly input: Plan;
        readonly type: AtomicTest;
        readonly allowsEmpty: boolean;
      }
    | {
        readonly kind: 'call';
        readonly name: string;
        readonly definition: FunctionDefinition;
        readonly args: readonly Plan[];
      }
    /** An argument that is left out, as `?`, makes it a partial application. */
    | { readonly kind: 'apply'; readonly input: Plan; readonly args: readonly (Plan | undefined)[] }
    /** One with a name stands for `name#arity`, and keeps the focus of the place where it is written. */
    | {
        readonly kind: 'function';
        readonly name?: QName;
        readonly parameters: readonly Variable[];
        readonly signature: Signature;
        readonly body: Plan;
      }
    /** The items of a map are its keys and values in turn. */
    | { readonly kind: 'map' | 'array'; readonly items: readonly Plan[] }
    | { readonly kind: 'arrayOf'; readonly input: Plan }
    /** With no key, it is `?*`. */
    | { readonly kind: 'lookup'; readonly input: Plan; readonly key: Plan | undefined }
    // The rest are made by rewriting.
    /** Steps that the evaluator of node-sets takes whole, on packed nodes and on bytes. */
    | { readonly kind: 'steps'; readonly input: Plan; readonly steps: readonly Step[] }
    | { readonly kind: 'reverse'; readonly input: Plan }
    /** It stands in a loop, and is evaluated again only when something that it uses has changed. */
    | { readonly kind: 'invariant'; readonly input: Plan }
    /**
     * Those items of the input for which all the equalities may hold, found in an index. A key is
     * evaluated with the item as the variable or, where there is none, as the context.
     */
    | {
        readonly kind: 'join';
        readonly input: Plan;
        readonly equalities: readonly Equality[];
        readonly variable?: Variable;
      }
  );

export type Of<Kind extends Plan['kind']> = Plan & { readonly kind: Kind };

/** How a part is evaluated: like the whole; once for each of some items, as the focus or as variables; or after a `let`. */
export interface Scope {
  readonly hasOwnFocus?: boolean;
  readonly isRepeated?: boolean;
  readonly variables?: readonly Variable[];
}

const SAME: Scope = {};
const PER_ITEM: Scope = { hasOwnFocus: true, isRepeated: true };

/** A copy of a plan in which `change` has replaced each of its direct parts. */
export function mapParts(plan: Plan, change: (part: Plan, scope: Scope) => Plan): Plan {
  const same = (part: Plan): Plan => change(part, SAME);
  switch (plan.kind) {
    case 'step':
      return { ...plan, predicates: plan.predicates.map((one) => change(one, PER_ITEM)) };
    case 'path':
    case 'each':
      return { ...plan, left: same(plan.left), right: change(plan.right, PER_ITEM) };
    case 'filter':
      return { ...plan, input: same(plan.input), predicate: change(plan.predicate, PER_ITEM) };
    case 'for':
    case 'let':
    case 'some':
    case 'every': {
      const scope = { isRepeated: plan.kind !== 'let', variables: [plan.variable] };
      return { ...plan, input: same(plan.input), body: change(plan.body, scope) };
    }
    case 'if':
      return {
        ...plan,
        condition: same(plan.condition),
        then: same(plan.then),
        otherwise: same(plan.otherwise),
      };
    case 'call':
      return { ...plan, args: plan.args.map(same) };
    case 'apply':
      return { ...plan, input: same(plan.input), args: plan.args.map((one) => one && same(one)) };
    case 'function':
      return {
        ...plan,
        body: change(plan.body, {
          hasOwnFocus: !plan.name,
          isRepeated: true,
          variables: plan.parameters,
        }),
      };
    case 'lookup':
      return { ...plan, input: same(plan.input), key: plan.key && same(plan.key) };
    case 'join': {
      const scope = plan.variable ? { isRepeated: true, variables: [plan.variable] } : PER_ITEM;
      return {
        ...plan,
        input: same(plan.input),
        equalities: plan.equalities.map(({ key, probe }) => ({
          key: change(key, scope),
          probe: same(probe),
        })),
      };
    }
    default:
      if ('left' in plan) return { ...plan, left: same(plan.left), right: same(plan.right) };
      if ('items' in plan) return { ...plan, items: plan.items.map(same) };
      return 'input' in plan ? { ...plan, input: same(plan.input) } : plan;
  }
}

/** Whether it calls the standard function of this name. */
export const isCallOf = (plan: Plan, name: string): boolean =>
  plan.kind === 'call' &&
  plan.definition.name.local === name &&
  plan.definition.name.uri === FN_NAMESPACE;

export function partsOf(plan: Plan): { part: Plan; scope: Scope }[] {
  const parts: { part: Plan; scope: Scope }[] = [];
  mapParts(plan, (part, scope) => {
    parts.push({ part, scope });
    return part;
  });
  return parts;
}

/** What the value of a plan depends on. */
export interface Dependencies {
  readonly item: boolean;
  /** Only the document of the context item, as in `//a`. */
  readonly root: boolean;
  readonly position: boolean;
  readonly size: boolean;
  readonly slots: ReadonlySet<number>;
}

const known = new WeakMap<Plan, Dependencies>();

export function dependenciesOf(plan: Plan): Dependencies {
  const found = known.get(plan);
  if (found) return found;
  const focus = plan.kind === 'call' ? plan.definition.focus : undefined;
  const own = {
    item: plan.kind === 'context' || plan.kind === 'step' || focus === 'all',
    root: plan.kind === 'root',
    position: focus === 'position' || focus === 'all',
    size: focus === 'size' || focus === 'all',
    slots: new Set(plan.kind === 'variable' ? [plan.slot] : []),
  };
  for (const { part, scope } of partsOf(plan)) {
    const inner = dependenciesOf(part);
    for (const slot of inner.slots)
      if (!scope.variables?.some((one) => one.slot === slot)) own.slots.add(slot);
    if (!scope.hasOwnFocus)
      for (const key of ['item', 'root', 'position', 'size'] as const) own[key] ||= inner[key];
  }
  known.set(plan, own);
  return own;
}

export function usesFocus(plan: Plan): boolean {
  const { item, root, position, size } = dependenciesOf(plan);
  return item || root || position || size;
}

/** What all the items of a plan's value are known to be. `other` is an atomic value that is no number. */
export type Content = 'nodes' | 'booleans' | 'numbers' | 'other' | 'atomic' | 'unknown';

export function contentOf(plan: Plan): Content {
  switch (plan.kind) {
    case 'root':
    case 'step':
    case 'steps':
    case 'union':
    case 'intersect':
    case 'except':
      return 'nodes';
    case 'and':
    case 'or':
    case 'some':
    case 'every':
    case 'comparison':
    case 'order':
    case 'instance':
    case 'castable':
      return 'booleans';
    case 'arithmetic':
    case 'sign':
    case 'range':
    case 'cast':
      return 'atomic';
    case 'literal':
      return typeof plan.value === 'string' ? 'other' : 'numbers';
    case 'path':
    case 'each':
      return contentOf(plan.right);
    case 'for':
    case 'let':
      return contentOf(plan.body);
    case 'filter':
    case 'reverse':
    case 'invariant':
    case 'join':
      return contentOf(plan.input);
    case 'if':
      return contentOf(plan.then) === contentOf(plan.otherwise) ? contentOf(plan.then) : 'unknown';
    case 'call': {
      const { item } = plan.definition.signature.result;
      if (item.kind !== 'atomic') return item.kind === 'node' ? 'nodes' : 'unknown';
      return item.name === 'boolean' ? 'booleans' : item.name === 'string' ? 'other' : 'atomic';
    }
    default:
      return 'unknown';
  }
}

/** Whether a predicate may keep an item for its place, and not for itself alone. */
export function isPositional(predicate: Plan): boolean {
  const { position, size } = dependenciesOf(predicate);
  return position || size || !['nodes', 'booleans', 'other'].includes(contentOf(predicate));
}

const SINGLE_KINDS = new Set<Plan['kind']>([
  'literal',
  'context',
  'root',
  'and',
  'or',
  'some',
  'every',
  'comparison',
  'order',
  'arithmetic',
  'sign',
  'instance',
  'cast',
  'castable',
  'function',
  'map',
  'array',
  'arrayOf',
]);

/** Whether its items come one by one, so that it costs less to take them as they come than as a list. */
export function isMadeItemByItem(plan: Plan): boolean {
  if (plan.kind === 'let') return isMadeItemByItem(plan.body);
  if (plan.kind === 'if') return isMadeItemByItem(plan.then) || isMadeItemByItem(plan.otherwise);
  return ['filter', 'for', 'each', 'path', 'sequence'].includes(plan.kind);
}

/** Whether its value is at hand, with no items to be made. */
export const isHeld = ({ kind }: Plan): boolean =>
  kind === 'invariant' || kind === 'variable' || kind === 'range';

/** Whether its value is never more than one item. */
export function isSingle(plan: Plan): boolean {
  return plan.kind === 'call'
    ? !allowsMany(plan.definition.signature.result)
    : SINGLE_KINDS.has(plan.kind);
}

/** An inline function has no name, so it can call itself only through a function that it is given. */
export function mayRecurse(plan: Plan, isInFunction = false): boolean {
  if (isInFunction && (plan.kind === 'apply' || isCallOf(plan, 'apply'))) return true;
  return partsOf(plan).some(({ part }) =>
    mayRecurse(part, isInFunction || plan.kind === 'function'),
  );
}
