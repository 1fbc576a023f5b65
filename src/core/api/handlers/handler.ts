import type { DiagnosticCode } from '../../diagnostics/codes';
import type { Diagnostic, Findings } from '../../diagnostics/diagnostic';
import type { Attribute } from '../pull/attributes';
import type { ElementEndToken, ElementStartToken } from '../pull/token';

/** The caller's own data, as the handlers build it. */
export class Stack<Data> {
  private readonly items: Data[];

  constructor(items: Iterable<Data> = []) {
    this.items = [...items];
  }

  get size(): number {
    return this.items.length;
  }

  push(item: Data): void {
    this.items.push(item);
  }

  pop(): Data {
    const item = this.peek();
    this.items.pop();
    return item;
  }

  /** The item so many levels below the top. */
  peek(level = 0): Data {
    const index = this.items.length - 1 - level;
    if (index in this.items) return this.items[index];
    throw new RangeError(`A stack of ${this.items.length} has nothing at level ${level}`);
  }
}

export interface HandlerContext<Data, Code> {
  readonly stack: Stack<Data>;
  /** Where the token being handled starts. */
  readonly line: number;
  readonly column: number;
  /** Ends the reading, as soon as this handler returns. */
  abort(code: Code, description?: string): void;
}

/** What to do within one element. The events come in this order, but `child` and `content` mix. */
export interface ElementHandler<Data = unknown, Code = string | number> {
  attribute?(attribute: Attribute, context: HandlerContext<Data, Code>): void;
  attributesEnd?(element: ElementStartToken, context: HandlerContext<Data, Code>): void;
  /** Gives the handler for a child element, or nothing to skip it with all that it holds. */
  child?(
    element: ElementStartToken,
    context: HandlerContext<Data, Code>,
  ): ElementHandler<Data, Code> | undefined;
  /** Text or CDATA directly within the element. */
  content?(text: string, context: HandlerContext<Data, Code>): void;
  end?(element: ElementEndToken, context: HandlerContext<Data, Code>): void;
}

export type Outcome<Code> =
  | { readonly status: 'done'; readonly code: undefined }
  | { readonly status: 'aborted'; readonly code: Code }
  | { readonly status: 'error'; readonly code: DiagnosticCode; readonly diagnostic: Diagnostic };

/** `status` keeps the caller's codes apart from the parser's. */
export type DispatchResult<Data, Code> = Outcome<Code> & {
  /** Empty where all went well. */
  readonly description: string;
  readonly line: number;
  readonly column: number;
  readonly stack: Stack<Data>;
  readonly findings: Findings;
};
