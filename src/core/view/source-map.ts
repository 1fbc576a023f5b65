import { lastAtMost } from '../collections/search';
import type { Position } from '../diagnostics/diagnostic';
import type { SourceWindow } from './source-window';

interface EditorLine {
  /** The editor position at which it starts. */
  readonly start: number;
  readonly line: number;
  /** Above 1 where it continues a folded line. */
  readonly column: number;
}

/** Translates exactly between a document's byte offsets and positions in a window's text. */
export class SourceMap {
  /** Bytes from the window's start to each position. */
  private readonly distances: Uint32Array;
  private readonly lines: EditorLine[];

  constructor(private readonly window: SourceWindow) {
    const { text, widths } = window;
    let { line, column } = window;
    this.distances = runningSums(widths);
    this.lines = [{ start: 0, line, column }];
    for (let start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      const isFold = widths[end] === 0;
      column = isFold ? column + this.charactersBetween(start, end) : 1;
      if (!isFold) line++;
      this.lines.push({ start: end + 1, line, column });
    }
  }

  offsetAt(position: number): number {
    return this.window.from + this.distances[position];
  }

  /**
   * The position before the character that holds `offset`, clamped to the window. At a fold, it is
   * on the second line.
   */
  positionAt(offset: number): number {
    const { distances } = this;
    const distance = Math.max(0, offset - this.window.from);
    return lastAtMost(distances.length, (at) => distances[at], distance);
  }

  placeAt(position: number): Position {
    const { lines } = this;
    const row = lines[lastAtMost(lines.length, (at) => lines[at].start, position)];
    const column = row.column + this.charactersBetween(row.start, position);
    return { offset: this.offsetAt(position), line: row.line, column };
  }

  /** The document's line number for an editor line (from 1); undefined where a line continues. */
  lineNumber(editorLine: number): number | undefined {
    const row = this.lines[editorLine - 1];
    return row?.column === 1 ? row.line : undefined;
  }

  private charactersBetween(from: number, to: number): number {
    let count = 0;
    for (let at = from; at < to; at++) if (this.window.widths[at] > 0) count++;
    return count;
  }
}

function runningSums(widths: Uint8Array): Uint32Array {
  const { length } = widths;
  const sums = new Uint32Array(length + 1);
  for (let at = 0, sum = 0; at < length; at++) sums[at + 1] = sum += widths[at];
  return sums;
}
