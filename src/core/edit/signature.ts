import { localNameOf, prefixOf } from '../content/names';
import type { DocumentReader } from '../content/document-reader';
import { XML_SIGNATURE } from '../format/judge';

/** Whether the document carries an XML signature, which even a change of layout can break. */
export function isSigned(reader: DocumentReader): boolean {
  const { index } = reader;
  const isWanted = index.names.map((name) => localNameOf(name) === 'SignedInfo');
  if (!isWanted.includes(true)) return false;
  for (let row = 1; row < index.count; row++) {
    if (!isWanted[index.nameId(row)] || index.kind(row) !== 'element') continue;
    if (reader.namespaces(row).get(prefixOf(index.name(row))) === XML_SIGNATURE) return true;
  }
  return false;
}
