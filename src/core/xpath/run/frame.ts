import { DateTime } from '../../datatypes/date-time';
import { type Environment, namespaceOf, type StaticContext } from '../context';
import { fail, QueryCancelled } from '../error';
import { PULSE_WORK } from '../model/tree';
import type { PrefixResolver } from '../values/cast';
import { CODEPOINT_COLLATION, type Collation, type ComparisonRules } from '../values/compare';
import { describe, type Item, NodeItem, type Sequence } from '../values/items';

/** What any number of evaluations share: the time, the documents that were read, and the indexes that were made. */
export class Run {
  readonly now: DateTime;
  /** The implicit time zone, in minutes. */
  readonly timezone: number;
  /** By address, so that `doc()` gives the same nodes each time. */
  readonly documents = new Map<string, NodeItem>();
  private readonly kept = new Map<unknown, unknown>();
  private workLeft = PULSE_WORK;

  constructor(readonly environment: Environment = {}) {
    this.now = environment.now ?? DateTime.ofClock(Date.now());
    this.timezone = this.now.timezone ?? 0;
  }

  /** State that lasts for the run. `owner` is whatever it belongs to, such as a part of a plan. */
  keep<State>(owner: unknown, make: () => State): State {
    let state = this.kept.get(owner) as State | undefined;
    if (state === undefined) this.kept.set(owner, (state = make()));
    return state;
  }

  /** Every loop calls this, so that any query can be ended. */
  spend(work = 1): void {
    if ((this.workLeft -= work) > 0) return;
    this.workLeft = PULSE_WORK;
    const { isCancelled, isShortOfMemory } = this.environment;
    if (isCancelled?.()) throw new QueryCancelled();
    if (isShortOfMemory?.())
      fail(
        'XPDY0130',
        'the query needs more memory than there is',
        'filter sooner, or count and sum items where they are made',
      );
  }
}

/** The focus and the variables that a compiled expression is evaluated with. */
export class Frame implements ComparisonRules {
  item: Item | undefined = undefined;
  position = 0;
  size = 0;

  constructor(
    readonly run: Run,
    readonly context: StaticContext,
    /** The value of each variable. */
    readonly slots: Sequence[],
  ) {}

  get collation(): Collation {
    return this.context.defaultCollation ?? CODEPOINT_COLLATION;
  }

  get timezone(): number {
    return this.run.timezone;
  }

  get resolvePrefix(): PrefixResolver {
    return (prefix) => namespaceOf(this.context, prefix);
  }

  /** A frame with the same variables, for a loop to move its focus in. */
  inner(): Frame {
    return new Frame(this.run, this.context, this.slots);
  }

  /** A frame with the same focus, whose variables can change apart from this one's. */
  copy(): Frame {
    const frame = new Frame(this.run, this.context, this.slots.slice());
    frame.moveTo(this.item, this.position, this.size);
    return frame;
  }

  moveTo(item: Item | undefined, position: number, size: number): void {
    this.item = item;
    this.position = position;
    this.size = size;
  }

  get contextItem(): Item {
    const help = 'inside a function there is none: pass the item as an argument';
    return this.item ?? fail('XPDY0002', 'there is no context item here', help);
  }

  get contextNode(): NodeItem {
    const item = this.contextItem;
    if (item instanceof NodeItem) return item;
    const help = 'keep the document in a variable first: let $doc := / return … $doc//name';
    return fail(
      'XPTY0020',
      `a path needs a node to start from, but the context here is ${describe(item)}`,
      help,
    );
  }
}
