// A query that has been answered, taken apart so that its parts can be evaluated on their own.

import type { Environment, StaticContext } from '../context';
import type { Extent } from '../error';
import { ClosureCompiler } from '../node-sets/compiler';
import type { Expression } from '../node-sets/expression';
import { lower, meansTheSame, type Variables } from '../plan/lower';
import { contentOf, type Of, type Plan } from '../plan/plan';
import { rewrite } from '../plan/rewrite';
import { compiler } from '../run/compiler';
import type { Streamer } from '../run/evaluator';
import { Frame, Run } from '../run/frame';
import type { XPathVersion } from '../syntax/lexer';
import { parseXPath } from '../syntax/parser';
import { EMPTY, type Item, NodeItem, type Sequence, stringOf, isAtomic } from '../values/items';

export interface QueryInput {
  readonly text: string;
  readonly version: XPathVersion;
  readonly node: NodeItem;
  readonly context: StaticContext;
  readonly environment: Environment;
  /** The same variables, as 1.0 and as 3.1 hold them. */
  readonly variables: Variables;
  readonly values: readonly Sequence[];
}

/** Values are read only this far, in characters: advice is about short ones. */
const MAX_VALUE_LENGTH = 2000;

export class Query {
  /** As it was written, before any rewriting. */
  readonly plan: Plan;
  /** With the focus and variables that the whole expression had. */
  readonly frame: Frame;
  readonly nodeSets: ClosureCompiler;
  private readonly streams = new Map<Plan, Streamer>();

  constructor(readonly input: QueryInput) {
    const { text, version, node, context, environment, values } = input;
    const { plan, slotCount } = parseXPath(text, context, version);
    const slots = Array.from({ length: slotCount }, (_, slot) => values.at(slot) ?? EMPTY);
    this.plan = plan;
    this.frame = new Frame(new Run({ ...environment, trace: undefined }), context, slots);
    this.frame.moveTo(node, 1, 1);
    this.nodeSets = new ClosureCompiler(node.model, context);
  }

  source({ from, to }: Extent): string {
    return this.input.text.slice(from, to);
  }

  /** The source of a part, in brackets if a `/` or a predicate after it would bind more tightly. */
  operandSource(plan: Plan): string {
    const isTight = ['step', 'path', 'filter', 'call', 'variable', 'context'].includes(plan.kind);
    return isTight ? this.source(plan) : `(${this.source(plan)})`;
  }

  /** Whether the evaluator of node-sets gives what the query's own version would, from a node. */
  isNodeSet(plan: Plan): boolean {
    if (this.input.version === '1.0') return this.lower(plan).type === 'nodes';
    return contentOf(plan) === 'nodes' && meansTheSame(plan);
  }

  lower(plan: Plan): Expression {
    return lower(plan, this.input.variables);
  }

  /** The value of a literal, or of a variable that was given from outside. */
  constant(plan: Plan): string | number | undefined {
    const isGiven = plan.kind === 'variable' && plan.slot < this.input.values.length;
    const lowered = plan.kind === 'literal' || isGiven ? this.lower(plan) : undefined;
    if (lowered?.kind !== 'literal' || typeof lowered.value === 'boolean') return undefined;
    return lowered.value;
  }

  /** The first items of a part's value under XPath 3.1. */
  firstItems(plan: Plan, frame: Frame, most: number): Item[] {
    const stream = this.streams.get(plan) ?? compiler.stream(rewrite(plan, true));
    this.streams.set(plan, stream);
    const items: Item[] = [];
    stream(frame, (item) => items.push(item) >= most);
    return items;
  }
}

export function shortText(item: Item): string {
  if (item instanceof NodeItem) return item.model.texts.value(item.id, MAX_VALUE_LENGTH);
  return isAtomic(item) ? stringOf(item) : '';
}

/** A string as an expression. */
export function literalOf(text: string): string {
  return text.includes("'") ? `"${text.replaceAll('"', '""')}"` : `'${text}'`;
}

export const functionName = (plan: Plan): string =>
  plan.kind === 'call' ? plan.definition.name.local : '';

export const SEARCH_FUNCTIONS = ['contains', 'starts-with', 'ends-with', 'matches'];

/** For a step, or a path that ends in one. */
export function lastStep(plan: Plan): Of<'step'> | undefined {
  const last = plan.kind === 'path' ? plan.right : plan;
  return last.kind === 'step' ? last : undefined;
}

/** A plan that has a `lastStep`, with only the first `count` predicates of that. */
export function withPredicates(plan: Plan, count: number): Plan {
  if (plan.kind === 'path') return { ...plan, right: withPredicates(plan.right, count) };
  return plan.kind === 'step' ? { ...plan, predicates: plan.predicates.slice(0, count) } : plan;
}
