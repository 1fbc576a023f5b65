// Operations on values count their work, so that a query can be cancelled, and stopped before it
// runs out of memory, in the middle of any of them.

import { Decimal } from '../../datatypes/decimal';
import { fail } from '../error';

interface Meter {
  spend(work: number): void;
}

/** An evaluation never yields, so there is at most one under way on a thread. */
let active: Meter | undefined;

/** Charges to `meter` all that `evaluate` spends. */
export function metered<Value>(meter: Meter, evaluate: () => Value): Value {
  const outer = active;
  active = meter;
  try {
    return evaluate();
  } finally {
    active = outer;
  }
}

/** One unit is about the work of visiting a node. Outside an evaluation nothing is counted. */
export function spend(work = 1): void {
  active?.spend(work);
}

export function spendOnText({ length }: string): void {
  if (length > 255) spend(length >>> 4);
}

/** One operation on numbers cannot be interrupted, and past this length it would take seconds. */
const MAX_DIGITS = 1_000_000;
const DIGITS_PER_HEX_DIGIT = Math.log10(16);
const LONG = 2n ** 256n;
const LONG_NEGATIVE = -LONG;

export function spendOnDigits(count: number): void {
  if (count > MAX_DIGITS)
    fail(
      'FOAR0002',
      'this number has more than 1,000,000 digits, which is the limit',
      'compute with xs:double, or take the remainder (mod) at each step',
    );
  spend(count >>> 3);
}

/** Counts the work of making an exact number, and refuses one that is too long. */
export function paidFor<Value extends bigint | Decimal>(value: Value): Value {
  const exact: bigint | Decimal = value;
  const digits = typeof exact === 'bigint' ? exact : exact.digits;
  if (digits > LONG || digits < LONG_NEGATIVE)
    spendOnDigits(digits.toString(16).length * DIGITS_PER_HEX_DIGIT);
  if (value instanceof Decimal) spendOnDigits(value.scale);
  return value;
}
