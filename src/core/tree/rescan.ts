import { type ByteSource, chunksOf } from '../collections/byte-source';
import type { Dtd } from '../parse/dtd/dtd';
import { Scanner } from '../parse/scanner';
import { encodeUtf8 } from '../unicode/utf8';

/** A token met on scanning part of a document again. `bytes` is good only during the visit. */
export interface Rescanned {
  readonly type: number;
  readonly name: string;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/**
 * Scans a range again, as content inside the elements named in `open`, until `visit` returns
 * false. Without `open`, the range is the start of a document.
 */
export function rescan(
  source: ByteSource,
  range: { from: number; to: number; dtd: Dtd; open?: readonly string[] },
  visit: (token: Rescanned) => boolean,
): void {
  const lead = encodeUtf8((range.open ?? []).map((name) => `<${name}>`).join(''));
  const scanner = new Scanner({
    fragmentOf: range.open && range.dtd,
    limits: { maxDiagnostics: 0 },
  });
  const { tape } = scanner;
  let goesOn = true;
  const visitBatch = (): void => {
    for (let token = 0; token < tape.length && goesOn; token++) {
      const offset = scanner.base + tape.start(token) - lead.length;
      if (offset < 0) continue;
      const bytes = scanner.bytes.subarray(tape.start(token), tape.end(token));
      goesOn = visit({
        type: tape.type(token),
        name: scanner.names[tape.nameId(token)],
        offset: range.from + offset,
        bytes,
      });
    }
  };
  scanner.feed(lead);
  for (const chunk of chunksOf(source, range.from, range.to)) {
    scanner.feed(chunk, visitBatch);
    if (!goesOn) break;
  }
  scanner.finish(visitBatch);
}
