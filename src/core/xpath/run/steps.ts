// Steps that are handed to the evaluator of node-sets.

import { finish } from '../../job';
import type { QueryDocument } from '../model/document';
import { NodeList, ROOT } from '../model/nodes';
import { ClosureCompiler } from '../node-sets/compiler';
import type { Step } from '../node-sets/expression';
import { PathReader } from '../node-sets/path-reader';
import { Search } from '../node-sets/search';
import { Selection } from '../node-sets/selection';
import { simplified } from '../node-sets/simplify';
import type { Slice } from '../node-sets/slice';
import type { Of } from '../plan/plan';
import {
  concatenated,
  eachItem,
  EMPTY,
  type Item,
  itemAt,
  NodeItem,
  NodeSequence,
  type Sequence,
} from '../values/items';
import {
  type Compiler,
  type Evaluator,
  placing,
  type Streamer,
  streamOf,
  type Visit,
} from './evaluator';
import type { Frame } from './frame';
import { beforeSlash, byDocument, sliceOf } from './paths';
import { PACKED_FROM } from './sequence-builder';

/** A list of packed nodes costs more to make than this many objects. */
const MOST_UNPACKED = 16;

/** A slice is good only until its steps are next taken, unless it is part of a list that is kept. */
function lasting(model: QueryDocument, slice: Slice): Sequence {
  if (slice.length < 2) return slice.length === 0 ? EMPTY : [new NodeItem(model, slice.at(0))];
  const run = slice.keptRun();
  if (run) return new NodeSequence(model, run.list, run.from, slice.length);
  if (slice.length > MOST_UNPACKED) return new NodeSequence(model, NodeList.of(slice));
  const nodes: Item[] = [];
  for (let index = 0; index < slice.length; index++)
    nodes.push(new NodeItem(model, slice.at(index)));
  return nodes;
}

/** Some steps, made ready for one document. */
class DocumentSteps {
  private readonly compiler: ClosureCompiler;
  private readonly steps: readonly Step[];
  private readonly followOne: ((node: number) => Slice) | undefined;
  private followMany: ((nodes: Slice) => Slice) | undefined;
  private hasSearched = false;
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

  /** Hands over the nodes as they are found. A search that is made again is worth listing once. */
  streamFromRoot(isUnordered: boolean, visit: Visit): boolean {
    const search = this.hasSearched
      ? undefined
      : Search.of(this.compiler, ROOT, this.steps, isUnordered);
    this.hasSearched = true;
    if (!search) return eachItem(this.from(new NodeItem(this.model, ROOT)), visit);
    while (!search.isDone) if (eachItem(lasting(this.model, search.next()), visit)) return true;
    return false;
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

type Ready = ReturnType<typeof stepsFor>;

function follow(frame: Frame, items: Sequence, ready: Ready): Sequence {
  if (items.length !== 1)
    return concatenated(
      byDocument(items, beforeSlash).map((nodes) => ready(frame, nodes.model).fromAll(nodes)),
    );
  const node = beforeSlash(itemAt(items, 0));
  return ready(frame, node.model).from(node);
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
  return (frame) => follow(frame, input(frame), ready);
}

export function streamSteps(compiler: Compiler, plan: Of<'steps'>, isUnordered: boolean): Streamer {
  const isSearch = plan.steps[0].axis.startsWith('descendant');
  if (!isSearch) return streamOf(compiler.sequence(plan));
  const input = compiler.sequence(plan.input);
  const ready = stepsFor(plan);
  return (frame, visit) => {
    const items = input(frame);
    const sole = items.length === 1 ? items.at(0) : undefined;
    return sole instanceof NodeItem && sole.id === ROOT
      ? ready(frame, sole.model).streamFromRoot(isUnordered, visit)
      : eachItem(placing(plan, () => follow(frame, items, ready))(frame), visit);
  };
}
