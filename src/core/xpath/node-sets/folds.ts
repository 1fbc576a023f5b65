// Values that are made from a node-set, and for which its order and its repeats do not matter.
import { NO_NODE } from '../model/nodes';
import type { Expression } from './expression';
import { type Compiler, converted, type Evaluator, onceIfConstant } from './evaluator';
import { FEW, indexer, type ListIndex } from './list-index';
import { isContextNode, isRelativePath, reachesFar } from './rewrite';
import { simplified } from './simplify';
import type { Run } from './slice';

interface Fold<Value> {
  readonly valueOf: (node: number) => Value;
  readonly combine: (one: Value, other: Value) => Value;
  readonly empty: Value;
}

/** The value of each node, of each pair, of each four, and so on. Any run is a few of those. */
class FoldIndex<Value> implements ListIndex {
  private readonly levels: Value[][] = [];

  constructor(private readonly fold: Fold<Value>) {}

  add(node: number): void {
    let value = this.fold.valueOf(node);
    for (let level = 0; ; level++) {
      const values = (this.levels[level] ??= []);
      if (values.push(value) % 2 === 1) return;
      value = this.fold.combine(values[values.length - 2], value);
    }
  }

  truncate(length: number): void {
    this.levels.forEach((values, level) => (values.length = length >>> level));
  }

  over(run: Run): Value {
    const { combine, empty } = this.fold;
    let result = empty;
    for (let { from, to } = run, level = 0; from < to; from >>>= 1, to >>>= 1, level++) {
      if (from % 2 === 1) result = combine(result, this.levels[level][from++]);
      if (to % 2 === 1) result = combine(result, this.levels[level][--to]);
    }
    return result;
  }
}

function foldNodes<Value>(
  compiler: Compiler,
  expression: Expression,
  fold: Fold<Value>,
): Evaluator<Value> {
  const { valueOf, combine, empty } = fold;
  if (isContextNode(expression)) return valueOf;
  const { tree } = compiler.model;
  const indexOf = indexer(tree, () => new FoldIndex(fold));
  const folded = converted(compiler.nodes(expression, 'any'), (nodes) => {
    let result = empty;
    if (nodes.length <= FEW) {
      for (let at = 0; at < nodes.length; at++) result = combine(result, valueOf(nodes.at(at)));
      return result;
    }
    for (const run of nodes.runs()) {
      const index = indexOf(run);
      tree.spend(index ? 1 : run.to - run.from);
      if (index) result = combine(result, index.over(run));
      else
        for (let at = run.from; at < run.to; at++)
          result = combine(result, valueOf(run.list.at(at)));
    }
    return result;
  });
  return onceIfConstant(expression, folded);
}

interface ValueTypes {
  string: string;
  number: number;
}

/** Combines the values of nodes, as strings or as numbers. A single value is given as it is. */
export function foldValues<Type extends keyof ValueTypes, Empty>(
  compiler: Compiler,
  expression: Expression,
  type: Type,
  combine: Fold<ValueTypes[Type] | Empty>['combine'],
  empty: Empty,
): Evaluator<ValueTypes[Type] | Empty> {
  if (expression.type !== 'nodes') return compiler[type](expression) as Evaluator<ValueTypes[Type]>;
  const valueOf = valueReader(compiler, type);
  return foldNodes(compiler, expression, { valueOf, combine, empty });
}

export function valueReader<Type extends keyof ValueTypes>(
  { model: { texts } }: Compiler,
  type: Type,
): (node: number) => ValueTypes[Type] {
  return (node) => (type === 'number' ? texts.number(node) : texts.value(node)) as ValueTypes[Type];
}

/** The first or the last of some nodes in document order, or NO_NODE. */
export function endNode(
  compiler: Compiler,
  expression: Expression,
  end: 'first' | 'last',
): Evaluator<number> {
  if (isContextNode(expression)) return (node) => node;
  const isFirst = end === 'first';
  const isOneStep = isRelativePath(expression) && simplified(expression.steps).length === 1;
  if (isOneStep || !reachesFar(expression)) {
    return converted(compiler.nodes(expression), (nodes) =>
      nodes.length === 0 ? NO_NODE : nodes.at(isFirst ? 0 : nodes.length - 1),
    );
  }
  const { order } = compiler.model.tree;
  const combine = (one: number, other: number): number =>
    other === NO_NODE || (one !== NO_NODE && order.precedes(one, other) === isFirst) ? one : other;
  return foldNodes(compiler, expression, { valueOf: (node) => node, combine, empty: NO_NODE });
}
