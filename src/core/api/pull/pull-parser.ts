import type { Findings } from '../../diagnostics/diagnostic';
import type { Dtd } from '../../scan/dtd/dtd';
import { requireSource } from '../source/drive';
import { SourceFeeder } from '../source/source-feeder';
import type { AsyncSource, Block, Source } from '../source/source';
import { type PullOptions, type PullSettings, settingsOf, TokenStream } from './token-stream';
import type { Token } from './token';

export type { PullOptions };

const FINISHED = { done: true, value: undefined } as const;

/** Gives a document's tokens one at a time, in constant memory. */
export class PullParser implements Iterable<Token>, AsyncIterable<Token> {
  private feeder!: SourceFeeder;
  private settings!: PullSettings;
  private startedStream: TokenStream | undefined = undefined;
  private isPushed = true;
  private hasEnded = false;
  /** Why no more tokens can be had. It is thrown again at each attempt. */
  private failure: { readonly error: unknown } | undefined = undefined;

  /** For blocks that are added with `write`. */
  constructor(private readonly options: PullOptions = {}) {
    if (typeof options === 'string' || ArrayBuffer.isView(options))
      throw new TypeError('The constructor takes options: use PullParser.from(source)');
    this.start(undefined, options);
  }

  static from(source: Source | AsyncSource, options: PullOptions = {}): PullParser {
    return new PullParser(options).reset(requireSource(source));
  }

  /** The source's name in messages. */
  get name(): string {
    return this.feeder.name;
  }

  /** True once the document's end has been delivered. */
  get isDone(): boolean {
    return this.hasEnded;
  }

  /** The elements whose start has been delivered, but not their end. */
  get depth(): number {
    return this.stream.depth;
  }

  /** What the DOCTYPE declares, once the parser is past it. */
  get dtd(): Dtd {
    return this.stream.scanner.dtd;
  }

  /** The faults so far. The scanner runs a little ahead of the tokens. */
  findings(): Findings {
    return this.stream.scanner.findings();
  }

  /** The block may be reused as soon as this returns. */
  write(block: Block): void {
    this.feeder.write(block);
  }

  end(): void {
    this.feeder.end();
  }

  /** The next token, or undefined until more has been written. After the end, it is an error. */
  next(): Token | undefined {
    const token = this.tryNext();
    if (token || !this.feeder.isStream) return token;
    throw new TypeError('A stream must be waited for: use "for await" or nextAsync()');
  }

  /** Waits for a stream, or for more to be written. */
  async nextAsync(): Promise<Token> {
    for (;;) {
      const token = this.tryNext();
      if (token) return token;
      await this.feeder.wait().catch((error: unknown) => this.fail(error));
    }
  }

  /** Passes over the rest of the innermost open element, so that its end comes next. */
  skipSubtree(): void {
    this.stream.skipSubtree();
  }

  /** Closes the source, as the document's end, an error, or leaving a loop early also do. */
  close(): void {
    void this.shut();
  }

  /** Starts on another source, or on written blocks. `options` hold for that document alone. */
  reset(source?: Source | AsyncSource, options: PullOptions = {}): this {
    this.close();
    this.start(source, { ...this.options, ...options });
    return this;
  }

  /** Over written blocks, the loop ends when they are used up, and another may follow. */
  [Symbol.iterator](): Iterator<Token, undefined> {
    return {
      next: () => {
        const value = this.hasEnded ? undefined : this.next();
        return value ? { done: false, value } : FINISHED;
      },
      return: () => {
        if (!this.isPushed) this.close();
        return FINISHED;
      },
    };
  }

  [Symbol.asyncIterator](): AsyncIterator<Token, undefined> {
    return {
      next: async () =>
        this.hasEnded
          ? FINISHED
          : { done: false, value: this.tryNext() ?? (await this.nextAsync()) },
      return: async () => {
        if (!this.isPushed) await this.shut();
        return FINISHED;
      },
    };
  }

  private get stream(): TokenStream {
    return (this.startedStream ??= new TokenStream(this.feeder, this.settings));
  }

  private start(source: Source | AsyncSource | undefined, options: PullOptions): void {
    this.settings = settingsOf(options);
    this.feeder = new SourceFeeder(source, options);
    this.startedStream = undefined;
    this.isPushed = source === undefined;
    this.hasEnded = false;
    this.failure = undefined;
  }

  private tryNext(): Token | undefined {
    if (this.hasEnded) throw new Error('There is no token after the end of the document');
    if (this.failure) throw this.failure.error;
    try {
      const { stream } = this;
      const token = stream.next();
      if (stream.isDone) {
        this.hasEnded = true;
        void this.feeder.close();
      }
      return token;
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): never {
    this.failure = { error };
    void this.shut();
    throw error;
  }

  private shut(): Promise<void> {
    if (!this.hasEnded) this.failure ??= { error: new Error('The parser has been closed') };
    this.startedStream?.abandon();
    return this.feeder.close();
  }
}
