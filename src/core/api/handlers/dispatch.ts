import { type PullOptions, settingsOf, TokenStream } from '../pull/token-stream';
import { drive, driveAsync, type SourceConsumer } from '../source/drive';
import type { SourceFeeder } from '../source/source-feeder';
import type { AsyncSource, Source } from '../source/source';
import type { ElementStartToken, Token } from '../pull/token';
import { XmlError } from '../xml-error';
import {
  type DispatchResult,
  type ElementHandler,
  type HandlerContext,
  type Outcome,
  Stack,
} from './handler';

export interface DispatchOptions<Data> extends Omit<
  PullOptions,
  'skipComments' | 'skipProlog' | 'maxCommentLength'
> {
  /** What the stack starts with, bottom first. */
  readonly stack?: Iterable<Data>;
}

class Dispatcher<Data, Code> implements HandlerContext<Data, Code> {
  readonly stack: Stack<Data>;
  line = 1;
  column = 1;
  private readonly stream: TokenStream;
  /** The document's, then one for each open element; undefined for one that is being skipped. */
  private readonly handlers: (ElementHandler<Data, Code> | undefined)[];
  private result: DispatchResult<Data, Code> | undefined;

  constructor(
    feeder: SourceFeeder,
    top: ElementHandler<Data, Code>,
    options: DispatchOptions<Data>,
  ) {
    const settings = settingsOf({ ...options, skipComments: true, skipProlog: true });
    this.stream = new TokenStream(feeder, settings);
    this.stack = new Stack(options.stack);
    this.handlers = [top];
  }

  // An arrow, so that a handler may take it out of the context.
  readonly abort = (code: Code, description = ''): void => {
    this.conclude({ status: 'aborted', code }, description);
  };

  *run(): Generator<void, DispatchResult<Data, Code>, void> {
    while (!this.result) {
      const token = this.next();
      if (token) this.handle(token);
      else if (!this.isOver) yield;
    }
    this.stream.abandon();
    return this.result;
  }

  private get isOver(): boolean {
    return this.result !== undefined;
  }

  /** Only the parser's own errors are caught here, never one that a handler throws. */
  private next(): Token | undefined {
    try {
      return this.stream.next();
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      const { diagnostic } = error;
      ({ line: this.line, column: this.column } = diagnostic);
      this.conclude({ status: 'error', code: diagnostic.code, diagnostic }, diagnostic.message);
      return undefined;
    }
  }

  private handle(token: Token): void {
    const { handlers } = this;
    this.line = token.line;
    this.column = token.column;
    if (token.type === 'elementStart') this.start(token);
    else if (token.type === 'elementEnd') handlers.pop()?.end?.(token, this);
    else if (token.type === 'text' || token.type === 'cdata')
      handlers.at(-1)?.content?.(token.text, this);
    else if (token.type === 'entityReference') handlers.at(-1)?.content?.(`&${token.name};`, this);
    else if (token.type === 'documentEnd') this.conclude({ status: 'done', code: undefined }, '');
  }

  private start(element: ElementStartToken): void {
    const { handlers } = this;
    const handler = handlers.at(-1)?.child?.(element, this);
    handlers.push(handler);
    if (!handler) {
      this.stream.skipSubtree();
      return;
    }
    if (handler.attribute)
      for (const attribute of element.attributes)
        if (!this.result) handler.attribute(attribute, this);
    if (!this.result) handler.attributesEnd?.(element, this);
  }

  private conclude(outcome: Outcome<Code>, description: string): void {
    const { line, column, stack } = this;
    const findings = this.stream.scanner.findings();
    this.result ??= { ...outcome, description, line, column, stack, findings };
  }
}

const dispatching =
  <Data, Code>(
    top: ElementHandler<Data, Code>,
    options: DispatchOptions<Data>,
  ): SourceConsumer<DispatchResult<Data, Code>> =>
  (feeder) =>
    new Dispatcher(feeder, top, options).run();

/** Reads a document with a handler for each element. `top` is asked for that of the root. */
export function dispatch<Data = unknown, Code = string | number>(
  source: Source,
  top: ElementHandler<Data, Code>,
  options: DispatchOptions<Data> = {},
): DispatchResult<Data, Code> {
  return drive(source, options, dispatching(top, options));
}

export function dispatchAsync<Data = unknown, Code = string | number>(
  source: Source | AsyncSource,
  top: ElementHandler<Data, Code>,
  options: DispatchOptions<Data> = {},
): Promise<DispatchResult<Data, Code>> {
  return driveAsync(source, options, dispatching(top, options));
}
