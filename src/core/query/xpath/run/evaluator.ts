import type { Model } from '../model/model';
import type { Nodes } from '../model/nodes';
import type { Expression } from '../syntax/expression';
import type { NameRules } from './matcher';

/** A compiled expression. Nodes that it gives are good until it is called again. */
export type Evaluator<Value> = (node: number, position: number, size: number) => Value;

/** Compiles an expression so that it gives the type asked for, by XPath's conversions. */
export interface Compiler {
  readonly model: Model;
  readonly rules: NameRules;
  nodes(expression: Expression): Evaluator<Nodes>;
  boolean(expression: Expression): Evaluator<boolean>;
  number(expression: Expression): Evaluator<number>;
  string(expression: Expression): Evaluator<string>;
  /** The string of each node or list item. A single value counts as a list of one. */
  strings(expression: Expression): Evaluator<Strings>;
}

export interface Strings {
  readonly length: number;
  at(index: number): string;
  /** Set, and the same object each time, where the same strings will be given again. */
  readonly identity?: object;
}

/** Applies `summarize` to a list, but only once to one that keeps coming back. */
export function summaryOf<Summary>(
  list: Evaluator<Strings>,
  summarize: (strings: Strings) => Summary,
): Evaluator<Summary> {
  const summaries = new WeakMap<object, Summary>();
  return (node, position, size) => {
    const strings = list(node, position, size);
    if (!strings.identity) return summarize(strings);
    const summary = summaries.get(strings.identity) ?? summarize(strings);
    summaries.set(strings.identity, summary);
    return summary;
  };
}
