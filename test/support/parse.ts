import { memorySource } from '../../src/core/text/byte-source';
import { repair } from '../../src/core/edit/repair';
import { finish } from '../../src/core/job';
import { check } from '../../src/core/scan/check';
import { PullParser, type PullOptions } from '../../src/core/api/pull/pull-parser';
import type { ScanOptions } from '../../src/core/scan/scan-state';
import { Scanner } from '../../src/core/scan/scanner';
import { wholeText } from '../../src/core/scan/segments/segmented-reading';
import type { Token } from '../../src/core/api/pull/token';
import { DocumentReader } from '../../src/core/content/document-reader';
import { buildIndex, IndexBuilder } from '../../src/core/index/index-builder';
import { NodeIndex } from '../../src/core/index/node-index';
import { encodeKeepingFaults } from '../../src/core/text/unicode/utf8';
import { format, type FormatOptions } from '../../src/core/format/format';

export type Xml = string | Uint8Array;

export const bytesOf = (xml: Xml) => (typeof xml === 'string' ? encodeKeepingFaults(xml) : xml);
export const sourceOf = (xml: Xml) => memorySource(bytesOf(xml));
export const findingsOf = (xml: Xml, options: ScanOptions = {}) =>
  finish(check(sourceOf(xml), options));
export const errorsOf = (xml: Xml, options: ScanOptions = {}) =>
  findingsOf(xml, options).diagnostics.filter(({ severity }) => severity === 'error');

export function* inChunks(xml: Xml, sizes: readonly number[]) {
  const bytes = bytesOf(xml);
  for (let from = 0, turn = 0; from < bytes.length; turn++) {
    yield bytes.subarray(from, (from += sizes[turn % sizes.length]));
  }
}

export const EVERYTHING = {
  skipComments: false,
  skipProlog: false,
  maxTextLength: 0,
  maxCommentLength: 0,
  maxReferenceLength: 0,
};

export function pull(parser: PullParser, chunks: Iterable<Uint8Array>) {
  const tokens: Token[] = [];
  const drain = () => {
    for (let token; !parser.isDone && (token = parser.next());) tokens.push(token);
  };
  for (const chunk of chunks) {
    parser.write(chunk);
    drain();
  }
  parser.end();
  drain();
  return tokens;
}

export const tokensOf = (xml: Xml, options: PullOptions = EVERYTHING, sizes = [Infinity]) =>
  pull(new PullParser(options), inChunks(xml, sizes));

/** The scanner's raw output. */
export function scan(xml: Xml, options: ScanOptions = {}, sizes = [Infinity]) {
  const scanner = new Scanner(options);
  const tokens: [type: number, from: number, to: number, name: string][] = [];
  const collect = () => {
    const { tape, base, names } = scanner;
    for (let token = 0; token < tape.length; token++) {
      tokens.push([
        tape.type(token),
        base + tape.start(token),
        base + tape.end(token),
        names[tape.nameId(token)],
      ]);
    }
  };
  for (const chunk of inChunks(xml, sizes)) scanner.feed(chunk, collect);
  return { findings: scanner.finish(collect), tokens };
}

export function formatBytes(xml: Xml, options: FormatOptions = {}) {
  const blocks: Buffer[] = [];
  const result = finish(format(sourceOf(xml), (bytes) => blocks.push(Buffer.from(bytes)), options));
  return { ...result, bytes: Buffer.concat(blocks) };
}

export const formatted = (xml: Xml, options: FormatOptions = {}) =>
  formatBytes(xml, options).bytes.toString();

export function applySplices(
  xml: Xml,
  splices: readonly { from: number; to: number; insert: string | Uint8Array }[],
) {
  const bytes = bytesOf(xml);
  const parts: Uint8Array[] = [];
  let at = 0;
  for (const { from, to, insert } of splices) {
    if (from < at || to < from || to > bytes.length) throw new Error(`Bad splice ${from}-${to}`);
    parts.push(bytes.subarray(at, from), Buffer.from(insert));
    at = to;
  }
  return Buffer.concat([...parts, bytes.subarray(at)]);
}

export function repaired(xml: Xml, options: ScanOptions = {}) {
  const result = finish(repair(sourceOf(xml), options));
  return { ...result, text: applySplices(xml, [...result.changes]).toString() };
}

export function readerOf(xml: Xml, options: ScanOptions = {}) {
  const source = sourceOf(xml);
  return new DocumentReader(finish(buildIndex(source, options)).index, source);
}

/** An index that is shown as it grows. `growTo` shows all before an offset, and nothing after it. */
export function growingIndex(xml: Xml) {
  const bytes = bytesOf(xml);
  let arrived = 0;
  let isDry = false;
  const source = {
    size: bytes.length,
    read(target: Uint8Array, offset: number) {
      const part = bytes.subarray(offset, Math.min(arrived, offset + target.length));
      target.set(part);
      isDry ||= offset + part.length === arrived && arrived < bytes.length;
      return part.length;
    },
  };
  const builder = new IndexBuilder(wholeText(source), {}, { segmentBytes: 4 * bytes.length + 4 });
  const steps = builder.run();
  const index = new NodeIndex();
  const growTo = (offset: number) => {
    arrived = Math.min(offset, bytes.length);
    isDry = false;
    while (!steps.next().done && !isDry);
    index.apply(builder.takeUpdate());
  };
  return { index, growTo };
}
