// What a predicate asks about positions stays the same, or repeats, along most of an axis. In
// `[position() > 2 and position() mod 3 = 0]` it turns once, after 2, and has a period of 3.
import { lastAtMost } from '../../collections/search';
import {
  type Expression,
  type Of,
  operandsOf,
  USES_NODE,
  USES_POSITION,
  usesOf,
} from './expression';
import { type Compiler, type Evaluator, toArray } from './evaluator';
import { toNumber } from '../numbers';
import { isCallOf, isList } from './rewrite';

/** Each place in a period can need a list of its own. */
const MAX_PERIOD = 100;

const usesPosition = (expression: Expression): boolean =>
  (usesOf(expression) & USES_POSITION) !== 0;

/** Whether position() stands in it once, with nothing but these operations around it. */
function isMadeBy(operations: readonly string[], expression: Expression): boolean {
  if (isCallOf(expression, 'position')) return true;
  const operands = operandsOf(expression);
  const varying = operands.filter(usesPosition);
  const operation =
    'operator' in expression ? expression.operator : 'name' in expression ? expression.name : '';
  if (varying.length !== 1 || (operation === 'div' && varying[0] !== operands[0])) return false;
  return (
    (expression.kind === 'negation' || operations.includes(operation)) &&
    isMadeBy(operations, varying[0])
  );
}

const SHIFTS = ['+', '-'];
/** These keep rising numbers in order, or reverse it. */
const MONOTONIC = [...SHIFTS, '*', 'div', 'floor', 'ceiling', 'round'];

/** A number that only rises or only falls with the position, and the values that it is held against. */
interface Threshold {
  readonly value: Evaluator<number>;
  readonly bounds: (size: number) => number[];
}

/** Between two turns, positions that are a period apart get the same answers. */
interface Stretches {
  readonly period: number;
  /** Rising positions, from 1 to one past the last. */
  readonly turns: readonly number[];
}

export class PositionPattern {
  /** The parts of the predicate that ask about position and size. None looks at the node. */
  private readonly questions: Evaluator<boolean>[] = [];
  private readonly thresholds: Threshold[] = [];
  private readonly remainders: [dividend: Evaluator<number>, divisor: Evaluator<number>][] = [];
  private readonly isRegular: boolean;

  constructor(
    private readonly compiler: Compiler,
    condition: Expression,
  ) {
    this.isRegular = this.addCondition(condition);
  }

  /** Undefined where there is no such pattern. */
  stretches(size: number): Stretches | undefined {
    if (!this.isRegular) return undefined;
    let period = 1;
    for (const [dividend, divisor] of this.remainders) {
      const by = Math.abs(divisor(0, 0, size));
      if (!Number.isInteger(by) || by === 0 || !Number.isSafeInteger(dividend(0, 1, size)))
        return undefined;
      for (const step = period; period % by !== 0 && period <= MAX_PERIOD;) period += step;
    }
    if (period > MAX_PERIOD) return undefined;
    const turns = new Set([1, size + 1]);
    const addTurn = (holds: (position: number) => boolean): void => {
      const atFirst = holds(1);
      turns.add(2 + lastAtMost(size, (at) => (holds(at + 1) === atFirst ? 0 : 1), 0));
    };
    for (const { value, bounds } of this.thresholds) {
      for (const bound of bounds(size)) {
        addTurn((position) => value(0, position, size) < bound);
        addTurn((position) => value(0, position, size) > bound);
      }
    }
    return { period, turns: [...turns].sort((one, other) => one - other) };
  }

  /** At two positions with the same answers, the predicate holds for the same nodes. */
  answers(position: number, size: number): string {
    let answers = '';
    for (const question of this.questions) answers += question(0, position, size) ? 'y' : 'n';
    return answers;
  }

  private addCondition(condition: Expression): boolean {
    const uses = usesOf(condition);
    if ((uses & ~USES_NODE) === 0) return true;
    if (uses & USES_NODE) {
      const isLogic = ['and', 'or'].includes(condition.kind) || isCallOf(condition, 'not');
      return isLogic && operandsOf(condition).every((operand) => this.addCondition(operand));
    }
    this.questions.push(this.compiler.boolean(condition));
    return this.addPart(condition);
  }

  private addPart(part: Expression): boolean {
    if (!usesPosition(part)) return true;
    if (isCallOf(part, 'position')) return false;
    if (part.kind === 'arithmetic' && part.operator === 'mod' && this.addRemainder(part))
      return true;
    if (part.kind === 'comparison') {
      const { left, right } = part;
      if (this.addThreshold(left, right) || this.addThreshold(right, left)) return true;
    }
    return operandsOf(part).every((operand) => this.addPart(operand));
  }

  private addRemainder({ left, right }: Of<'arithmetic'>): boolean {
    if (usesPosition(right) || !isMadeBy(SHIFTS, left)) return false;
    const value = this.compiler.number(left);
    this.remainders.push([value, this.compiler.number(right)]);
    // A remainder has the sign of what was divided.
    this.thresholds.push({ value, bounds: () => [0] });
    return true;
  }

  private addThreshold(side: Expression, bound: Expression): boolean {
    if (usesPosition(bound) || bound.type === 'boolean' || !isMadeBy(MONOTONIC, side)) return false;
    const { compiler } = this;
    const value = compiler.number(side);
    if (isList(bound)) {
      const list = compiler.strings(bound);
      this.thresholds.push({ value, bounds: (size) => toArray(list(0, 0, size)).map(toNumber) });
    } else {
      const number = compiler.number(bound);
      this.thresholds.push({ value, bounds: (size) => [number(0, 0, size)] });
    }
    return true;
  }
}
