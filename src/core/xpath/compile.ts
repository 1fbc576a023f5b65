// An expression that is compiled once, and evaluated with any documents and variables.

import type { StaticContext } from './context';
import { placed, XPathError } from './error';
import { STANDARD_LIBRARY } from './functions/library';
import { describePlan } from './plan/describe';
import type { Plan } from './plan/plan';
import { rewrite } from './plan/rewrite';
import { compiler } from './run/compiler';
import type { Evaluator } from './run/evaluator';
import { Frame, type Run } from './run/frame';
import { parseXPath } from './syntax/parser';
import { CODEPOINT_COLLATION } from './values/compare';
import { EMPTY, type Item, type Sequence } from './values/items';
import { metered } from './values/work';

export class CompiledXPath {
  readonly context: StaticContext;
  /** As it was written, and as it is run. */
  readonly written: Plan;
  readonly plan: Plan;
  private readonly slotCount: number;
  private readonly evaluator: Evaluator<Sequence>;

  /** Throws an XPathError for an expression that is not XPath 3.1, or names what is not there. */
  constructor(
    readonly text: string,
    context: Partial<StaticContext> = {},
  ) {
    this.context = { functions: STANDARD_LIBRARY, ...context };
    try {
      ({ plan: this.written, slotCount: this.slotCount } = parseXPath(text, this.context));
      this.plan = rewrite(
        this.written,
        (context.defaultCollation ?? CODEPOINT_COLLATION) === CODEPOINT_COLLATION,
      );
      this.evaluator = compiler.sequence(this.plan);
    } catch (error) {
      throw explainOverflow(error, text);
    }
  }

  /** `values` are those of the context's variables, in their order. `baseUri` replaces its own. */
  evaluate(
    run: Run,
    contextItem?: Item,
    values: readonly Sequence[] = [],
    baseUri?: string,
  ): Sequence {
    try {
      const frame = this.frame(run, contextItem, values, baseUri);
      return metered(run, () => this.evaluator(frame));
    } catch (error) {
      throw explainOverflow(placed(error, this.plan), this.text);
    }
  }

  frame(
    run: Run,
    contextItem: Item | undefined,
    values: readonly Sequence[],
    baseUri?: string,
  ): Frame {
    const slots = Array.from({ length: this.slotCount }, (_, slot) => values.at(slot) ?? EMPTY);
    const context = baseUri === undefined ? this.context : { ...this.context, baseUri };
    const frame = new Frame(run, context, slots);
    frame.moveTo(contextItem, 1, 1);
    return frame;
  }

  /** The plan, as indented lines. */
  describe(): string {
    return describePlan(this.plan, this.text);
  }
}

/** The platform limits the stack, and the size of a string, a number and a set. */
export function explainOverflow(error: unknown, expression: string): unknown {
  const isTooLong =
    error instanceof Error && 'code' in error && error.code === 'ERR_STRING_TOO_LONG';
  if (!(error instanceof RangeError) && !isTooLong) return error;
  const whole = { from: 0, to: expression.length };
  if (error.message.includes('call stack')) {
    const help = 'see that the recursion ends; fold-left() repeats without going deeper';
    return new XPathError(
      'the expression is too long, or its functions call each other too deeply',
      whole,
      help,
      'XPDY0130',
    );
  }
  const help = 'test smaller nodes: text() in place of ".", or a name in place of *';
  return new XPathError(
    'the expression needs more text or values than can be held at once',
    whole,
    help,
    'XPDY0130',
  );
}
