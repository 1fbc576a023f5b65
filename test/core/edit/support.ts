import { type ByteSource, memorySource, readBytes } from '../../../src/core/text/byte-source';
import type { ByteSplice } from '../../../src/core/change/change-set';
import { EditHistory } from '../../../src/core/change/history';
import { tableSource } from '../../../src/core/change/piece-table';
import { Spool } from '../../../src/node/resources/spool';
import { bytesOf, readerOf, type Xml } from '../../support/parse';

export const allOf = (source: ByteSource) => Buffer.from(readBytes(source, 0, source.size));

export function editorOf(xml: Xml) {
  const original = memorySource(bytesOf(xml));
  const added = new Spool();
  const history = new EditHistory(original.size, added);
  return { added, history, bytes: () => allOf(tableSource(history.table, original, added)) };
}

/** The text after an operation on the node that starts with `start`. */
export function after(
  xml: string,
  start: string,
  operate: (
    reader: ReturnType<typeof readerOf>,
    node: ReturnType<ReturnType<typeof readerOf>['nodeAt']>,
  ) => readonly ByteSplice[] | { edits: readonly ByteSplice[] },
) {
  const reader = readerOf(xml);
  const result = operate(reader, reader.nodeAt(Buffer.from(xml).indexOf(start)));
  const editor = editorOf(xml);
  editor.history.apply('Test', 'edits' in result ? result.edits : result);
  return editor.bytes().toString();
}
