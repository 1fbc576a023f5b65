// The operators `/` and `!`, document order, and the operators on sets of nodes.

import { fail, placed } from '../error';
import type { QueryDocument } from '../model/document';
import { NodeList } from '../model/nodes';
import { Slice } from '../node-sets/slice';
import { contentOf, type Of, type Plan } from '../plan/plan';
import {
  concatenated,
  describe,
  eachItem,
  type Item,
  NodeItem,
  NodeSequence,
  type Sequence,
} from '../values/items';
import { type Compiler, type Evaluator, placing, type Streamer } from './evaluator';
import { focusing } from './filters';
import type { Frame } from './frame';
import { SequenceBuilder } from './sequence-builder';

type RequireNode = (item: Item) => NodeItem;

const requiring =
  (code: string, user: string): RequireNode =>
  (item) => {
    if (item instanceof NodeItem) return item;
    const help = user === '"/"' ? 'write ! in place of / to go on from a value' : undefined;
    return fail(code, `${user} needs nodes, but has ${describe(item)}`, help);
  };
export const beforeSlash = requiring('XPTY0019', '"/"');

/** The nodes of a sequence by document, in document order and without repeats. */
export function byDocument(items: Sequence, requireNode: RequireNode): NodeSequence[] {
  if (items instanceof NodeSequence) return [items];
  const lists = new Map<QueryDocument, NodeList>();
  eachItem(items, (item) => {
    const { model, id } = requireNode(item);
    let list = lists.get(model);
    if (!list) lists.set(model, (list = new NodeList()));
    list.push(id);
    return false;
  });
  const parts = Array.from(
    lists,
    ([model, list]) => new NodeSequence(model, model.tree.order.normalize(list)),
  );
  return parts.sort((one, other) => one.model.serial - other.model.serial);
}

/** All the items must be nodes. */
export function inDocumentOrder(nodes: Sequence): Sequence {
  return nodes.length < 2 ? nodes : concatenated(byDocument(nodes, beforeSlash));
}

export const sliceOf = ({ list, from, length }: NodeSequence): Slice =>
  new Slice().set(list, from, from + length);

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

/** Section 3.3.1.1: nodes are put in document order, and other items are handed on as they come. */
export function streamPath(
  compiler: Compiler,
  plan: Of<'each' | 'path'>,
  isUnordered: boolean,
): Streamer {
  const content = contentOf(plan);
  const stream = streamEach(compiler, plan, isUnordered);
  if (content !== 'unknown' && (content !== 'nodes' || isUnordered)) return stream;
  const refuseMixture = placing(plan, () =>
    fail(
      'XPTY0018',
      'the last step of this path gives both nodes and values',
      'write ! in place of the last /',
    ),
  );
  return (frame, visit) => {
    const nodes = new SequenceBuilder();
    let areNodes: boolean | undefined;
    const isStopped = stream(frame, (item) => {
      areNodes ??= item instanceof NodeItem;
      if (areNodes !== item instanceof NodeItem) refuseMixture(frame);
      return areNodes ? nodes.add(item) : visit(item);
    });
    return isStopped || eachItem(inDocumentOrder(nodes.finish()), visit);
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
    return concatenated(parts.sort((one, other) => one.model.serial - other.model.serial));
  };
}
