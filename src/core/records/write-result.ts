// Writes the result of a query as text, XML, JSON or CSV, a block at a time.

import { DatatypeError } from '../datatypes/error';
import { grouped } from '../diagnostics/wording';
import { UnwritableError, xmlAttribute, xmlText } from '../format/standalone';
import type { Job } from '../job';
import { LF } from '../text/ascii';
import { type AppendableSource, MemoryScratch } from '../text/byte-buffer';
import type { ByteSink } from '../text/byte-source';
import { ByteWriter } from '../text/byte-writer';
import {
  hasMarkup,
  isMapOrArray,
  type ItemResults,
  kindOf,
  typeNameOf,
} from '../xpath/item-results';
import { rowOf } from '../xpath/model/nodes';
import {
  type Item,
  itemAt,
  NodeItem,
  type Sequence,
  stringOf,
  toArray,
} from '../xpath/values/items';
import { ArrayItem, MapItem } from '../xpath/values/maps';
import { CsvWriter } from './csv-writer';
import { MAX_COLUMNS } from './limits';
import { ConversionError, selectRows } from './selection';
import { writeSelection } from './write-selection';

export const RESULT_FORMATS = ['text', 'xml', 'json', 'csv'] as const;
export type ResultFormat = (typeof RESULT_FORMATS)[number];

export interface ResultOptions {
  /** For text: write elements so that each can be read without its document. */
  readonly standalone?: boolean;
  /** For text: what stands before each item. */
  readonly label?: string;
  /** For CSV: start with a byte order mark. */
  readonly bom?: boolean;
  /** For CSV: separate by tabs, as the clipboard has cells. */
  readonly tabs?: boolean;
  /** For JSON: room for what cannot be written yet. By default it is memory. */
  readonly scratch?: AppendableSource;
}

const ITEMS_PER_PULSE = 1024;

/** Throws a ConversionError where the format cannot hold the result. */
export function* writeResult(
  { items }: { readonly items: ItemResults },
  format: ResultFormat,
  sink: ByteSink,
  options: ResultOptions = {},
): Job<void> {
  const rows = format === 'json' || format === 'csv' ? yield* elementRows(items) : undefined;
  const out = new ByteWriter(sink);
  try {
    if (rows && (format === 'json' || format === 'csv')) {
      const { reader } = items.origin.model.expanded;
      const selection = yield* selectRows(reader, rows, '', format === 'csv');
      const { bom, tabs, scratch = new MemoryScratch() } = options;
      yield* writeSelection(selection, sink, scratch, { to: format, bom, tabs });
    } else if (format === 'text') yield* writeText(items, out, options);
    else if (format === 'xml') yield* writeXml(items, out);
    else if (format === 'json') yield* writeJson(items, out);
    else yield* writeCsv(items, new CsvWriter(sink, options));
  } catch (error) {
    if (error instanceof DatatypeError) throw new ConversionError(`${error.message}.`);
    throw error instanceof UnwritableError ? new ConversionError(error.message) : error;
  }
  out.flush();
}

/** Calls `visit` with each item until it returns false. Tells whether it came to the end. */
function* eachItem(
  items: ItemResults,
  visit: (item: Item, index: number) => unknown,
): Job<boolean> {
  for (let done = 0, total = items.length; done < total; done++) {
    if (visit(items.item(done), done) === false) return false;
    if (done % ITEMS_PER_PULSE === 0) yield { done, total };
  }
  return true;
}

/** Undefined unless there are items, and all are elements of the document. Those are records. */
function* elementRows(items: ItemResults): Job<Uint32Array | undefined> {
  let rows: Uint32Array | undefined;
  const areAll = yield* eachItem(items, (item, index) => {
    if (!(item instanceof NodeItem) || item.model !== items.origin.model) return false;
    (rows ??= new Uint32Array(items.length))[index] = rowOf(item.id);
    return item.kind === 'element';
  });
  return areAll ? rows : undefined;
}

function* writeText(
  items: ItemResults,
  out: ByteWriter,
  { standalone, label }: ResultOptions,
): Job<void> {
  const sink: ByteSink = (bytes) => out.copy(bytes);
  for (let done = 0, total = items.length; done < total; done++) {
    const item = items.item(done);
    if (label) out.text(label);
    if (standalone && hasMarkup(item)) yield* items.writeMarkup(item, sink);
    else if (item instanceof NodeItem) items.nodesAround(item).write(done, out);
    else if (!isMapOrArray(item)) out.text(items.value(item));
    else
      for (const block of items.jsonBlocks([item])) {
        out.text(block);
        yield { done, total };
      }
    out.byte(LF);
    if (done % ITEMS_PER_PULSE === 0) yield { done, total };
  }
}

/** One map, array or value is written as it is, and any other number of items as an array. */
function* writeJson(items: ItemResults, out: ByteWriter): Job<void> {
  const all = { length: items.length, at: (index: number) => items.item(index) };
  let done = 0;
  for (const block of items.length === 0 ? ['[]'] : items.jsonBlocks(all, true)) {
    out.text(block);
    yield { done: (done += block.length), total: 0 };
  }
  out.byte(LF);
}

/** One element is a document as it is. Anything else is put into `<results>`. */
function* writeXml(items: ItemResults, out: ByteWriter): Job<void> {
  const sink: ByteSink = (bytes) => out.copy(bytes);
  let written = 0;

  function* writeSequence(sequence: Sequence, newline: string): Job<void> {
    for (let index = 0; index < sequence.length; index++) {
      out.text(newline);
      yield* writeItem(itemAt(sequence, index), newline);
      if (++written % ITEMS_PER_PULSE === 0) yield { done: written, total: 0 };
    }
  }

  function* wrap(name: string, attributes: string, content: Sequence, newline: string): Job<void> {
    out.text(`${newline}<${name}${attributes}>`);
    yield* writeSequence(content, `${newline}  `);
    out.text(`${content.length > 0 ? newline : ''}</${name}>`);
  }

  function* writeItem(item: Item, newline: string): Job<void> {
    if (hasMarkup(item)) yield* items.writeMarkup(item, sink);
    else if (item instanceof MapItem) {
      out.text('<map>');
      for (const { key, value } of item.entries())
        yield* wrap('entry', xmlAttribute('key', stringOf(key)), value, `${newline}  `);
      out.text(`${newline}</map>`);
    } else if (item instanceof ArrayItem) {
      out.text('<array>');
      for (const member of item.members) yield* wrap('member', '', member, `${newline}  `);
      out.text(`${newline}</array>`);
    } else out.text(valueElement(item, items.value(item)));
  }

  out.text('<?xml version="1.0" encoding="UTF-8"?>');
  const all = { length: items.length, at: (index: number) => items.item(index) };
  if (items.length === 1 && kindOf(items.item(0)) === 'element') yield* writeSequence(all, '\n');
  else yield* wrap('results', '', all, '\n');
  out.byte(LF);
}

/** `<value type="xs:integer">3</value>`, `<attribute name="id">a</attribute>` and their like. */
function valueElement(item: Item, text: string): string {
  const kind = kindOf(item);
  if (kind === 'atomic') return `<value type="${typeNameOf(item)}">${xmlText(text)}</value>`;
  const name = item instanceof NodeItem ? item.model.names.name(item.id) : '';
  return `<${kind}${name && xmlAttribute('name', name)}>${xmlText(text)}</${kind}>`;
}

/** Maps have a column for each key, under a header. An array is a row, and any other item one cell. */
function* writeCsv(items: ItemResults, writer: CsvWriter): Job<void> {
  const keys = new Set<string>();
  const areMaps = yield* eachItem(items, (item) => {
    if (!(item instanceof MapItem)) return false;
    for (const { key } of item.entries()) keys.add(stringOf(key));
    if (keys.size <= MAX_COLUMNS) return true;
    const cause = `its maps would need more than ${grouped(MAX_COLUMNS)} columns.`;
    throw new ConversionError(`${cause} Write map:for-each(…) to make a row of each entry.`);
  });
  const columns = areMaps ? [...keys] : [];
  const cell = (sequence: Sequence): string =>
    toArray(sequence)
      .map((item) => items.value(item))
      .join('|');
  const cellsOf = (item: Item): string[] => {
    if (item instanceof ArrayItem) return item.members.map(cell);
    if (!areMaps || !(item instanceof MapItem)) return [items.value(item)];
    const cells = new Map<string, string>();
    for (const { key, value } of item.entries()) {
      // The keys 1 and "1" differ, but share a column.
      const earlier = cells.get(stringOf(key));
      cells.set(stringOf(key), earlier === undefined ? cell(value) : `${earlier}|${cell(value)}`);
    }
    return columns.map((column) => cells.get(column) ?? '');
  };
  if (columns.length > 0) writer.textRow(columns);
  yield* eachItem(items, (item) => writer.textRow(cellsOf(item)));
  writer.flush();
}
