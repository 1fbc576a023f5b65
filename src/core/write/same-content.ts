import type { ByteSource } from '../collections/byte-source';
import type { Job } from '../job';
import { CR, LF } from '../parse/ascii';
import { isQuote, isSpace } from '../parse/characters';
import { check } from '../parse/check';
import { TEXT_PIECE_BYTES } from '../parse/kernel/layout';
import type { ParseOptions } from '../parse/options';
import { NO_TOKEN, TokenCursor } from '../parse/token-cursor';
import * as kinds from '../parse/token-kinds';
import { normalizeLineEnds } from '../parse/values';
import type { FormatOptions } from './format';
import { LayoutJudge } from './layout-judge';
import { firstVisibleDifference, withWideCharacters } from './visible-difference';

const TOKENS_PER_STEP = 50_000;

/**
 * Parses two documents side by side, and gives the offset in `before` of the first difference in
 * content. Layout, the style of line ends, the byte order mark, the XML declaration, and a
 * character against its reference make no difference.
 */
export function* firstContentDifference(
  before: ByteSource,
  after: ByteSource,
  options: FormatOptions & ParseOptions = {},
): Job<number | undefined> {
  const comparison = new Comparison(before, after, options);
  while (comparison.compareSome()) yield { done: comparison.left.offset, total: before.size };
  const { difference, left } = comparison;
  if (difference === undefined && !left.scanner.stoppedEarly) return undefined;
  // Recovery goes by indentation, so a broken document may be read differently once indented.
  const { errorCount } = yield* check(before, { ...options, onDiagnostic: undefined });
  return errorCount > 0 ? yield* firstVisibleDifference(before, after) : difference;
}

class Comparison {
  readonly left: TokenCursor;
  difference: number | undefined;
  private readonly right: TokenCursor;
  private readonly judge: LayoutJudge;
  /** Where white space first differs within the innermost open element, or -1. */
  private respaced = -1;
  private readonly outerRespaced: number[] = [];

  constructor(before: ByteSource, after: ByteSource, options: FormatOptions & ParseOptions) {
    this.left = new TokenCursor(before, options);
    this.right = new TokenCursor(after, { ...options, inputFaults: undefined });
    this.judge = new LayoutJudge(this.left.scanner, options.preserve);
  }

  /** Returns whether there is more to compare. */
  compareSome(): boolean {
    const { left, right } = this;
    for (let step = 0; step < TOKENS_PER_STEP; step++) {
      const offset = left.offset;
      if (isHeading(left.kind)) left.next();
      else if (isHeading(right.kind)) right.next();
      else if (left.kind === NO_TOKEN && right.kind === NO_TOKEN) return false;
      else if (
        !(left.kind === kinds.TEXT || right.kind === kinds.TEXT
          ? this.compareText()
          : this.compareMarkup())
      ) {
        this.difference ??= offset;
        return false;
      }
    }
    return true;
  }

  private compareMarkup(): boolean {
    const { left, right } = this;
    if (left.kind !== right.kind || !(sameBytes(left, right) || sameMarkup(left, right)))
      return false;
    if (left.kind === kinds.END_TAG) {
      const { respaced } = this;
      if (this.judge.close() && respaced >= 0) {
        this.difference = respaced;
        return false;
      }
      const outer = this.outerRespaced.pop() ?? -1;
      this.respaced = outer >= 0 ? outer : respaced;
    } else {
      this.judge.see(left.type, left.token);
      if (left.kind === kinds.START_TAG && !(left.type & kinds.EMPTY)) {
        this.outerRespaced.push(this.respaced);
        this.respaced = -1;
      }
    }
    left.next();
    right.next();
    return true;
  }

  private compareText(): boolean {
    const { left, right } = this;
    const isSame = left.kind === right.kind && sameBytes(left, right);
    if (!isSame) {
      if (!isShortBlank(left) || !isShortBlank(right)) return this.compareRuns();
      if (this.respaced < 0 && !(left.kind === right.kind && sameButForLineEnds(left, right)))
        this.respaced = left.offset;
    }
    if (right.kind === kinds.TEXT) right.next();
    if (left.kind === kinds.TEXT) this.passLeftText();
    return true;
  }

  /** Whole runs of text, whose pieces need not be cut at the same places. */
  private compareRuns(): boolean {
    const { left, right } = this;
    const offset = left.offset;
    let [leftText, rightText] = ['', ''];
    let isBlank = true;
    let isSame = true;
    while (left.kind === kinds.TEXT || right.kind === kinds.TEXT) {
      const takesLeft = left.kind === kinds.TEXT && (leftText === '' || right.kind !== kinds.TEXT);
      const side = takesLeft ? left : right;
      isBlank &&= (side.type & kinds.BLANK) !== 0;
      if (takesLeft) leftText += meaning(side.text);
      else rightText += meaning(side.text);
      if (takesLeft) this.passLeftText();
      else right.next();
      const shared = Math.min(leftText.length, rightText.length);
      isSame &&= leftText.slice(0, shared) === rightText.slice(0, shared);
      [leftText, rightText] = [leftText.slice(shared), rightText.slice(shared)];
    }
    if (isSame && leftText === rightText) return true;
    if (this.respaced < 0) this.respaced = offset;
    return isBlank;
  }

  private passLeftText(): void {
    this.judge.see(this.left.type, this.left.token);
    this.left.next();
  }
}

function isHeading(kind: number): boolean {
  return kind === kinds.BYTE_ORDER_MARK || kind === kinds.DECLARATION;
}

/** Also true where there is no text at all. */
function isShortBlank({ kind, type, from, to }: TokenCursor): boolean {
  return kind !== kinds.TEXT || ((type & kinds.BLANK) !== 0 && to - from < TEXT_PIECE_BYTES);
}

function meaning(source: string): string {
  return withWideCharacters(normalizeLineEnds(source));
}

function sameBytes(left: TokenCursor, right: TokenCursor): boolean {
  const length = left.to - left.from;
  if (length !== right.to - right.from) return false;
  const { view: leftView, from: leftFrom } = left;
  const { view: rightView, from: rightFrom } = right;
  let done = 0;
  for (; done + 4 < length; done += 4) {
    if (leftView.getInt32(leftFrom + done, true) !== rightView.getInt32(rightFrom + done, true))
      return false;
  }
  // The window's padding makes it safe to read on; the shift drops the bytes past the token.
  const last =
    leftView.getInt32(leftFrom + done, true) ^ rightView.getInt32(rightFrom + done, true);
  return length === 0 || last << (8 * (4 - (length - done))) === 0;
}

function sameButForLineEnds(left: TokenCursor, right: TokenCursor): boolean {
  let [leftAt, rightAt] = [left.from, right.from];
  while (leftAt < left.to && rightAt < right.to) {
    const [leftByte, rightByte] = [left.bytes[leftAt++], right.bytes[rightAt++]];
    if (leftByte === CR && left.bytes[leftAt] === LF) leftAt++;
    if (rightByte === CR && right.bytes[rightAt] === LF) rightAt++;
    if ((leftByte === CR ? LF : leftByte) !== (rightByte === CR ? LF : rightByte)) return false;
  }
  return leftAt >= left.to && rightAt >= right.to;
}

/** The usual case of a minified tag, without making strings. */
function sameButForSpaceBetweenAttributes(left: TokenCursor, right: TokenCursor): boolean {
  let [leftAt, rightAt, quote] = [left.from, right.from, 0];
  for (; leftAt < left.to; leftAt++, rightAt++) {
    while (quote === 0 && isSpace(left.bytes[leftAt])) leftAt++;
    while (quote === 0 && isSpace(right.bytes[rightAt])) rightAt++;
    const byte = left.bytes[leftAt];
    if (byte !== right.bytes[rightAt]) return false;
    if (byte === quote) quote = 0;
    else if (quote === 0 && isQuote(byte)) quote = byte;
  }
  return rightAt === right.to;
}

function sameMarkup(left: TokenCursor, right: TokenCursor): boolean {
  if (sameButForLineEnds(left, right)) return true;
  if (left.kind === kinds.DOCTYPE) return meaning(left.text) === meaning(right.text);
  const nameOf = ({ scanner, token }: TokenCursor): string =>
    scanner.names[scanner.tape.nameId(token)];
  if (left.kind !== kinds.START_TAG || left.type !== right.type || nameOf(left) !== nameOf(right))
    return false;
  const tight = (tag: string): string => meaning(tag).replace(/("[^"]*"|'[^']*')|[ \t\n]+/g, '$1');
  return sameButForSpaceBetweenAttributes(left, right) || tight(left.text) === tight(right.text);
}
