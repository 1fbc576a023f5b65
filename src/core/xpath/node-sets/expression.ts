import type { Extent } from '../error';
import type { Comparator } from '../values/compare';

export type Scalar = string | number | boolean;
/** `strings` is the list that `distinct-values` gives. */
export type ValueType = 'nodes' | 'strings' | 'string' | 'number' | 'boolean';

export const AXES = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;
export type Axis = (typeof AXES)[number];

/** Either part may be `*`. A name with no prefix has the prefix ''. */
export interface NameTest extends Extent {
  readonly kind: 'name';
  readonly prefix: string;
  readonly local: string;
  /** The namespace, where the expression fixes it and does not leave it to the document. */
  readonly uri?: string;
}

export type NodeTest =
  | NameTest
  | {
      readonly kind: 'node' | 'text' | 'comment' | 'processing-instruction';
      readonly target?: string;
    };

export interface Step extends Extent {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export type { Comparator };
export type Arithmetic = '+' | '-' | '*' | 'div' | 'mod';

interface Pair {
  readonly left: Expression;
  readonly right: Expression;
}

export type Expression = Extent & { readonly type: ValueType } & (
    | { readonly kind: 'literal'; readonly value: Scalar }
    | { readonly kind: 'root' }
    | { readonly kind: 'context' }
    | { readonly kind: 'negation'; readonly operand: Expression }
    | (Pair & { readonly kind: 'and' | 'or' })
    | (Pair & { readonly kind: 'union' })
    | (Pair & { readonly kind: 'comparison'; readonly operator: Comparator })
    | (Pair & { readonly kind: 'arithmetic'; readonly operator: Arithmetic })
    | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
    | { readonly kind: 'filter'; readonly input: Expression; readonly predicate: Expression }
    | { readonly kind: 'path'; readonly input: Expression; readonly steps: readonly Step[] }
  );

export type Of<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

export function contextAt({ from, to }: Extent): Expression {
  return { kind: 'context', type: 'nodes', from, to };
}

/** The parts that are evaluated in the same context as the whole, which predicates are not. */
export function operandsOf(expression: Expression): readonly Expression[] {
  if ('left' in expression) return [expression.left, expression.right];
  if ('input' in expression) return [expression.input];
  if ('operand' in expression) return [expression.operand];
  return 'args' in expression ? expression.args : [];
}

export const USES_NODE = 1;
export const USES_POSITION = 2;
export const USES_SIZE = 4;
const USES_BY_FUNCTION = new Map([
  ['position', USES_POSITION],
  ['last', USES_SIZE],
  ['lang', USES_NODE],
]);
const knownUses = new WeakMap<Expression, number>();

/** Which parts of its context an expression depends on; 0 for one that is the same everywhere. */
export function usesOf(expression: Expression): number {
  let uses = knownUses.get(expression);
  if (uses !== undefined) return uses;
  uses = expression.kind === 'context' ? USES_NODE : 0;
  if (expression.kind === 'call') uses = USES_BY_FUNCTION.get(expression.name) ?? 0;
  for (const operand of operandsOf(expression)) uses |= usesOf(operand);
  knownUses.set(expression, uses);
  return uses;
}

export function isPositional(predicate: Expression): boolean {
  return predicate.type === 'number' || (usesOf(predicate) & ~USES_NODE) !== 0;
}
