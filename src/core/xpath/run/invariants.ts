// Parts of a loop's body that are evaluated again only when something that they use has changed.

import { ROOT } from '../model/nodes';
import { dependenciesOf, type Of } from '../plan/plan';
import { type Item, NodeItem, NodeSequence, type Sequence } from '../values/items';
import type { Compiler, Evaluator } from './evaluator';

const isSameItem = (one: Item | undefined, other: Item | undefined): boolean =>
  Object.is(one, other) || (one instanceof NodeItem && other instanceof NodeItem && one.is(other));

/** A quick test that may miss sequences which are equal. */
function isSame(one: Sequence, other: Sequence): boolean {
  if (one === other) return true;
  if (one.length !== other.length) return false;
  if (one instanceof NodeSequence && other instanceof NodeSequence)
    return one.list === other.list && one.from === other.from;
  return one.length <= 1 && isSameItem(one.at(0), other.at(0));
}

interface Remembered {
  readonly focus: Item | undefined;
  readonly variables: readonly Sequence[];
  readonly value: Sequence;
}

const newState = (): { last?: Remembered } => ({});

export function compileInvariant(compiler: Compiler, plan: Of<'invariant'>): Evaluator<Sequence> {
  const evaluate = compiler.sequence(plan.input);
  const { item: usesItem, root: usesRoot, slots } = dependenciesOf(plan);
  const used = [...slots];
  const focusOf = (item: Item | undefined): Item | undefined => {
    if (!usesItem && !usesRoot) return undefined;
    return usesItem || !(item instanceof NodeItem) ? item : new NodeItem(item.model, ROOT);
  };
  return (frame) => {
    const state = frame.run.keep(plan, newState);
    const { last } = state;
    const focus = focusOf(frame.item);
    if (
      last &&
      isSameItem(last.focus, focus) &&
      used.every((slot, at) => isSame(last.variables[at], frame.slots[slot]))
    )
      return last.value;
    const variables = used.map((slot) => frame.slots[slot]);
    state.last = { focus, variables, value: evaluate(frame) };
    return state.last.value;
  };
}
