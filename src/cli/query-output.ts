import { ByteWriter } from '../core/text/byte-writer';
import { harmlessJson } from '../core/diagnostics/terminal-text';
import { LF } from '../core/text/ascii';
import type { XPathResult } from '../core/xpath/evaluate';
import type { NodeResults } from '../core/xpath/results';
import { contentSink, printContent } from './content-output';
import { isOutputClosed, print } from './terminal';

export function printResult(result: XPathResult, asJson: boolean): void {
  if (asJson) printJson(result);
  else if (result.type === 'nodes') printNodes(result.nodes);
  else
    for (const text of result.type === 'items' ? result.items.texts() : [result.text])
      printContent(`${text}\n`);
}

function printNodes(nodes: NodeResults): void {
  const writer = new ByteWriter(contentSink());
  for (let index = 0; index < nodes.length && !isOutputClosed(); index++) {
    nodes.write(index, writer);
    writer.byte(LF);
  }
  writer.flush();
}

function printJson(result: XPathResult): void {
  const printLine = (line: object): void => print(`${harmlessJson(line)}\n`);
  if (result.type === 'nodes') printJsonNodes(result.nodes);
  else if (result.type === 'items') {
    for (const value of result.items.texts()) printLine({ type: 'string', value });
  } else {
    const { type, value, text } = result;
    // JSON has no NaN and no infinities.
    printLine({ type, value: type === 'number' && !Number.isFinite(value) ? text : value });
  }
}

/** Text that JSON takes as it is, and that is harmless. It leaves the rarer scripts to the full test. */
const PLAIN_TEXT = /^[ !#-[\]-~\u00a0-\u05ff\u2100-\ud7ff]*$/;
const jsonString = (text: string): string =>
  PLAIN_TEXT.test(text) ? `"${text}"` : harmlessJson(text);

function printJsonNodes(nodes: NodeResults): void {
  for (let index = 0; index < nodes.length && !isOutputClosed(); index++) {
    const name = nodes.name(index);
    const { line, column, offset, endOffset } = nodes.span(index);
    print(
      `{"type":"${nodes.kind(index)}"${name && `,"name":${jsonString(name)}`}` +
        `,"value":${jsonString(nodes.value(index))},"path":${jsonString(nodes.path(index))}` +
        `,"line":${line},"column":${column},"offset":${offset},"endOffset":${endOffset}}\n`,
    );
  }
}
