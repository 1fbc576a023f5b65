import type { Findings } from '../../diagnostics/diagnostic';
import { isSpace } from '../../text/characters';
import { Scanner } from '../../scan/scanner';
import { drive, driveAsync, type SourceConsumer } from '../source/drive';
import type { AsyncSource, ReadOptions, Source } from '../source/source';
import * as kinds from '../../scan/token-kinds';
import { type HeldSpace, type RawKind, type RawToken, TapeToken } from './raw-token';

/** `offset` and `length` count bytes of the document's UTF-8 form. */
export type ScanCallback = (kind: RawKind, offset: number, length: number, token: RawToken) => void;

export interface CallbackOptions extends ReadOptions {
  /** Report the white space at both ends of a text apart, as `ignorableWhitespace`. */
  readonly stripWhitespace?: boolean;
}

const KIND_NAMES: Readonly<Record<number, RawKind>> = {
  [kinds.TEXT]: 'text',
  [kinds.START_TAG]: 'startTag',
  [kinds.END_TAG]: 'endTag',
  [kinds.COMMENT]: 'comment',
  [kinds.CDATA]: 'cdata',
  [kinds.INSTRUCTION]: 'processingInstruction',
  [kinds.DECLARATION]: 'declaration',
  [kinds.DOCTYPE]: 'doctype',
  [kinds.REFERENCE]: 'entityReference',
  [kinds.BYTE_ORDER_MARK]: 'byteOrderMark',
  [kinds.STRAY]: 'stray',
};

class CallbackDriver {
  readonly token: TapeToken;
  private isInText = false;
  /** The end of a text so far, which is ignorable unless more of the text follows. */
  private trailing: HeldSpace | undefined = undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly callback: ScanCallback,
    private readonly strips: boolean,
  ) {
    this.token = new TapeToken(scanner);
  }

  callBatch(): void {
    const { token } = this;
    const { tape } = this.scanner;
    const count = tape.length;
    for (let index = 0; index < count && !token.isStopped; index++) {
      const type = tape.type(index);
      const kind = type & kinds.KIND_MASK;
      if (kind !== kinds.TEXT) this.endText();
      token.type = type;
      token.nameId = kind === kinds.TEXT ? 0 : tape.nameId(index);
      if (kind === kinds.TEXT && this.strips) {
        const mayGoOn = index + 1 === count || (tape.type(index + 1) & kinds.KIND_MASK) === kind;
        this.strip(tape.start(index), tape.end(index), mayGoOn);
        continue;
      }
      if (kind === kinds.END_TAG) token.depth--;
      this.call(
        type & kinds.EMPTY ? 'emptyTag' : KIND_NAMES[kind],
        tape.start(index),
        tape.end(index),
      );
      if (kind === kinds.START_TAG && !(type & kinds.EMPTY)) token.depth++;
    }
  }

  endText(): void {
    this.isInText = false;
    if (this.trailing) this.release('ignorableWhitespace', this.trailing);
  }

  private call(kind: RawKind, from: number, to: number): void {
    const { token } = this;
    token.from = from;
    token.to = to;
    if (!token.isStopped) this.callback(kind, this.scanner.base + from, to - from, token);
  }

  private release(kind: RawKind, held: HeldSpace): void {
    const { token } = this;
    token.held = held;
    if (!token.isStopped) this.callback(kind, held.offset, held.source.length, token);
    token.held = this.trailing = undefined;
  }

  private strip(from: number, to: number, mayGoOn: boolean): void {
    const { bytes } = this.scanner;
    let first = from;
    let last = to;
    if (!this.isInText) while (first < to && isSpace(bytes[first])) first++;
    while (last > first && isSpace(bytes[last - 1])) last--;
    if (first > from) this.call('ignorableWhitespace', from, first);
    if (last > first) {
      if (this.trailing) this.release('text', this.trailing);
      this.isInText = true;
      this.call('text', first, last);
    }
    if (last === to) return;
    if (!mayGoOn && !this.trailing) {
      this.call('ignorableWhitespace', last, to);
      return;
    }
    const { token } = this;
    token.from = last;
    token.to = to;
    this.trailing ??= { ...token.position, source: '' };
    this.trailing.source += token.source();
  }
}

function scanning(callback: ScanCallback, options: CallbackOptions): SourceConsumer<Findings> {
  return function* (feeder) {
    const scanner = new Scanner(feeder.parseOptions);
    const driver = new CallbackDriver(scanner, callback, options.stripWhitespace ?? false);
    while (!driver.token.isStopped) {
      if (scanner.scan()) driver.callBatch();
      else if (scanner.isDone) break;
      else if (!feeder.feed(scanner)) yield;
    }
    driver.endText();
    scanner.abandon();
    return scanner.findings();
  };
}

/** Calls back for each token, allocating nothing for it. Bad markup is recovered from. */
export function scan(
  source: Source,
  callback: ScanCallback,
  options: CallbackOptions = {},
): Findings {
  return drive(source, options, scanning(callback, options));
}

export function scanAsync(
  source: Source | AsyncSource,
  callback: ScanCallback,
  options: CallbackOptions = {},
): Promise<Findings> {
  return driveAsync(source, options, scanning(callback, options));
}
