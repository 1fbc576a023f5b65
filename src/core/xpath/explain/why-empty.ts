// Takes an expression that found nothing again, a part at a time, to find the part at fault.

import { clip, counted } from '../../diagnostics/wording';
import type { Job } from '../../job';
import type { Extent } from '../error';
import { NodeList } from '../model/nodes';
import { ClosureCompiler } from '../node-sets/compiler';
import { Selection } from '../node-sets/selection';
import { lowerStep } from '../plan/lower';
import { dependenciesOf, isPositional, type Of, partsOf, type Plan } from '../plan/plan';
import {
  isAtomic,
  type Item,
  itemAt,
  NodeItem,
  NodeSequence,
  type Sequence,
} from '../values/items';
import { ArrayItem, MapItem } from '../values/maps';
import { adviseOnName } from './name-advice';
import {
  functionName,
  lastStep,
  literalOf,
  type Query,
  SEARCH_FUNCTIONS,
  shortText,
  withPredicates,
} from './query';
import { adviseOnValues } from './value-advice';

/** The part of the expression at which nothing was left. */
export interface EmptyReason extends Extent {
  readonly message: string;
  readonly help: string | undefined;
}

/**
 * Puts a part back inside the loops and paths that stood around it. The result can be evaluated on
 * its own, and gives all that the part gave on every turn.
 */
type Surround = (part: Plan) => Plan;

/** How many items are looked at where they cannot be packed, and how many values are read. */
const MAX_ITEMS = 100_000;
const MAX_VALUES = 5000;

const extentOf = ({ from, to }: Extent): Extent => ({ from, to });
const contextOf = (plan: Plan): Plan => ({ kind: 'context', ...extentOf(plan) });
const isNothing = (plan: Plan): boolean => plan.kind === 'sequence' && plan.items.length === 0;

function firstOf(items: Sequence, most: number): Item[] {
  return Array.from({ length: Math.min(items.length, most) }, (_, at) => itemAt(items, at));
}

/** `left/right`, as a plain run of steps where that is possible. */
function after(left: Plan, right: Plan): Plan {
  if (right.kind === 'context') return left;
  if (right.kind === 'step') return { kind: 'path', left, right, ...extentOf(right) };
  if (right.kind === 'path' && isSteps(right)) return { ...right, left: after(left, right.left) };
  return { kind: 'each', left, right, ...extentOf(right) };
}

function isSteps(plan: Plan): boolean {
  if (plan.kind === 'path') return plan.right.kind === 'step' && isSteps(plan.left);
  return plan.kind === 'step' || plan.kind === 'context';
}

/** What the last step of a path starts from, and the step that a `//` before it stands for. */
function startOf(plan: Plan): { start: Plan; lead: Of<'step'>[] } {
  if (plan.kind !== 'path') return { start: contextOf(plan), lead: [] };
  const { left } = plan;
  const step = lastStep(left);
  const isLead =
    step?.axis === 'descendant-or-self' && step.test.kind === 'node' && !step.predicates.length;
  return isLead && left.kind === 'path'
    ? { start: left.left, lead: [step] }
    : { start: left, lead: [] };
}

/** The paths whose emptiness makes a condition false. */
function requiredPaths(condition: Plan): Plan[] {
  if (lastStep(condition)) return [condition];
  if (condition.kind === 'cast') return requiredPaths(condition.input);
  if (condition.kind === 'comparison' || condition.kind === 'arithmetic')
    return [condition.left, condition.right].flatMap(requiredPaths);
  const isAboutFirst =
    /^(contains.*|matches|.*-with|exists|count|sum|number|string|normalize-space|.*-case|.*-from-.*)$/;
  return condition.kind === 'call' && isAboutFirst.test(functionName(condition))
    ? requiredPaths(condition.args[0])
    : [];
}

export class EmptyExplainer {
  private readonly selection: Selection;
  private readonly known = new Map<Plan, Sequence>();
  /** What each `let` that has been entered gives its variable, by slot. */
  private readonly bindings = new Map<number, { input: Plan; surround: Surround }>();

  constructor(private readonly query: Query) {
    this.selection = new Selection(query.nodeSets, query.input.node.id);
  }

  /** `plan` is known to be empty. */
  *explain(plan: Plan, surround: Surround = (part) => part): Job<EmptyReason> {
    const step = lastStep(plan);
    if (step) return yield* this.explainStep(plan, step, surround);
    switch (plan.kind) {
      case 'path':
      case 'each':
        if (yield* this.isEmpty(surround(plan.left)))
          return yield* this.explain(plan.left, surround);
        return yield* this.explain(plan.right, (part) => surround(after(plan.left, part)));
      case 'filter':
        if (yield* this.isEmpty(surround(plan.input)))
          return yield* this.explain(plan.input, surround);
        return yield* this.blamePredicate(plan.predicate, plan.input, surround);
      case 'for':
      case 'let':
        if (plan.kind === 'let') this.bindings.set(plan.variable.slot, { ...plan, surround });
        else if (yield* this.isEmpty(surround(plan.input)))
          return yield* this.explain(plan.input, surround);
        return yield* this.explain(plan.body, (body) => surround({ ...plan, body }));
      case 'variable': {
        const binding = this.bindings.get(plan.slot);
        if (binding) return yield* this.explain(binding.input, binding.surround);
        break;
      }
      case 'if':
        return yield* this.explainIf(plan, surround);
    }
    for (const { part, scope } of partsOf(plan)) {
      if (scope.isRepeated || part.kind === 'literal' || isNothing(part)) continue;
      // In 1.0 only node-sets can be empty.
      if (this.query.input.version === '1.0' && !this.query.isNodeSet(part)) continue;
      if (yield* this.isEmpty(surround(part))) return yield* this.explain(part, surround);
    }
    if (functionName(plan) === 'id') {
      const help = 'an ID is an xml:id, or an attribute that the DTD declares as one';
      return this.reason(plan, 'matched nothing', help);
    }
    const inputs = plan.kind === 'lookup' ? yield* this.items(surround(plan.input)) : [];
    return this.reason(plan, 'gives nothing', describeKeys(inputs.at(0)));
  }

  private *explainIf(plan: Of<'if'>, surround: Surround): Job<EmptyReason> {
    const nothing: Plan = { kind: 'sequence', items: [], ...extentOf(plan) };
    const one: Plan = { kind: 'literal', value: 1n, ...extentOf(plan) };
    const inThen: Surround = (then) => surround({ ...plan, then, otherwise: nothing });
    const inElse: Surround = (otherwise) => surround({ ...plan, then: nothing, otherwise });
    const isEverTrue = !(yield* this.isEmpty(inThen(one)));
    if (isEverTrue && !isNothing(plan.then)) return yield* this.explain(plan.then, inThen);
    if (!isNothing(plan.otherwise) && !(yield* this.isEmpty(inElse(one))))
      return yield* this.explain(plan.otherwise, inElse);
    if (isEverTrue) return this.reason(plan, 'gives nothing');
    return yield* this.blame(plan.condition, surround, this.reason(plan.condition, 'never holds'));
  }

  private *explainStep(plan: Plan, step: Of<'step'>, surround: Surround): Job<EmptyReason> {
    const { start, lead } = startOf(plan);
    const contexts = yield* this.items(surround(start));
    if (contexts.length === 0) return yield* this.explain(start, surround);

    // Predicates are added one by one until nothing is left. With all of them, nothing is.
    let candidates: Plan | undefined;
    let count = 0;
    for (; count < step.predicates.length; count++) {
      const narrowed = withPredicates(plan, count);
      if (yield* this.isEmpty(surround(narrowed))) break;
      candidates = narrowed;
    }
    if (candidates) {
      const predicate = step.predicates[count - 1];
      const reason = yield* this.blamePredicate(predicate, candidates, surround);
      const position = this.query.constant(predicate);
      const total = (yield* this.items(surround(candidates))).length;
      if (typeof position !== 'number' || !Number.isInteger(position)) return reason;
      if (position < 1 || position > total || step !== lastStep(this.query.plan)) return reason;
      const whole = this.query.input.text.slice(plan.from, predicate.from).replace(/\[\s*$/, '');
      const help = `a position counts among the nodes that share a parent; to count among all, write (${whole})[${position}]`;
      return step.axis === 'child' ? { ...reason, help } : reason;
    }
    const isNamed = step.predicates.length > 0 && step.test.kind === 'name';
    const place = { from: step.from, to: isNamed ? step.test.to : step.to };
    return this.reason(place, 'matched nothing', yield* this.adviseOnStep(contexts, lead, step));
  }

  private *adviseOnStep(
    contexts: Sequence,
    lead: Of<'step'>[],
    step: Of<'step'>,
  ): Job<string | undefined> {
    const first = contexts.at(0);
    if (!(first instanceof NodeItem)) return undefined;
    const { model } = first;
    if (first.kind === 'attribute' && step.axis === 'child')
      return step.test.kind === 'text'
        ? 'an attribute has no text node: leave out /text()'
        : 'an attribute has no children; .. goes back to its element';
    let list = new NodeList();
    if (contexts instanceof NodeSequence) list = contexts.list;
    else {
      for (const item of firstOf(contexts, MAX_ITEMS))
        if (item instanceof NodeItem && item.model === model) list.push(item.id);
      list = model.tree.order.normalize(list);
    }
    const selection = new Selection(new ClosureCompiler(model, this.query.input.context), first.id);
    const bare = lowerStep({ ...step, predicates: [] });
    return yield* adviseOnName(
      selection,
      list,
      lead.map((one) => lowerStep(one)),
      bare,
    );
  }

  private *blamePredicate(predicate: Plan, input: Plan, surround: Surround): Job<EmptyReason> {
    if (predicate.kind === 'and' && !isPositional(predicate)) {
      for (const side of [predicate.left, predicate.right]) {
        const kept: Plan = { kind: 'filter', input, predicate: side, ...extentOf(side) };
        if (!isPositional(side) && (yield* this.isEmpty(surround(kept))))
          return yield* this.blamePredicate(side, input, surround);
      }
    }
    const candidates = yield* this.items(surround(input));
    const noun = candidates.at(0) instanceof NodeItem ? 'node' : 'item';
    const isCounted = candidates instanceof NodeSequence || candidates.length < MAX_ITEMS;
    const among =
      candidates.length === 1
        ? `the one ${noun}`
        : `any of the ${isCounted ? counted(candidates.length, noun) : `${noun}s`}`;
    const position = this.query.constant(predicate) ?? (predicate.kind === 'sign' ? -1 : 1);
    const reason = {
      message: `[${clip(this.query.source(predicate))}] does not hold for ${among} that it tests`,
      help:
        Number(position) < 1 ? 'positions count from 1; for the last write [last()]' : undefined,
      ...extentOf(predicate),
    };
    return yield* this.blame(predicate, (part) => surround(after(input, part)), reason);
  }

  /** Looks into a condition that never held, for something more exact than `reason`. */
  private *blame(condition: Plan, inside: Surround, reason: EmptyReason): Job<EmptyReason> {
    const { query } = this;
    const surround: Surround = (part) => {
      const { item, slots } = dependenciesOf(part);
      return item || (slots.size > 0 && query.input.version === '3.1') ? inside(part) : part;
    };
    const canEvaluate = (part: Plan): boolean =>
      query.input.version === '3.1' ||
      isSteps(part) ||
      (!dependenciesOf(part).item && query.isNodeSet(part));
    const test = testOf(condition);
    const subject = test && canEvaluate(test.subject) ? test.subject : undefined;
    const items = subject ? firstOf(yield* this.items(surround(subject)), MAX_VALUES) : [];
    const values = items.map(shortText);

    for (const path of requiredPaths(condition).filter(canEvaluate)) {
      if (!(yield* this.isEmpty(surround(path)))) continue;
      const inner = yield* this.explain(path, surround);
      const word = query.source(path);
      if (path !== test?.other || !values.includes(word)) return inner;
      return { ...inner, help: `without quotes it names an element; write ${literalOf(word)}` };
    }
    const wanted = test && query.constant(test.other);
    if (!test || !subject || wanted === undefined) return reason;
    const { operator } = test;
    const source = query.source(subject);
    if (source === 'text()' && operator === '=' && typeof wanted === 'string') {
      const wholes = firstOf(yield* this.items(inside(contextOf(subject))), MAX_VALUES);
      const help = `child elements split this text; write . = ${literalOf(wanted)}`;
      if (wholes.map(shortText).includes(wanted)) return { ...reason, help };
    }
    return { ...reason, help: adviseOnValues({ subject: source, values, operator, wanted }) };
  }

  private *isEmpty(plan: Plan): Job<boolean> {
    return (yield* this.items(plan)).length === 0;
  }

  /** All the nodes of a node-set; of any other value, the first MAX_ITEMS. */
  private *items(plan: Plan): Job<Sequence> {
    const { query } = this;
    const items =
      this.known.get(plan) ??
      (query.isNodeSet(plan)
        ? new NodeSequence(query.input.node.model, yield* this.nodes(plan))
        : query.firstItems(plan, query.frame, MAX_ITEMS));
    this.known.set(plan, items);
    return items;
  }

  /** Goes on from the nodes that are known for the start of a path. */
  private *nodes(plan: Plan): Job<NodeList> {
    const { query, selection } = this;
    const step = lastStep(plan);
    const { start, lead } = startOf(plan);
    const contexts = step && (yield* this.items(start));
    if (!step || !(contexts instanceof NodeSequence))
      return yield* selection.nodes(query.lower(plan));
    const steps = [...lead, step].map((one) => lowerStep(one, query.input.variables));
    return yield* selection.steps(contexts.list, steps);
  }

  private reason(extent: Extent, what: string, help?: string): EmptyReason {
    return { message: `"${clip(this.query.source(extent))}" ${what}`, help, ...extentOf(extent) };
  }
}

/** A comparison or a search, with the side that is tested first. */
function testOf(condition: Plan): { subject: Plan; operator: string; other: Plan } | undefined {
  if (condition.kind === 'comparison') {
    const { left, right, operator } = condition;
    const [subject, other] = left.kind === 'literal' ? [right, left] : [left, right];
    const { position, size } = dependenciesOf(subject);
    return position || size ? undefined : { subject, operator, other };
  }
  const operator = functionName(condition);
  if (condition.kind !== 'call' || !SEARCH_FUNCTIONS.includes(operator)) return undefined;
  return { subject: condition.args[0], operator, other: condition.args[1] };
}

function describeKeys(item: Item | undefined): string | undefined {
  if (item instanceof ArrayItem) return `the array has ${counted(item.size, 'member')}`;
  if (!(item instanceof MapItem)) return undefined;
  const keys = item.entries().map(({ key }) => key);
  const listed = keys.slice(0, 6).filter(isAtomic).map(shortText).map(clip);
  if (keys.length === 0) return 'the map is empty';
  return `the map has the ${keys.length === 1 ? 'key' : 'keys'} ${listed.join(', ')}${keys.length > 6 ? ', …' : ''}`;
}
