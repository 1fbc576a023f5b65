// Node-sets inside predicates, which are evaluated once for each context node.
import { NO_NODE, NodeList, ROOT } from '../model/nodes';
import { type Expression, isPositional, type Of, type Step } from './expression';
import { type Compiler, converted, type Evaluator, type Need } from './evaluator';
import { endNode } from './folds';
import { elementsById } from './list-functions';
import { PathReader } from './path-reader';
import { narrower } from './predicates';
import { isCallOf, reachesFar, relativePath, withPredicate } from './rewrite';
import { simplified } from './simplify';
import { Slice } from './slice';
import { StepRunner } from './step';

function atMostOne(pick: Evaluator<number>): Evaluator<Slice> {
  const [list, slice] = [new NodeList(), new Slice()];
  return converted(pick, (node) => {
    list.clear().push(node);
    return slice.set(list, 0, node === NO_NODE ? 0 : 1);
  });
}

export function compileNodes(
  compiler: Compiler,
  expression: Expression,
  need: Need,
): Evaluator<Slice> {
  switch (expression.kind) {
    case 'root':
      return atMostOne(() => ROOT);
    case 'context':
      return atMostOne((node) => node);
    case 'path':
      return compilePath(compiler, expression, need);
    case 'filter':
      return compileFilter(compiler, expression, need);
    case 'call':
      return elementsById(compiler, expression.args[0]);
    case 'union':
      return compileUnion(compiler, expression, need === 'any' ? need : 'ordered');
    default:
      throw new TypeError(`A ${expression.kind} gives no nodes`);
  }
}

function compileUnion(compiler: Compiler, union: Of<'union'>, need: Need): Evaluator<Slice> {
  const [left, right] = [union.left, union.right].map((side) => compiler.nodes(side, need));
  const { tree } = compiler.model;
  const [merged, both] = [new NodeList(), new Slice()];
  const isBefore = (one: Slice, other: Slice): boolean =>
    tree.order.precedes(one.at(one.length - 1), other.at(0));
  return (node, position, size) => {
    const [one, other] = [left(node, position, size), right(node, position, size)];
    if (one.length === 0 || other.length === 0) return one.length === 0 ? other : one;
    if (need === 'any' || isBefore(one, other))
      return both.setRuns([...one.runs(), ...other.runs()]);
    if (isBefore(other, one)) return both.setRuns([...other.runs(), ...one.runs()]);
    tree.spend(one.length + other.length);
    return both.set(tree.order.merge(one, other, merged.clear()));
  };
}

function compileFilter(
  compiler: Compiler,
  { input, predicate }: Of<'filter'>,
  need: Need,
): Evaluator<Slice> {
  if (predicate.kind === 'literal' && predicate.value === 1)
    return atMostOne(endNode(compiler, input, 'first'));
  if (isCallOf(predicate, 'last')) return atMostOne(endNode(compiler, input, 'last'));
  const narrow = narrower(compiler, predicate, false);
  const slice = new Slice();
  return converted(compiler.nodes(input, isPositional(predicate) ? 'ordered' : need), (nodes) => {
    narrow(slice.copy(nodes));
    return slice;
  });
}

function compilePath(compiler: Compiler, path: Of<'path'>, need: Need): Evaluator<Slice> {
  const steps = simplified(path.steps);
  if (steps.length === 0) return compiler.nodes(path.input, need);
  if (need === 'any' && path.input.kind === 'union') {
    const [left, right] = [path.input.left, path.input.right].map((input) => ({ ...path, input }));
    return compileUnion(compiler, { ...path.input, left, right }, need);
  }
  const reader = new PathReader(compiler, steps, reachesFar(path) ? need : 'ordered');
  if (path.input.kind === 'context') return reader.fromOne();
  return converted(compiler.nodes(path.input), reader.fromMany());
}

/** Whether `a/b/c` finds anything is whether `a[b[c]]` does, and that needs no node-sets. */
export function compileExists(compiler: Compiler, written: readonly Step[]): Evaluator<boolean> {
  const [first, ...rest] = simplified(written);
  if (!first) return () => true;
  const step = rest.length > 0 ? withPredicate(first, relativePath(rest)) : first;
  const runner = new StepRunner(compiler, step);
  return (node) => runner.findsAny(node);
}
