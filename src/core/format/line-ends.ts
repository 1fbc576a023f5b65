import { type ByteSink, type ByteSource, readBytes } from '../text/byte-source';
import { ByteWriter } from '../text/byte-writer';
import { CR, LESS_THAN, LF } from '../text/ascii';
import { isLineBreak } from '../text/characters';

export type LineEnd = '\n' | '\r\n' | '\r';

const SAMPLE_BYTES = 64 * 1024;

export function firstLineEnd(bytes: Uint8Array): LineEnd | undefined {
  const at = bytes.findIndex(isLineBreak);
  if (at < 0) return undefined;
  return bytes[at] === LF ? '\n' : bytes[at + 1] === LF ? '\r\n' : '\r';
}

/** The first line end near the start of a document; or near its end, for one that is one line. */
export function lineEndOf(source: ByteSource): LineEnd {
  for (const from of [0, Math.max(0, source.size - SAMPLE_BYTES)]) {
    const sample = readBytes(source, from, from + SAMPLE_BYTES + 1);
    const bytes =
      sample.length > SAMPLE_BYTES && sample.at(-1) === CR ? sample.subarray(0, -1) : sample;
    // Blank lines at the top do not count, since formatting drops them.
    const lineEnd = firstLineEnd(
      bytes.subarray(Math.max(0, from === 0 ? bytes.indexOf(LESS_THAN) : 0)),
    );
    if (lineEnd) return lineEnd;
  }
  return '\n';
}

/** A sink that passes bytes on with every line end written as LF, or as CR LF. */
export function withLineEnds(sink: ByteSink, eol: 'lf' | 'crlf'): ByteSink {
  const writer = new ByteWriter(sink);
  let previous = 0;
  return (bytes) => {
    let from = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte !== LF && byte !== CR) continue;
      writer.copy(bytes, from, at);
      from = at + 1;
      if (byte === LF && (at > 0 ? bytes[at - 1] : previous) === CR) continue;
      if (eol === 'crlf') writer.byte(CR);
      writer.byte(LF);
    }
    writer.copy(bytes, from);
    writer.flush();
    previous = bytes.at(-1) ?? previous;
  };
}
