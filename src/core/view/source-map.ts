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
    this.distances = new Uint32Array(text.length + 1);
    this.lines = [{ start: 0, line, column }];
    for (let at = 0; at < text.length; at++) {
      const width = widths[at];
      this.distances[at + 1] = this.distances[at] + width;
      if (text[at] === '\n') {
        if (width > 0) [line, column] = [line + 1, 1];
        this.lines.push({ start: at + 1, line, column });
      } else if (width > 0) column++;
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
    let { column } = row;
    for (let at = row.start; at < position; at++) if (this.window.widths[at] > 0) column++;
    return { offset: this.offsetAt(position), line: row.line, column };
  }

  /** The document's line number for an editor line (from 1); undefined where a line continues. */
  lineNumber(editorLine: number): number | undefined {
    const row = this.lines[editorLine - 1];
    return row?.column === 1 ? row.line : undefined;
  }
}
