import type { DocumentReader } from '../content/document-reader';
import { byteLength } from '../text/unicode/utf8';
import { textBetween } from './value-edits';

/** Whether a character reference may stand for the character at `offset`: in text or a value. */
export function takesReference(reader: DocumentReader, offset: number): boolean {
  const { index } = reader;
  const row = index.rowAt(offset);
  if (index.kind(row) !== 'element' || offset >= reader.contentEnd(row)) return false;
  const { end, attributes } = reader.startTag(row);
  const inValue = attributes.find(
    ({ name, from, to }) => offset > from + byteLength(name) && offset < to,
  );
  if (offset < end && !inValue) return false;
  const from = inValue?.from ?? index.start(index.rowBefore(offset));
  const before = textBetween(reader, from, offset);
  const isInCdata = before.lastIndexOf('<![CDATA[') > before.lastIndexOf(']]>');
  return !isInCdata && !/&[^\s;&<]*$/.test(before.slice(-256));
}
