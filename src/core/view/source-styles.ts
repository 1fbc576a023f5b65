import { CHUNK_BYTES, readBytes, type ByteSource } from '../text/byte-source';
import { lastAtMost } from '../collections/search';
import type { NodeIndex } from '../index/node-index';
import { colour, lastsThrough, LOOKAHEAD_BYTES, Mode, type HighlightState } from './highlighter';
import { Style } from './styles';

type RowStarts = Pick<NodeIndex, 'count' | 'start' | 'end' | 'kind'>;

/**
 * Colours any range of a document as if it had been read from the start. Colouring begins anew at
 * each node of the index, so it recovers from a fault where the parser did.
 */
export class SourceStyles {
  /** States inside long nodes, a chunk apart, by the offset at which the node starts. */
  private readonly checkpoints = new Map<number, HighlightState[]>();

  constructor(
    private readonly source: ByteSource,
    private readonly rows: RowStarts,
  ) {}

  /** One style for each byte from `from` up to `to`. */
  between(from: number, to: number): Uint8Array {
    const { rows } = this;
    const firstRow = Math.max(
      0,
      lastAtMost(rows.count, (at) => rows.start(at), from),
    );
    let row = firstRow + 1;
    const { at: base, mode } = this.stateNear(rows.start(firstRow), from);
    const bytes = readBytes(this.source, base, to + LOOKAHEAD_BYTES);
    const styles = new Uint8Array(bytes.length);
    let state: HighlightState = { at: 0, mode };
    for (; row < rows.count && rows.start(row) < to; row++) {
      const at = rows.start(row) - base;
      colour(bytes, styles, state, at);
      state = { at, mode: Mode.content };
    }
    colour(bytes, styles, state, Math.min(bytes.length, to - base));
    // Between its declarations, a DOCTYPE looks like text to the highlighter.
    for (let doctype = firstRow; doctype < row; doctype++) {
      if (rows.kind(doctype) !== 'doctype') continue;
      const part = styles.subarray(
        Math.max(0, rows.start(doctype) - base),
        Math.max(0, rows.end(doctype) - base),
      );
      part.set(part.map((style) => (style === Style.text ? Style.meta : style)));
    }
    return styles.subarray(from - base, to - base);
  }

  /** A known state at most two chunks before `offset`, within the node that starts at `start`. */
  private stateNear(start: number, offset: number): HighlightState {
    const states = this.checkpoints.get(start) ?? [{ at: start, mode: Mode.content }];
    let last = states[states.length - 1];
    if (offset - last.at > 2 * CHUNK_BYTES) {
      this.checkpoints.set(start, states);
      const bytes = new Uint8Array(CHUNK_BYTES + LOOKAHEAD_BYTES);
      const unused = new Uint8Array(bytes.length);
      while (offset - last.at > 2 * CHUNK_BYTES) {
        this.source.read(bytes, last.at);
        const { at, mode } = lastsThrough(bytes, last.mode)
          ? { at: CHUNK_BYTES, mode: last.mode }
          : colour(bytes, unused, { at: 0, mode: last.mode }, CHUNK_BYTES);
        last = { at: last.at + at, mode };
        states.push(last);
      }
    }
    // A checkpoint may lie inside a reference, so one that is too near is passed over.
    const usable = lastAtMost(states.length, (at) => states[at].at, offset - LOOKAHEAD_BYTES);
    return states[Math.max(0, usable)];
  }
}
