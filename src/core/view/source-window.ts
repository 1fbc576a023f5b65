import { readBytes, type ByteSource } from '../text/byte-source';
import type { Position } from '../diagnostics/diagnostic';
import { CR, LESS_THAN, LF, SPACE } from '../text/ascii';
import { isLineBreak } from '../text/characters';
import { decodeUtf8, isContinuation, sequenceLength } from '../text/unicode/utf8';
import { startsWithByteOrderMark } from '../text/position';
import { Style } from './styles';

/** A window starts and ends at seams, one near each multiple of this. */
const BLOCK_BYTES = 4096;
const WINDOW_BLOCKS = 20;
/** A line that runs on for this long after a block's start is folded there. */
const LINE_SEARCH_BYTES = 2048;
const FOLD_SEARCH_BYTES = 256;

/**
 * A piece of a document as an editor holds it. Every line end is "\n". A very long line is folded
 * by a "\n" that stands for no byte, always at the same places, so text never shifts between windows.
 */
export interface SourceWindow {
  readonly from: number;
  readonly to: number;
  readonly atStart: boolean;
  /** The line and column of `from`. */
  readonly line: number;
  readonly column: number;
  readonly text: string;
  /** For each UTF-16 unit of `text`, the bytes it stands for. A low surrogate or a fold has none. */
  readonly widths: Uint8Array;
  /** For each UTF-16 unit of `text`, its `Style`. */
  readonly styles: Uint8Array;
}

export interface WindowInput {
  readonly source: ByteSource;
  /** How much of the source may be shown. */
  readonly size: number;
  locate(offset: number): Position;
  stylesBetween(from: number, to: number): Uint8Array;
}

/** The window that has `around` nearest to its middle. */
export function readWindow(input: WindowInput, around: number): SourceWindow {
  const { source, size } = input;
  const blockCount = Math.ceil(size / BLOCK_BYTES);
  const wanted = Math.floor(around / BLOCK_BYTES) - WINDOW_BLOCKS / 2;
  const firstBlock = Math.max(0, Math.min(wanted, blockCount - WINDOW_BLOCKS));
  const base = firstBlock * BLOCK_BYTES;
  const bytes = readBytes(source, base, Math.min(size, base + (WINDOW_BLOCKS + 1) * BLOCK_BYTES));

  const markLength = startsWithByteOrderMark(bytes) ? 3 : 0;
  const seams = Array.from({ length: WINDOW_BLOCKS + 1 }, (_, block) =>
    firstBlock + block === 0 ? markLength : seamAfter(bytes, block * BLOCK_BYTES),
  );
  const start = seams[0];
  const end = seams[WINDOW_BLOCKS];
  const folds = seams.filter((at) => at > start && at < end && !isLineBreak(bytes[at - 1]));
  const [from, to] = [base + start, base + end];
  const { line, column } = input.locate(from);
  const content = decode(bytes, start, end, folds, input.stylesBetween(from, to));
  return { from, to, atStart: firstBlock === 0, line, column, ...content };
}

/** The next line start if one is near, else a place to fold: before a tag, a word or a character. */
function seamAfter(bytes: Uint8Array, start: number): number {
  const ahead = bytes.subarray(start, start + LINE_SEARCH_BYTES);
  const lineEnd = ahead.findIndex(isLineBreak);
  if (lineEnd >= 0) {
    const at = start + lineEnd;
    return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
  }
  if (ahead.length < LINE_SEARCH_BYTES) return bytes.length;
  const near = ahead.subarray(1, FOLD_SEARCH_BYTES);
  if (near.includes(LESS_THAN)) return start + 1 + near.indexOf(LESS_THAN);
  if (near.includes(SPACE)) return start + 2 + near.indexOf(SPACE);
  let at = start + 1;
  while (at < start + 4 && isContinuation(bytes[at])) at++;
  return at;
}

/** Decodes in long runs, which only a CR, a fold or an invalid byte interrupts. */
function decode(
  bytes: Uint8Array,
  start: number,
  end: number,
  folds: readonly number[],
  byteStyles: Uint8Array,
): Pick<SourceWindow, 'text' | 'widths' | 'styles'> {
  const widths = new Uint8Array(end - start + folds.length);
  const styles = new Uint8Array(widths.length);
  let [text, units, runStart, fold] = ['', 0, start, 0];
  for (let at = start; at < end;) {
    if (fold < folds.length && at >= folds[fold] && folds[fold++] === at) {
      text += `${decodeUtf8(bytes, runStart, at)}\n`;
      runStart = at;
      units++;
    }
    const byte = bytes[at];
    const length = byte < 0x80 ? 1 : sequenceLength(bytes, at, end);
    const width = byte === CR && bytes[at + 1] === LF ? 2 : Math.max(1, length);
    const style = length === 0 ? Style.invalid : byteStyles[at - start];
    widths[units] = width;
    styles[units++] = style;
    // Four bytes make two UTF-16 units.
    if (length === 4) styles[units++] = style;
    if (byte === CR || length === 0) {
      text +=
        decodeUtf8(bytes, runStart, at) + (byte === CR ? '\n' : decodeUtf8(bytes, at, at + 1));
      runStart = at + width;
    }
    at += width;
  }
  if (runStart < end) text += decodeUtf8(bytes, runStart, end);
  return { text, widths: widths.slice(0, units), styles: styles.slice(0, units) };
}
