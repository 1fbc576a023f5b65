// The functions that take all of a node-set or a list.
import { NodeList, nodeOf } from '../model/nodes';
import { toNumber } from '../numbers';
import type { Expression, Of } from './expression';
import {
  type Builder,
  type Compiler,
  converted,
  type Evaluator,
  type Strings,
  summaryOf,
  toArray,
} from './evaluator';
import { foldValues } from './folds';
import { isList, withRepeats } from './rewrite';
import { Slice } from './slice';
import { compileSum } from './sums';

/** `count(. | set)` is how XPath 1.0 asks whether a node is in a set, so it must not merge them. */
function countUnion(compiler: Compiler, union: Of<'union'>): Evaluator<number> {
  const { tree } = compiler.model;
  const { order } = tree;
  const [left, right] = [union.left, union.right].map((side) => compiler.nodes(side));
  return (node, position, size) => {
    const [one, other] = [left(node, position, size), right(node, position, size)];
    const [few, many] = one.length < other.length ? [one, other] : [other, one];
    let count = many.length + few.length;
    if (few.length === 0) return count;
    const from = order.countBefore(few, many.at(0));
    const to = order.countThrough(few, many.at(many.length - 1));
    tree.spend(to - from);
    for (let at = from; at < to; at++) if (order.includes(many, few.at(at))) count--;
    return count;
  };
}

function count(compiler: Compiler, list: Expression): Evaluator<number> {
  if (!isList(list)) return () => 1;
  if (list.kind === 'union') return countUnion(compiler, list);
  const items = list.type === 'nodes' ? compiler.nodes(list, 'distinct') : compiler.strings(list);
  return (node, position, size) => items(node, position, size).length;
}

function sum(compiler: Compiler, list: Expression): Evaluator<number> {
  if (list.type === 'nodes') return compileSum(compiler, list);
  if (!isList(list)) return compiler.number(list);
  return summaryOf(compiler.strings(list), (strings) =>
    toArray(strings).reduce((total, text) => total + toNumber(text), 0),
  );
}

const extreme =
  (pick: (one: number, other: number) => number): Builder =>
  (compiler, [list]) => {
    const combine = (one: number | null, other: number | null): number | null =>
      one === null || other === null ? (one ?? other) : pick(one, other);
    const found = foldValues(compiler, withRepeats(list), 'number', combine, null);
    return converted(found, (value) => value ?? NaN);
  };

export const LIST_FUNCTIONS: Readonly<Record<string, Builder>> = {
  count: (compiler, [list]) => count(compiler, list),
  sum: (compiler, [list]) => sum(compiler, list),
  avg(compiler, [list]) {
    const [total, length] = [sum(compiler, list), count(compiler, list)];
    return (node, position, size) => total(node, position, size) / length(node, position, size);
  },
  min: extreme(Math.min),
  max: extreme(Math.max),
  'string-join'(compiler, args) {
    const list = compiler.strings(args[0]);
    const separator = args.length > 1 ? compiler.string(args[1]) : () => '';
    return (node, position, size) =>
      toArray(list(node, position, size)).join(separator(node, position, size));
  },
};

export function elementsById(compiler: Compiler, argument: Expression): Evaluator<Slice> {
  const { model } = compiler;
  const [found, slice] = [new NodeList(), new Slice()];
  return converted(compiler.strings(argument), (strings) => {
    found.clear();
    for (let at = 0; at < strings.length; at++) {
      for (const id of strings.at(at).match(/[^ \t\r\n]+/g) ?? []) {
        const row = model.rowWithId(id);
        if (row !== undefined) found.push(nodeOf(row));
      }
    }
    return slice.set(model.tree.order.normalize(found));
  });
}

export function distinctValues(compiler: Compiler, call: Of<'call'>): Evaluator<Strings> {
  return summaryOf(compiler.strings(call.args[0]), (strings) => {
    const seen = new Set<string>();
    for (let at = 0; at < strings.length; at++) seen.add(strings.at(at));
    const values = [...seen];
    return { length: values.length, at: (at) => values[at], origin: strings.origin };
  });
}
