// Turns a plan into closures over a frame. Each use asks for the form that suits it: a whole
// sequence, its items one by one, at most one item, or a truth value. So nothing is listed that need not be.

import { contentOf, isSingle, type Of, type Plan } from '../plan/plan';
import {
  type Atomic,
  atomize,
  concatenated,
  eachAtomic,
  EMPTY,
  isAtomic,
  type Item,
  itemAt,
  NodeItem,
  nodeValue,
  type Sequence,
  truthOf,
} from '../values/items';
import { wrongCount } from '../values/matching';
import { compileApply, compileCall, compileFunction } from './calls';
import { compileTreat } from './casts';
import { type Compiler, type Evaluator, placing, type Streamer, streamOf } from './evaluator';
import { streamFilter } from './filters';
import type { Frame } from './frame';
import { compileInvariant } from './invariants';
import { compileJoin } from './joins';
import { compileRange, compileReverse, compileSingle, streamLookup } from './operators';
import { compileSetOperation, streamEach, streamPath } from './paths';
import { SequenceBuilder } from './sequence-builder';
import { compileSteps, streamSteps } from './steps';

const AT_MOST_ONE = { item: { kind: 'item' }, occurs: '?' } as const;
const stop = (): boolean => true;

function collected(stream: Streamer): Evaluator<Sequence> {
  return (frame) => {
    const builder = new SequenceBuilder();
    stream(frame, builder.add);
    return builder.finish();
  };
}

/** `let` and `if` give whatever form their parts are compiled to. */
function branching<Value, Visitor = void>(
  plan: Of<'let' | 'if'>,
  compile: (part: Plan) => (frame: Frame, visit: Visitor) => Value,
): (frame: Frame, visit: Visitor) => Value {
  if (plan.kind === 'if') {
    const [holds, then, otherwise] = [
      compiler.boolean(plan.condition),
      compile(plan.then),
      compile(plan.otherwise),
    ];
    return (frame, visit) => (holds(frame) ? then : otherwise)(frame, visit);
  }
  const [value, body, { slot }] = [
    compiler.sequence(plan.input),
    compile(plan.body),
    plan.variable,
  ];
  return (frame, visit) => {
    frame.slots[slot] = value(frame);
    return body(frame, visit);
  };
}

const isBranching = (plan: Plan): plan is Of<'let' | 'if'> =>
  plan.kind === 'let' || plan.kind === 'if';

/** For the kinds of plan that make their items one by one. */
function ownStream(plan: Plan, isUnordered: boolean): Streamer | undefined {
  switch (plan.kind) {
    case 'sequence': {
      const parts = plan.items.map((part) => compiler.stream(part, isUnordered));
      return (frame, visit) => parts.some((part) => part(frame, visit));
    }
    case 'for': {
      const [input, body, { slot }] = [
        compiler.stream(plan.input),
        compiler.stream(plan.body, isUnordered),
        plan.variable,
      ];
      return (frame, visit) =>
        input(frame, (item) => {
          frame.slots[slot] = [item];
          return body(frame, visit);
        });
    }
    case 'each':
      return streamEach(compiler, plan, isUnordered);
    case 'path':
      return streamPath(compiler, plan, isUnordered);
    case 'filter':
      return streamFilter(compiler, plan, isUnordered);
    case 'lookup':
      return streamLookup(compiler, plan);
    default:
      return undefined;
  }
}

/** For the kinds of plan that make their value whole. */
function ownSequence(plan: Plan): Evaluator<Sequence> {
  switch (plan.kind) {
    case 'variable': {
      const { slot } = plan;
      return (frame) => frame.slots[slot];
    }
    case 'steps':
      return compileSteps(compiler, plan);
    case 'union':
    case 'intersect':
    case 'except':
      return compileSetOperation(compiler, plan);
    case 'range':
      return compileRange(compiler, plan);
    case 'treat':
      return compileTreat(compiler, plan);
    case 'reverse':
      return compileReverse(compiler, plan);
    case 'call':
      return compileCall(compiler, plan) as Evaluator<Sequence>;
    case 'apply':
      return compileApply(compiler, plan);
    case 'invariant':
      return compileInvariant(compiler, plan);
    case 'join':
      return compileJoin(compiler, plan);
    default:
      throw new TypeError(`A ${plan.kind} is not compiled as a sequence`);
  }
}

function single(plan: Plan): Evaluator<Item | undefined> {
  if (plan.kind === 'call') return compileCall(compiler, plan) as Evaluator<Item | undefined>;
  return plan.kind === 'function' ? compileFunction(compiler, plan) : compileSingle(compiler, plan);
}

export const compiler: Compiler = {
  sequence(plan) {
    if (plan.kind === 'sequence' && plan.items.every((item) => item.kind === 'literal')) {
      const items = plan.items.map(({ value }) => value);
      return () => items;
    }
    if (plan.kind === 'sequence') {
      const parts = plan.items.map((part) => this.sequence(part));
      return placing(plan, (frame) => concatenated(parts.map((part) => part(frame))));
    }
    if (isBranching(plan)) return branching(plan, (part) => this.sequence(part));
    if (isSingle(plan)) {
      const evaluate = single(plan);
      return (frame) => {
        const item = evaluate(frame);
        return item === undefined ? EMPTY : [item];
      };
    }
    const stream = ownStream(plan, false);
    return placing(plan, stream ? collected(stream) : ownSequence(plan));
  },

  stream(plan, isUnordered = false) {
    if (isBranching(plan)) return branching(plan, (part) => this.stream(part, isUnordered));
    if (isSingle(plan)) {
      const evaluate = single(plan);
      return (frame, visit) => {
        const item = evaluate(frame);
        return item !== undefined && visit(item);
      };
    }
    if (plan.kind === 'steps') return streamSteps(this, plan, isUnordered);
    return ownStream(plan, isUnordered) ?? streamOf(this.sequence(plan));
  },

  atomics(plan, isUnordered) {
    const stream = this.stream(plan, isUnordered);
    if (!['nodes', 'unknown'].includes(contentOf(plan))) return stream as Streamer<Atomic>;
    return (frame, visit) => stream(frame, (item) => eachAtomic(item, visit));
  },

  optional(plan, role) {
    if (isBranching(plan)) return branching(plan, (part) => this.optional(part, role));
    if (isSingle(plan)) return single(plan);
    const sequence = this.sequence(plan);
    return (frame) => {
      const items = sequence(frame);
      return items.length <= 1
        ? items.at(0)
        : placing(plan, () => wrongCount(role, AT_MOST_ONE, items.length))(frame);
    };
  },

  optionalAtomic(plan, role) {
    if (contentOf(plan) !== 'unknown' || plan.kind === 'context') {
      const optional = this.optional(plan, role);
      return (frame) => {
        const item = optional(frame);
        if (item instanceof NodeItem) return nodeValue(item);
        return item === undefined || isAtomic(item) ? item : soleAtomic([item], role);
      };
    }
    const sequence = this.sequence(plan);
    return (frame) => soleAtomic(sequence(frame), role);
  },

  boolean(plan) {
    if (isBranching(plan)) return branching(plan, (part) => this.boolean(part));
    if (isSingle(plan)) {
      const evaluate = single(plan);
      if (contentOf(plan) === 'booleans') return (frame) => evaluate(frame) === true;
      return placing(plan, (frame) => truthOf(evaluate(frame)));
    }
    const stream = this.stream(plan, contentOf(plan) === 'nodes');
    if (contentOf(plan) === 'nodes') return (frame) => stream(frame, stop);
    return placing(plan, (frame) => {
      let first: Item | undefined;
      const hasMore = stream(
        frame,
        (item) => first !== undefined || (first = item) instanceof NodeItem,
      );
      return truthOf(first, hasMore);
    });
  },
};

function soleAtomic(items: Sequence, role: string): Atomic | undefined {
  if (items.length === 0) return undefined;
  const first = itemAt(items, 0);
  if (items.length === 1 && isAtomic(first)) return first;
  if (items.length === 1 && first instanceof NodeItem) return nodeValue(first);
  // Empty arrays have no value, but a long sequence is not read only to find that out.
  const atomics = items.length > 100 ? undefined : atomize(items);
  return atomics && atomics.length <= 1
    ? atomics.at(0)
    : wrongCount(role, AT_MOST_ONE, (atomics ?? items).length);
}
