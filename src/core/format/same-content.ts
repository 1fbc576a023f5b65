import type { ByteSource } from '../text/byte-source';
import type { Job } from '../job';
import { check } from '../scan/check';
import { TEXT_PIECE_BYTES } from '../scan/kernel/layout';
import type { ParseOptions } from '../scan/options';
import { END_INT, RECORD_INTS, START_INT, TYPE_INT } from '../scan/tape';
import { NO_TOKEN, TokenCursor } from '../content/token-cursor';
import * as kinds from '../scan/token-kinds';
import type { FormatOptions } from './format';
import { meaning, sameButForLineEnds, sameBytes, sameMarkup, sameRun } from './same-token';
import { differsOnlyInLayout, wholeElementMarker } from './verifier';
import { firstVisibleDifference } from './visible-difference';
import { ENDS_WHOLE } from './workspace';

/** Each round covers up to a batch of tokens. */
const ROUNDS_PER_STEP = 200;

/**
 * The offset in `before` of the first difference in content. Layout, the style of line ends, the
 * byte order mark, the XML declaration, and a character against its reference make no difference.
 */
export function* firstContentDifference(
  before: ByteSource,
  after: ByteSource,
  options: FormatOptions & ParseOptions = {},
): Job<number | undefined> {
  if (yield* differsOnlyInLayout(before, after, options)) return undefined;
  return yield* compareTokens(before, after, options);
}

/** The closer look, which parses both documents side by side. */
export function* compareTokens(
  before: ByteSource,
  after: ByteSource,
  options: FormatOptions & ParseOptions,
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
  private readonly mayChangeLineEnds: boolean;
  /** Where white space first differs within the innermost open element, or -1. */
  private respaced = -1;
  private readonly outerRespaced: number[] = [];

  constructor(before: ByteSource, after: ByteSource, options: FormatOptions & ParseOptions) {
    this.left = new TokenCursor(before, options, (scanner) => wholeElementMarker(scanner, options));
    this.right = new TokenCursor(after, { ...options, inputFaults: undefined });
    this.mayChangeLineEnds = options.eol !== undefined;
  }

  /** Returns whether there is more to compare. */
  compareSome(): boolean {
    const { left, right } = this;
    for (let step = 0; step < ROUNDS_PER_STEP; step++) {
      if (!this.passPlainTokens()) return false;
      const offset = left.offset;
      if (isHeading(left.kind)) left.next();
      else if (isHeading(right.kind)) right.next();
      else if (left.kind === NO_TOKEN && right.kind === NO_TOKEN) return false;
      else if (!this.compareNext()) {
        this.difference ??= offset;
        return false;
      }
    }
    return true;
  }

  /**
   * Passes over tokens that are the same, and blank ones, as far as both batches go. It leaves
   * whatever needs a closer look to the methods below.
   */
  private passPlainTokens(): boolean {
    const { left, right } = this;
    const { records: lefts, view: leftView } = left;
    const { records: rights, view: rightView } = right;
    const [leftLast, rightLast] = [lefts.length - RECORD_INTS, rights.length - RECORD_INTS];
    let leftAt = left.token * RECORD_INTS;
    let rightAt = right.token * RECORD_INTS;
    if (leftAt >= leftLast || rightAt >= rightLast) return true;
    const { base } = left.scanner;
    while (leftAt < leftLast && rightAt < rightLast) {
      const type = lefts[leftAt + TYPE_INT];
      const rightType = rights[rightAt + TYPE_INT];
      const from = lefts[leftAt + START_INT];
      const rightFrom = rights[rightAt + START_INT];
      const length = lefts[leftAt + END_INT] - from;
      const rightLength = rights[rightAt + END_INT] - rightFrom;
      if (
        (type & ~ENDS_WHOLE) === rightType &&
        length === rightLength &&
        sameRun(leftView, from, rightView, rightFrom, length)
      ) {
        if (!this.passMarkup(type)) return false;
        leftAt += RECORD_INTS;
        rightAt += RECORD_INTS;
        continue;
      }
      const isPlain =
        type !== kinds.TEXT &&
        rightType !== kinds.TEXT &&
        length < TEXT_PIECE_BYTES &&
        rightLength < TEXT_PIECE_BYTES;
      if (!isPlain || !((type | rightType) & kinds.BLANK)) break;
      if (this.respaced < 0) {
        if (this.mayChangeLineEnds) break;
        this.respaced = base + from;
      }
      if (rightType & kinds.BLANK) rightAt += RECORD_INTS;
      if (type & kinds.BLANK) leftAt += RECORD_INTS;
    }
    left.moveTo(leftAt / RECORD_INTS);
    right.moveTo(rightAt / RECORD_INTS);
    return true;
  }

  private compareNext(): boolean {
    const hasText = this.left.kind === kinds.TEXT || this.right.kind === kinds.TEXT;
    return hasText ? this.compareText() : this.compareMarkup();
  }

  private compareMarkup(): boolean {
    const { left, right } = this;
    if (left.kind !== right.kind || !(sameBytes(left, right) || sameMarkup(left, right)))
      return false;
    if (!this.passMarkup(left.type)) return false;
    left.next();
    right.next();
    return true;
  }

  /** False at the end of an element whose white space is content, and has changed. */
  private passMarkup(type: number): boolean {
    if ((type & kinds.KIND_MASK) !== kinds.END_TAG) {
      if ((type & (kinds.KIND_MASK | kinds.EMPTY)) !== kinds.START_TAG) return true;
      this.outerRespaced.push(this.respaced);
      this.respaced = -1;
      return true;
    }
    const { respaced } = this;
    if (type & ENDS_WHOLE && respaced >= 0) {
      this.difference = respaced;
      return false;
    }
    const outer = this.outerRespaced.pop() ?? -1;
    this.respaced = outer >= 0 ? outer : respaced;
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
    if (left.kind === kinds.TEXT) left.next();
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
      side.next();
      const shared = Math.min(leftText.length, rightText.length);
      isSame &&= leftText.slice(0, shared) === rightText.slice(0, shared);
      [leftText, rightText] = [leftText.slice(shared), rightText.slice(shared)];
    }
    if (isSame && leftText === rightText) return true;
    if (this.respaced < 0) this.respaced = offset;
    return isBlank;
  }
}

function isHeading(kind: number): boolean {
  return kind === kinds.BYTE_ORDER_MARK || kind === kinds.DECLARATION;
}

/** Also true where there is no text at all. */
function isShortBlank({ kind, type, from, to }: TokenCursor): boolean {
  return kind !== kinds.TEXT || ((type & kinds.BLANK) !== 0 && to - from < TEXT_PIECE_BYTES);
}
