import type { Model } from '../model/model';
import { type Expression, type Scalar, usesOf } from './expression';
import type { NameRules } from './matcher';
import type { Run, Slice } from './slice';

/** A compiled expression. Nodes that it gives are good until it is called again. */
export type Evaluator<Value> = (node: number, position: number, size: number) => Value;

/** What a use asks of nodes: document order, only that none is there twice, or neither. */
export type Need = 'ordered' | 'distinct' | 'any';

/** Compiles an expression so that it gives the type asked for, by XPath's conversions. */
export interface Compiler {
  readonly model: Model;
  readonly rules: NameRules;
  nodes(expression: Expression, need?: Need): Evaluator<Slice>;
  boolean(expression: Expression): Evaluator<boolean>;
  number(expression: Expression): Evaluator<number>;
  string(expression: Expression): Evaluator<string>;
  /** The string of each node or list item. A single value counts as a list of one. */
  strings(expression: Expression): Evaluator<Strings>;
}

/** Compiles a call of one function. */
export type Builder = (compiler: Compiler, args: readonly Expression[]) => Evaluator<Scalar>;

export interface Strings {
  readonly length: number;
  at(index: number): string;
  /** The nodes that they come from, where those will be met again. */
  readonly origin?: Run;
}

export const toArray = (strings: Strings): string[] =>
  Array.from({ length: strings.length }, (_, at) => strings.at(at));

export function converted<From, To>(
  source: Evaluator<From>,
  convert: (value: From) => To,
): Evaluator<To> {
  return (node, position, size) => convert(source(node, position, size));
}

/** What does not depend on its context is evaluated when it is first needed, and only then. */
export function onceIfConstant<Value>(
  expression: Expression,
  source: Evaluator<Value>,
): Evaluator<Value> {
  if (usesOf(expression) !== 0) return source;
  let known: { readonly value: Value } | undefined;
  return (node, position, size) => (known ??= { value: source(node, position, size) }).value;
}

/** Applies `summarize` to a list, but only once to one that keeps coming back. */
export function summaryOf<Summary>(
  list: Evaluator<Strings>,
  summarize: (strings: Strings) => Summary,
): Evaluator<Summary> {
  const latest = new WeakMap<Run['list'], Run & { summary: Summary }>();
  return converted(list, (strings) => {
    const { origin } = strings;
    if (!origin) return summarize(strings);
    const known = latest.get(origin.list);
    if (known?.from === origin.from && known.to === origin.to) return known.summary;
    const summary = summarize(strings);
    latest.set(origin.list, { ...origin, summary });
    return summary;
  });
}
