// Paths, predicates and the operators on sets of nodes.

import { finish } from '../../job';
import { fail, placed } from '../error';
import type { QueryDocument } from '../model/document';
import { NodeList, ROOT } from '../model/nodes';
import { ClosureCompiler } from '../node-sets/compiler';
import { isPositional as countsPositions, type Step } from '../node-sets/expression';
import { PathReader } from '../node-sets/path-reader';
import { Selection } from '../node-sets/selection';
import { simplified } from '../node-sets/simplify';
import { Slice } from '../node-sets/slice';
import { StepRunner } from '../node-sets/step';
import {
  contentOf,
  dependenciesOf,
  isPositional,
  type Of,
  type Plan,
  usesFocus,
} from '../plan/plan';
import { numberIn } from '../values/arithmetic';
import { toDouble } from '../values/cast';
import {
  describe,
  EMPTY,
  isAtomic,
  type Item,
  itemAt,
  NodeItem,
  NodeSequence,
  requireRoom,
  type Sequence,
  toArray,
  truthOf,
} from '../values/items';
import { type Compiler, type Evaluator, placing, type Streamer, streamOf } from './evaluator';
import type { Frame } from './frame';

/** From this length on, nodes that come in document order are packed. */
const PACKED_FROM = 256;

/** Collects items into a sequence. */
export class SequenceBuilder {
  private items: Item[] = [];
  private packed: { model: QueryDocument; list: NodeList } | undefined;

  readonly add = (item: Item): boolean => {
    const { packed } = this;
    if (!packed) {
      const length = this.items.push(item);
      if (length === PACKED_FROM) this.pack();
      requireRoom(length);
    } else if (
      item instanceof NodeItem &&
      item.model === packed.model &&
      packed.model.tree.order.precedes(packed.list.at(packed.list.length - 1), item.id)
    ) {
      packed.list.push(item.id);
    } else {
      this.items = [...toArray(this.finish()), item];
      this.packed = undefined;
    }
    return false;
  };

  finish(): Sequence {
    return this.packed ? new NodeSequence(this.packed.model, this.packed.list) : this.items;
  }

  private pack(): void {
    const [first, ...rest] = this.items;
    if (!(first instanceof NodeItem)) return;
    const list = new NodeList();
    list.push(first.id);
    this.packed = { model: first.model, list };
    for (const item of rest) this.add(item);
  }
}

type RequireNode = (item: Item) => NodeItem;

const requiring =
  (code: string, user: string): RequireNode =>
  (item) => {
    if (item instanceof NodeItem) return item;
    const help = user === '"/"' ? 'write ! in place of / to go on from a value' : undefined;
    return fail(code, `${user} needs nodes, but has ${describe(item)}`, help);
  };
const beforeSlash = requiring('XPTY0019', '"/"');

/** The nodes of a sequence by document, in document order and without repeats. */
function byDocument(items: Sequence, requireNode: RequireNode): NodeSequence[] {
  if (items instanceof NodeSequence) return [items];
  const lists = new Map<QueryDocument, NodeList>();
  for (let index = 0; index < items.length; index++) {
    const { model, id } = requireNode(itemAt(items, index));
    const list = lists.get(model) ?? new NodeList();
    lists.set(model, list);
    list.push(id);
  }
  const parts = Array.from(
    lists,
    ([model, list]) => new NodeSequence(model, model.tree.order.normalize(list)),
  );
  return parts.sort((one, other) => one.model.serial - other.model.serial);
}

const joined = (parts: readonly Sequence[]): Sequence =>
  parts.length === 1 ? parts[0] : parts.flatMap(toArray);

/** All the items must be nodes. */
export function inDocumentOrder(nodes: Sequence): Sequence {
  return nodes.length < 2 ? nodes : joined(byDocument(nodes, beforeSlash));
}

const sliceOf = ({ list, from, length }: NodeSequence): Slice =>
  new Slice().set(list, from, from + length);

/** A slice is good only until its steps are next taken, unless it is part of a list that is kept. */
function lasting(model: QueryDocument, slice: Slice): Sequence {
  if (slice.length < 2) return slice.length === 0 ? EMPTY : [new NodeItem(model, slice.at(0))];
  const run = slice.keptRun();
  if (run) return new NodeSequence(model, run.list, run.from, slice.length);
  if (slice.length > 16) return new NodeSequence(model, NodeList.of(slice));
  const nodes: Item[] = [];
  for (let index = 0; index < slice.length; index++)
    nodes.push(new NodeItem(model, slice.at(index)));
  return nodes;
}

/** Some steps, made ready for one document. */
class DocumentSteps {
  /** How often they have been streamed. */
  streams = 0;
  private readonly compiler: ClosureCompiler;
  private readonly steps: readonly Step[];
  private readonly followOne: ((node: number) => Slice) | undefined;
  private followMany: ((nodes: Slice) => Slice) | undefined;
  private fromRoot: NodeSequence | undefined;

  constructor(
    readonly model: QueryDocument,
    private readonly written: readonly Step[],
    frame: Frame,
  ) {
    this.compiler = new ClosureCompiler(model, frame.context);
    this.steps = simplified(written);
    this.followOne =
      this.steps.length > 0
        ? new PathReader(this.compiler, this.steps, 'ordered').fromOne()
        : undefined;
  }

  from(node: NodeItem): Sequence {
    if (!this.followOne) return [node];
    if (node.id !== ROOT) return lasting(this.model, this.followOne(node.id));
    return (this.fromRoot ??= this.select(NodeList.of({ length: 1, at: () => ROOT })));
  }

  fromAll(nodes: NodeSequence): Sequence {
    if (!this.followOne) return nodes;
    if (nodes.length >= PACKED_FROM) return this.select(NodeList.of(sliceOf(nodes)));
    this.followMany ??= new PathReader(this.compiler, this.steps, 'ordered').fromMany();
    return lasting(this.model, this.followMany(sliceOf(nodes)));
  }

  /** Hands over the nodes in growing batches, where the first step is a search that can be left early. */
  search(node: NodeItem, isUnordered: boolean, visit: (nodes: Sequence) => boolean): boolean {
    const [first, ...rest] = this.steps;
    const keepsOrder = isUnordered || rest.every(({ axis }) => axis === 'attribute');
    if (first?.axis !== 'descendant' || first.predicates.some(countsPositions) || !keepsOrder)
      return visit(this.from(node));
    const follow =
      rest.length > 0 ? new PathReader(this.compiler, rest, 'ordered').fromMany() : undefined;
    return new StepRunner(this.compiler, first).inBatches(node.id, (found) => {
      const slice = new Slice().set(found);
      return visit(lasting(this.model, follow?.(slice) ?? slice));
    });
  }

  private select(contexts: NodeList): NodeSequence {
    return new NodeSequence(
      this.model,
      finish(new Selection(this.compiler, ROOT).steps(contexts, this.written)),
    );
  }
}

function stepsFor({ steps }: Of<'steps'>): (frame: Frame, model: QueryDocument) => DocumentSteps {
  const newState = (): { last?: DocumentSteps; all: WeakMap<QueryDocument, DocumentSteps> } => ({
    all: new WeakMap(),
  });
  return (frame, model) => {
    const state = frame.run.keep(steps, newState);
    if (state.last?.model === model) return state.last;
    state.last = state.all.get(model) ?? new DocumentSteps(model, steps, frame);
    state.all.set(model, state.last);
    return state.last;
  };
}

export function compileSteps(compiler: Compiler, plan: Of<'steps'>): Evaluator<Sequence> {
  const ready = stepsFor(plan);
  if (plan.input.kind === 'context') {
    return (frame) => {
      const node = frame.contextNode;
      return ready(frame, node.model).from(node);
    };
  }
  const input = compiler.sequence(plan.input);
  return (frame) => {
    const items = input(frame);
    if (items.length !== 1)
      return joined(
        byDocument(items, beforeSlash).map((nodes) => ready(frame, nodes.model).fromAll(nodes)),
      );
    const node = beforeSlash(itemAt(items, 0));
    return ready(frame, node.model).from(node);
  };
}

export function streamSteps(compiler: Compiler, plan: Of<'steps'>, isUnordered: boolean): Streamer {
  const whole = streamOf(compiler.sequence(plan));
  if (plan.input.kind !== 'root') return whole;
  const [root, ready] = [compiler.optional(plan.input, '"/"'), stepsFor(plan)];
  return (frame, visit) => {
    const node = root(frame) as NodeItem;
    const steps = ready(frame, node.model);
    // A search that is made again is worth listing once.
    if (steps.streams++ > 0) return whole(frame, visit);
    return steps.search(node, isUnordered, (nodes) => streamOf(() => nodes)(frame, visit));
  };
}

/** Moves a frame's focus along the items of `input`, and calls `turn` at each until that returns true. */
function focusing(
  compiler: Compiler,
  input: Plan,
  body: Plan,
  isUnordered: boolean,
): (frame: Frame, turn: (inner: Frame) => boolean) => boolean {
  const { position, size } = dependenciesOf(body);
  if (size || input.kind === 'variable') {
    const sequence = compiler.sequence(input);
    return (frame, turn) => {
      const [items, inner] = [sequence(frame), frame.inner()];
      for (let index = 0; index < items.length; index++) {
        frame.run.spend();
        inner.moveTo(items.at(index), index + 1, items.length);
        if (turn(inner)) return true;
      }
      return false;
    };
  }
  const stream = compiler.stream(input, isUnordered && !position);
  return (frame, turn) => {
    const inner = frame.inner();
    return stream(frame, (item) => {
      inner.moveTo(item, inner.position + 1, 0);
      return turn(inner);
    });
  };
}

/** `!`, and `/` where its results need no sorting. */
export function streamEach(
  compiler: Compiler,
  plan: Of<'each' | 'path'>,
  isUnordered: boolean,
): Streamer {
  const [loop, right] = [
    focusing(compiler, plan.left, plan.right, isUnordered),
    compiler.stream(plan.right, isUnordered),
  ];
  const needsCheck = plan.kind === 'path' && contentOf(plan.left) !== 'nodes';
  const check = placing(plan, (inner) => beforeSlash(inner.contextItem));
  return (frame, visit) =>
    loop(frame, (inner) => {
      if (needsCheck) check(inner);
      return right(inner, visit);
    });
}

/** Section 3.3.1.1: nodes are put in document order, and other items stay as they come. */
export function compilePath(compiler: Compiler, plan: Of<'each' | 'path'>): Evaluator<Sequence> {
  const stream = streamEach(compiler, plan, false);
  return (frame) => {
    const builder = new SequenceBuilder();
    let nodes = 0;
    stream(frame, (item) => {
      if (item instanceof NodeItem) nodes++;
      return builder.add(item);
    });
    const items = builder.finish();
    if (nodes === 0) return items;
    if (nodes === items.length) return inDocumentOrder(items);
    return fail(
      'XPTY0018',
      'the last step of this path gives both nodes and values',
      'write ! in place of the last /',
    );
  };
}

/** Section 3.2.1: a number stands for a position, and anything else for its truth. */
function verdictOf(value: Sequence): number | boolean {
  const first = value.at(0);
  const number =
    value.length === 1 && first !== undefined && isAtomic(first) ? numberIn(first) : undefined;
  return number === undefined ? truthOf(first, value.length > 1) : toDouble(number);
}

export function streamFilter(
  compiler: Compiler,
  { input, predicate }: Of<'filter'>,
  isUnordered: boolean,
): Streamer {
  if (!isPositional(predicate) || contentOf(predicate) === 'booleans') {
    const [loop, holds] = [
      focusing(compiler, input, predicate, isUnordered),
      compiler.boolean(predicate),
    ];
    const most = lastPosition(predicate);
    return (frame, visit) => {
      let isStopped = false;
      loop(
        frame,
        (inner) => (isStopped = holds(inner) && visit(inner.contextItem)) || inner.position >= most,
      );
      return isStopped;
    };
  }
  const value = compiler.sequence(predicate);
  const verdict = placing(predicate, (frame) => verdictOf(value(frame)));
  const { item, root, position } = dependenciesOf(predicate);
  if (item || root || position) {
    const loop = focusing(compiler, input, predicate, false);
    return (frame, visit) =>
      loop(frame, (inner) => {
        const wanted = verdict(inner);
        return (wanted === true || wanted === inner.position) && visit(inner.contextItem);
      });
  }
  return streamAtPosition(compiler, input, verdict, usesFocus(predicate));
}

/** For `[position() <= 10]` and the like: the last position that can pass. */
function lastPosition(predicate: Plan): number {
  if (predicate.kind !== 'comparison' || !['<', '<=', '='].includes(predicate.operator))
    return Infinity;
  const { left, right } = predicate;
  const isPosition = left.kind === 'call' && left.definition.focus === 'position';
  const bound = right.kind === 'range' && predicate.isGeneral ? right.right : right;
  return isPosition && bound.kind === 'literal' && typeof bound.value === 'bigint'
    ? Number(bound.value)
    : Infinity;
}

/** For `[1]`, `[$i]` and `[last()]`, whose value is the same for every item. */
function streamAtPosition(
  compiler: Compiler,
  input: Plan,
  verdict: Evaluator<number | boolean>,
  usesSize: boolean,
): Streamer {
  const isSearch =
    ['filter', 'for', 'each', 'sequence'].includes(input.kind) ||
    (input.kind === 'steps' && input.input.kind === 'root');
  if (isSearch && !usesSize) {
    const stream = compiler.stream(input);
    return (frame, visit) => {
      let wanted: number | boolean | undefined;
      let [position, isStopped] = [0, false];
      stream(frame, (item) => {
        wanted ??= verdict(frame);
        if (wanted === true || wanted === ++position) isStopped = visit(item);
        return isStopped || (wanted !== true && !(position < Number(wanted)));
      });
      return isStopped;
    };
  }
  const sequence = compiler.sequence(input);
  return (frame, visit) => {
    const [items, inner] = [sequence(frame), frame.inner()];
    if (items.length === 0) return false;
    inner.moveTo(items.at(0), 1, items.length);
    const wanted = verdict(inner);
    if (typeof wanted === 'boolean') return wanted && streamOf(() => items)(frame, visit);
    return (
      Number.isInteger(wanted) &&
      wanted >= 1 &&
      wanted <= items.length &&
      visit(itemAt(items, wanted - 1))
    );
  };
}

export function compileSetOperation(
  compiler: Compiler,
  plan: Plan & { left: Plan; right: Plan },
): Evaluator<Sequence> {
  const requireNode = requiring('XPTY0004', `"${plan.kind}"`);
  const [left, right] = [plan.left, plan.right].map((side) => {
    const sequence = compiler.sequence(side);
    return (frame: Frame): NodeSequence[] => {
      try {
        return byDocument(sequence(frame), requireNode);
      } catch (error) {
        throw placed(error, side);
      }
    };
  });
  return (frame) => {
    const [ones, others] = [left(frame), right(frame)];
    const parts = ones.map((one): NodeSequence => {
      const { model } = one;
      const other = others.find((nodes) => nodes.model === model);
      const theirs = other ? sliceOf(other) : new NodeList();
      frame.run.spend(one.length + (plan.kind === 'union' ? theirs.length : 0));
      if (plan.kind === 'union')
        return new NodeSequence(
          model,
          model.tree.order.merge(sliceOf(one), theirs, new NodeList()),
        );
      const list = NodeList.of(sliceOf(one));
      list.retain(
        (node) => model.tree.order.includes(theirs, node) === (plan.kind === 'intersect'),
        0,
      );
      return new NodeSequence(model, list);
    });
    if (plan.kind === 'union')
      parts.push(...others.filter(({ model }) => !ones.some((one) => one.model === model)));
    return joined(parts.sort((one, other) => one.model.serial - other.model.serial));
  };
}
