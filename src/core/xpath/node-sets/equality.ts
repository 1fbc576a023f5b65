// `@k = preceding::a/@k` is how XPath 1.0 finds repeats, and `@ref = //a/@id` how it joins.
import { type Expression, type Scalar, usesOf } from './expression';
import { type Compiler, converted, type Evaluator, onceIfConstant } from './evaluator';
import { valueReader } from './folds';
import { countBelow, FEW, indexer, type ListIndex } from './list-index';
import type { Run, Slice } from './slice';

type ValueOf = (node: number) => Scalar;

/** Where in a list each value stands. */
class Places implements ListIndex {
  private readonly values: Scalar[] = [];
  private readonly places = new Map<Scalar, number[]>();

  constructor(private readonly valueOf: ValueOf) {}

  add(node: number, at: number): void {
    const value = this.valueOf(node);
    this.values.push(value);
    if (!this.places.get(value)?.push(at)) this.places.set(value, [at]);
  }

  truncate(length: number): void {
    for (const value of this.values.splice(length)) this.places.get(value)?.pop();
  }

  has(value: Scalar, { from, to }: Run): boolean {
    const places = this.places.get(value);
    return places !== undefined && countBelow(places, from) < countBelow(places, to);
  }
}

/** One side of "=". Neither method gives or takes NaN, which equals nothing. */
interface Side {
  readonly length: number;
  values(): Scalar[];
  hasAny(values: readonly Scalar[]): boolean;
}

const isComparable = (value: Scalar): boolean => !Number.isNaN(value);

function valuesOf(nodes: Slice, valueOf: ValueOf): Scalar[] {
  const values: Scalar[] = [];
  for (let at = 0; at < nodes.length; at++) values.push(valueOf(nodes.at(at)));
  return values.filter(isComparable);
}

function setSide(given: readonly Scalar[]): Side {
  const set = new Set(given);
  return {
    length: set.size,
    values: () => [...set],
    hasAny: (values) => values.some((value) => set.has(value)),
  };
}

function valueSide(value: Scalar): Side {
  return {
    length: 1,
    values: () => (isComparable(value) ? [value] : []),
    hasAny: (values) => values.includes(value),
  };
}

function compileSide(
  compiler: Compiler,
  expression: Expression,
  type: 'string' | 'number',
): Evaluator<Side> {
  if (expression.type !== 'nodes')
    return converted<Scalar, Side>(compiler[type](expression), valueSide);
  const { tree } = compiler.model;
  const read = valueReader(compiler, type);
  const valueOf: ValueOf = (node) => {
    tree.spend(1);
    return read(node);
  };
  const source = compiler.nodes(expression, 'any');
  if (usesOf(expression) === 0) {
    const side = converted(source, (nodes) => setSide(valuesOf(nodes, valueOf)));
    return onceIfConstant(expression, side);
  }
  const placesOf = indexer(tree, () => new Places(valueOf));
  const runHasAny = (run: Run, values: readonly Scalar[]): boolean => {
    const places = placesOf(run);
    if (places) return values.some((value) => places.has(value, run));
    const set = values.length > FEW ? new Set(values) : undefined;
    for (let at = run.from; at < run.to; at++) {
      const value = valueOf(run.list.at(at));
      if (set ? set.has(value) : values.includes(value)) return true;
    }
    return false;
  };
  return converted(source, (nodes) => ({
    length: nodes.length,
    values: () => valuesOf(nodes, valueOf),
    hasAny: (values) => nodes.runs().some((run) => runHasAny(run, values)),
  }));
}

/** Whether two sides have a value in common. Those of the shorter are looked up in the longer. */
export function anyEqual(
  compiler: Compiler,
  left: Expression,
  right: Expression,
  type: 'string' | 'number',
): Evaluator<boolean> {
  const [first, second] = [left, right].map((side) => compileSide(compiler, side, type));
  return (node, position, size) => {
    const one = first(node, position, size);
    if (one.length === 0) return false;
    const other = second(node, position, size);
    if (other.length === 0) return false;
    return one.length < other.length ? other.hasAny(one.values()) : one.hasAny(other.values());
  };
}
