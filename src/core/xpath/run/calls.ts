// Calls of the library's functions, and functions as values.

import { counted } from '../../diagnostics/wording';
import { FN_NAMESPACE } from '../context';
import { fail, placed } from '../error';
import type { Parameter, Stream } from '../functions/define';
import { isCallOf, isHeld, isMadeItemByItem, type Of, type Plan } from '../plan/plan';
import { tryCompare } from '../values/compare';
import {
  type Atomic,
  atomize,
  describe,
  FunctionItem,
  type Item,
  type Sequence,
  valueOf,
} from '../values/items';
import { Closure, convert, convertAtomic, convertItem, wrongCount } from '../values/matching';
import { allowsMany, allowsNone, ANY_ITEMS, type SequenceType } from '../values/types';
import { spendOnText } from '../values/work';
import { type Compiler, type Evaluator, placing } from './evaluator';
import type { Frame } from './frame';
import { indexOfValues } from './key-index';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];
const argumentRole = (at: number, of: string): string =>
  `${at < ORDINALS.length ? `the ${ORDINALS[at]} argument` : `argument ${at + 1}`} of ${of}`;

/** Gives an argument in the form that functions/define.ts describes. */
function compileArgument(
  compiler: Compiler,
  plan: Plan,
  { type, isStreamed }: Parameter,
  role: string,
): Evaluator<unknown> {
  const { item } = type;
  const unwrap = (atomic: Atomic): unknown =>
    item.kind === 'atomic' && (item.name === 'anyAtomicType' || item.name === 'numeric')
      ? atomic
      : valueOf(atomic);
  if (isStreamed) {
    const stream = item.kind === 'atomic' ? compiler.atomics(plan) : compiler.stream(plan);
    return (frame): Stream<Item> =>
      (visit) =>
        stream(frame, visit);
  }
  if (allowsMany(type)) {
    const sequence = compiler.sequence(plan);
    if (item.kind !== 'atomic')
      return placing(plan, (frame) => convert(sequence(frame), type, role));
    return placing(plan, (frame) => atomize(convert(sequence(frame), type, role)).map(unwrap));
  }
  const isRequired = !allowsNone(type);
  if (item.kind !== 'atomic') {
    const optional = compiler.optional(plan, role);
    return placing(plan, (frame) => {
      const value = optional(frame);
      if (value === undefined && isRequired) wrongCount(role, type, 0);
      return value === undefined ? value : convertItem(value, item, role);
    });
  }
  const optional = compiler.optionalAtomic(plan, role);
  const isText = item.name === 'string';
  return (frame) => {
    try {
      const value = optional(frame);
      if (value === undefined) return isRequired ? wrongCount(role, type, 0) : value;
      // Every kind of text serves as a string just as it is.
      const own = isText ? valueOf(value) : undefined;
      if (typeof own !== 'string') return unwrap(convertAtomic(value, item, role));
      spendOnText(own);
      return own;
    } catch (error) {
      throw placed(error, plan);
    }
  };
}

/** These need less than the whole of their argument. */
function compileSpecial(
  compiler: Compiler,
  name: string,
  argument: Plan,
): Evaluator<Item> | undefined {
  if (name === 'boolean' || name === 'not') {
    const holds = compiler.boolean(argument);
    return name === 'not' ? (frame) => !holds(frame) : holds;
  }
  if (name === 'exists' || name === 'empty') {
    const stream = compiler.stream(argument, true);
    return (frame) => stream(frame, () => true) === (name === 'exists');
  }
  if (name !== 'count') return undefined;
  if (!isMadeItemByItem(argument)) {
    const sequence = compiler.sequence(argument);
    return (frame) => BigInt(sequence(frame).length);
  }
  const stream = compiler.stream(argument);
  return (frame) => {
    let count = 0;
    stream(frame, () => ++count < 0);
    return BigInt(count);
  };
}

/** `index-of($keys, .)` in a loop is a join, so it uses an index. */
function compileIndexOf(
  compiler: Compiler,
  plan: Of<'call'>,
  plainly: Evaluator<Item | Sequence | undefined>,
): Evaluator<Item | Sequence | undefined> {
  const [list, wanted] = [compiler.sequence(plan.args[0]), compiler.sequence(plan.args[1])];
  return placing(plan, (frame) => {
    const index = indexOfValues(frame, list(frame));
    const values = index ? atomize(wanted(frame)) : [];
    const places = values.length === 1 ? index?.find(values[0], frame) : undefined;
    if (!index || !places) return plainly(frame);
    frame.run.spend(places.length);
    return places
      .filter((place) => tryCompare(index.keys[place], values[0], frame, false) === 0)
      .map((place) => BigInt(place + 1));
  });
}

/** The result is an item or a sequence, as the function's signature says. */
export function compileCall(
  compiler: Compiler,
  plan: Of<'call'>,
): Evaluator<Item | Sequence | undefined> {
  const { definition } = plan;
  const { uri, local } = definition.name;
  const special = uri === FN_NAMESPACE ? compileSpecial(compiler, local, plan.args[0]) : undefined;
  if (special) return special;

  const args = plan.args.map((one, at) =>
    compileArgument(compiler, one, definition.parameterAt(at), argumentRole(at, `${plan.name}()`)),
  );
  const call = definition.implementation as (
    frame: Frame,
    ...values: unknown[]
  ) => Item | Sequence | undefined;
  const [first, second] = args;
  if (args.length === 1) return placing(plan, (frame) => call(frame, first(frame)));
  if (args.length === 2) {
    const plainly = placing(plan, (frame) => call(frame, first(frame), second(frame)));
    return isCallOf(plan, 'index-of') && isHeld(plan.args[0])
      ? compileIndexOf(compiler, plan, plainly)
      : plainly;
  }
  return placing(plan, (frame) => call(frame, ...args.map((one) => one(frame))));
}

const isAnything = (type: SequenceType): boolean => type === ANY_ITEMS;

export function compileFunction(
  compiler: Compiler,
  { name, parameters, signature, body }: Of<'function'>,
): Evaluator<FunctionItem> {
  const evaluate = compiler.sequence(body);
  const roles = parameters.map((parameter) => `the argument $${parameter.name}`);
  return (frame) => {
    const captured = frame.copy();
    if (!name) captured.moveTo(undefined, 0, 0);
    return new Closure(name, signature, (args) => {
      const inner = captured.copy();
      inner.run.spend();
      for (let at = 0; at < args.length; at++) {
        const type = signature.parameters[at];
        // The call in the body of a named function converts for itself.
        inner.slots[parameters[at].slot] =
          name || isAnything(type) ? args[at] : convert(args[at], type, roles[at]);
      }
      const result = evaluate(inner);
      return name || isAnything(signature.result)
        ? result
        : convert(result, signature.result, 'the result of the function');
    });
  };
}

/** Section 3.2.2, with partial application. */
export function compileApply(compiler: Compiler, plan: Of<'apply'>): Evaluator<Sequence> {
  const callee = compiler.optional(plan.input, 'what is called');
  const args = plan.args.map((one) => one && compiler.sequence(one));
  return (frame) => {
    const target = callee(frame);
    if (!(target instanceof FunctionItem))
      return fail(
        'XPTY0004',
        `only a function can be called, but this is ${target === undefined ? 'empty' : describe(target)}`,
      );
    if (target.arity !== args.length)
      fail(
        'XPTY0004',
        `this function takes ${counted(target.arity, 'argument')}, but has ${args.length}`,
      );
    const given = args.map((one) => one?.(frame));
    if (given.every((one) => one !== undefined)) return target.call(given);

    const { parameters, result } = target.signature;
    const fixed = given.map(
      (one, at) => one && convert(one, parameters[at], argumentRole(at, 'the function')),
    );
    const signature = { parameters: parameters.filter((_, at) => !fixed[at]), result };
    const partial = new Closure(undefined, signature, (rest) => {
      let next = 0;
      return target.call(fixed.map((one) => one ?? rest[next++]));
    });
    return [partial];
  };
}
