import { chunksOf } from '../core/collections/byte-source';
import { ByteWriter } from '../core/collections/byte-writer';
import { harmless, harmlessJson } from '../core/diagnostics/terminal-text';
import { LF } from '../core/parse/ascii';
import type { XPathResult } from '../core/query/xpath/evaluate';
import { BlockCache, OVERLAP_BYTES } from '../core/query/xpath/model/block-cache';
import type { NodeResults } from '../core/query/xpath/results';
import type { DocumentReader } from '../core/tree/document-reader';
import { isTerminal, print, printBytes, STDOUT } from './terminal';

/** On a terminal, a document's control characters are shown and not obeyed. */
const forTerminal = (text: string): string => text.replace(/[^\t\r\n]+|\r(?!\n)/g, harmless);

export function printResult(result: XPathResult, reader: DocumentReader, asJson: boolean): void {
  const show = isTerminal(STDOUT) ? forTerminal : undefined;
  if (asJson) printJson(result, reader);
  else if (result.type === 'nodes') printNodes(result.nodes, show);
  else {
    for (const text of result.type === 'strings' ? result.values : [result.text])
      print(`${show ? show(text) : text}\n`);
  }
}

const printsValue = (kind: string): boolean =>
  kind === 'attribute' || kind === 'text' || kind === 'namespace';

function printNodes(nodes: NodeResults, show: ((text: string) => string) | undefined): void {
  const { source } = nodes.document.reader;
  const cache = new BlockCache(source);
  const decoder = new TextDecoder();
  const writer = new ByteWriter(
    show ? (bytes) => print(show(decoder.decode(bytes, { stream: true }))) : printBytes,
  );
  for (let index = 0; index < nodes.length; index++) {
    if (printsValue(nodes.kind(index))) {
      writer.flush();
      print(`${show ? show(nodes.value(index)) : nodes.value(index)}\n`);
      continue;
    }
    const { from, to } = nodes.expandedSpan(index);
    if (to - from <= OVERLAP_BYTES) {
      const at = cache.load(from, to);
      writer.copy(cache.bytes, at, at + (to - from));
    } else for (const chunk of chunksOf(source, from, to)) writer.copy(chunk);
    writer.byte(LF);
  }
  writer.flush();
}

function printJson(result: XPathResult, reader: DocumentReader): void {
  const printLine = (line: object): void => print(`${harmlessJson(line)}\n`);
  if (result.type === 'strings') {
    for (const value of result.values) printLine({ type: 'string', value });
  } else if (result.type !== 'nodes') {
    const { type, value, text } = result;
    // JSON has no NaN and no infinities.
    printLine({ type, value: type === 'number' && !Number.isFinite(value) ? text : value });
  } else {
    const { nodes } = result;
    for (let index = 0; index < nodes.length; index++) {
      const { kind: type, name, from: offset, to: endOffset } = nodes.at(index);
      const { line, column } = reader.lines.locate(offset);
      const [value, path] = [nodes.value(index), nodes.path(index)];
      printLine({ type, name: name || undefined, value, path, line, column, offset, endOffset });
    }
  }
}
