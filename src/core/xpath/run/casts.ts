// `cast as`, `castable as` and `treat as`.

import * as xs from '../../datatypes/atomic-types';
import { DatatypeError } from '../../datatypes/error';
import { clip } from '../../diagnostics/wording';
import { fail } from '../error';
import type { Of } from '../plan/plan';
import { atomicTestNamed, LIST_TYPES } from '../syntax/type-parser';
import { cast } from '../values/cast';
import { type Atomic, atomize, type Item, type Sequence, stringOf, typeOf } from '../values/items';
import { convertAtomic, matches } from '../values/matching';
import { atomicTest, type AtomicTest, typeText } from '../values/types';
import type { Compiler, Evaluator } from './evaluator';
import type { Frame } from './frame';

/** To an atomic type, or to the first member of a union that takes the value. A list stays one string. */
function castToTest(atomic: Atomic, test: AtomicTest, frame: Frame): Atomic {
  const { members, name } = test;
  if (members.length === 1)
    return cast(atomic, members[0], members[0] === xs.QNAME ? frame.resolvePrefix : undefined);
  if (members.some((member) => typeOf(atomic).derivesFrom(member))) return atomic;
  if (members.length > 0) return cast(atomic, members[0]);
  const itemType = Object.hasOwn(LIST_TYPES, name) ? atomicTestNamed(LIST_TYPES[name]) : undefined;
  if (!itemType) return fail('FORG0001', `"${clip(stringOf(atomic))}" is not an xs:${name}`);
  const text = convertAtomic(atomic, atomicTest(xs.STRING), `what is cast to xs:${name}`);
  for (const part of xs.collapseSpace(stringOf(text)).split(' ')) castToTest(part, itemType, frame);
  return text;
}

export function compileCast(
  compiler: Compiler,
  { kind, input, type, allowsEmpty }: Of<'cast' | 'castable'>,
): Evaluator<Item | undefined> {
  const role = `what is cast to xs:${type.name}`;
  if (kind === 'cast') {
    const operand = compiler.optionalAtomic(input, role);
    const help = `write xs:${type.name}(…), which gives nothing for nothing`;
    return (frame) => {
      const value = operand(frame);
      if (value !== undefined) return castToTest(value, type, frame);
      return allowsEmpty ? undefined : fail('XPTY0004', `${role} is empty`, help);
    };
  }
  const operand = compiler.sequence(input);
  return (frame) => {
    const values = atomize(operand(frame));
    if (values.length !== 1) return values.length === 0 && allowsEmpty;
    try {
      castToTest(values[0], type, frame);
      return true;
    } catch (error) {
      if (error instanceof DatatypeError && error.code !== 'XPDY0130') return false;
      throw error;
    }
  };
}

export function compileTreat(
  compiler: Compiler,
  { input, type }: Of<'treat'>,
): Evaluator<Sequence> {
  const operand = compiler.sequence(input);
  return (frame) => {
    const items = operand(frame);
    return matches(items, type) ? items : fail('XPDY0050', `this value is not ${typeText(type)}`);
  };
}
