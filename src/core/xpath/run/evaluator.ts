// The forms that a plan is compiled to.

import { placed } from '../error';
import type { Plan } from '../plan/plan';
import { type Atomic, eachItem, type Item, type Sequence } from '../values/items';
import type { Frame } from './frame';

export type Evaluator<Value> = (frame: Frame) => Value;

/** Returns true to stop. */
export type Visit<Value = Item> = (value: Value) => boolean;

/** Hands over the items of a value as they are made. It returns true if `visit` stopped it. */
export type Streamer<Value = Item> = (frame: Frame, visit: Visit<Value>) => boolean;

export interface Compiler {
  sequence(plan: Plan): Evaluator<Sequence>;
  /** With `isUnordered`, nodes may come in any order, and more than once. */
  stream(plan: Plan, isUnordered?: boolean): Streamer;
  atomics(plan: Plan, isUnordered?: boolean): Streamer<Atomic>;
  /** More than one item is an error, in whose message `role` is the subject. */
  optional(plan: Plan, role: string): Evaluator<Item | undefined>;
  optionalAtomic(plan: Plan, role: string): Evaluator<Atomic | undefined>;
  /** The effective boolean value. */
  boolean(plan: Plan): Evaluator<boolean>;
}

/** Gives the errors that an evaluator raises the place of `plan`, unless they have one. */
export function placing<Value>(plan: Plan, evaluate: Evaluator<Value>): Evaluator<Value> {
  return (frame) => {
    try {
      return evaluate(frame);
    } catch (error) {
      throw placed(error, plan);
    }
  };
}

export function streamOf(sequence: Evaluator<Sequence>): Streamer {
  return (frame, visit) => eachItem(sequence(frame), visit);
}
