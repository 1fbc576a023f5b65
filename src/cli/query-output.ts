import { harmless, harmlessJson } from '../core/diagnostics/terminal-text';
import type { Job } from '../core/job';
import { writeResult } from '../core/records/write-result';
import { type ItemResults, kindOf, typeNameOf } from '../core/xpath/item-results';
import { type Atomic, isAtomic, isNumeric, isUntyped, NodeItem } from '../core/xpath/values/items';
import { contentSink } from './content-output';
import { isOutputClosed, print } from './terminal';

export interface PrintOptions {
  readonly json?: boolean;
  readonly standalone?: boolean;
  /** Given where each result is to say which file it is from. */
  readonly file?: string;
}

const LINES_PER_PULSE = 1024;

/** Prints each item on a new line. It stops once nobody reads, since a result may have no end in sight. */
export function* printItems(items: ItemResults, options: PrintOptions): Job<void> {
  const { json, standalone, file } = options;
  const label = file === undefined ? undefined : `${harmless(file)}:`;
  const printing = json
    ? printJson(items, options)
    : writeResult({ items }, 'text', contentSink(), { standalone, label });
  for (const progress of printing) {
    if (isOutputClosed()) return;
    yield progress;
  }
}

/** Text that JSON takes as it is, and that is harmless. It leaves the rarer scripts to the full test. */
const PLAIN_TEXT = /^[ !#-[\]-~\u00a0-\u05ff\u2100-\ud7ff]*$/;
const jsonString = (text: string): string =>
  PLAIN_TEXT.test(text) ? `"${text}"` : harmlessJson(text);

function* printJson(items: ItemResults, { file, standalone }: PrintOptions): Job<void> {
  const start = file === undefined ? '{' : `{"file":${jsonString(file)},`;
  for (let done = 0, total = items.length; done < total; done++) {
    const item = items.item(done);
    if (item instanceof NodeItem) {
      const xml = standalone && item.kind === 'element' ? `,"xml":${items.json(item)}` : '';
      print(`${start}${nodeFields(items, item, done)}${xml}}\n`);
    } else if (isAtomic(item)) print(`${start}${atomicFields(items, item)}}\n`);
    else {
      print(`${start}"type":"${kindOf(item)}","value":`);
      for (const block of items.jsonBlocks([item])) {
        print(block);
        yield { done, total };
      }
      print('}\n');
    }
    if (done % LINES_PER_PULSE === 0) yield { done, total };
  }
}

function nodeFields(items: ItemResults, node: NodeItem, index: number): string {
  const nodes = items.nodesAround(node);
  const name = nodes.name(index);
  const { line, column, offset, endOffset } = nodes.span(index);
  const { model } = node;
  const document =
    model === items.origin.model ? '' : `,"document":${harmlessJson(model.uri ?? null)}`;
  return (
    `"type":"${nodes.kind(index)}"${name && `,"name":${jsonString(name)}`}` +
    `,"value":${jsonString(nodes.value(index))}${document},"path":${jsonString(nodes.path(index))}` +
    `,"line":${line},"column":${column},"offset":${offset},"endOffset":${endOffset}`
  );
}

function atomicFields(items: ItemResults, item: Atomic): string {
  const value = `"value":${items.atomicJson(item)}`;
  if (typeof item === 'boolean') return `"type":"boolean",${value}`;
  if (isNumeric(item)) return `"type":"number",${value}`;
  const isText = typeof item === 'string' || isUntyped(item);
  return `"type":"string",${value}${isText ? '' : `,"datatype":"${typeNameOf(item)}"`}`;
}
