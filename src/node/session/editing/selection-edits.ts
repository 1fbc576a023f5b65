/** What is done with the text that is selected in the source pane. */
import { readBytes, type ByteSource } from '../../../core/text/byte-source';
import { isEmptyLayer } from '../../../core/change/piece-table';
import { EditError } from '../../../core/edit/edit';
import { isLineBreak } from '../../../core/text/characters';
import { decodeUtf8, encodeUtf8 } from '../../../core/text/unicode/utf8';
import { firstLineEnd, type LineEnd } from '../../../core/format/line-ends';
import type { Arguments } from '../../../shared/contract';
import { MAX_COPY_MB, type EditResult } from '../../../shared/edits';
import type { ByteRange } from '../../../shared/views';
import type { OpenDocument } from '../documents/open-document';
import { runOnChecked } from '../documents/work';
import { presentBytes } from './present-text';

const LINE_SEARCH_BYTES = 64 * 1024;

/** The clipboard holds only text, so the bytes behind it are kept for pasting them back. */
const lastCopied = new WeakMap<OpenDocument, Uint8Array>();

export function takeForClipboard(document: OpenDocument, range: ByteRange): string | undefined {
  const bytes = presentBytes(document, range, MAX_COPY_MB);
  if (bytes) lastCopied.set(document, bytes);
  return bytes && decodeUtf8(bytes);
}

/** A document's own text comes back byte for byte. Other text gets the line ends of its new place. */
export function paste(
  document: OpenDocument,
  { revision, version, from, to, text }: Arguments<'edit.paste'>,
): { version: number; offset: number } {
  if (revision !== document.revision || version !== document.version)
    throw new EditError('The document changed as you pasted, so nothing was pasted.');
  const { source, base } = document.requireDraft();
  let insert = lastCopied.get(document);
  if (!insert || decodeUtf8(insert) !== text) {
    const lineEnd = lineEndNear(source, from) ?? lineEndNear(base.source, 0);
    insert = encodeUtf8((lineEnd ? text.replace(/\r\n?|\n/g, lineEnd) : text).toWellFormed());
  }
  document.apply('Paste', [{ from, to, insert }]);
  return { version: document.version, offset: from + insert.length };
}

/** The line end of the line at `offset`, or else of the line before it. */
function lineEndNear(source: ByteSource, offset: number): LineEnd | undefined {
  const ahead = readBytes(source, offset, offset + LINE_SEARCH_BYTES);
  const behind = readBytes(source, Math.max(0, offset - LINE_SEARCH_BYTES), offset);
  const last = behind.findLastIndex(isLineBreak);
  return firstLineEnd(ahead) ?? firstLineEnd(behind.subarray(Math.max(0, last - 1)));
}

export async function useTextTool(
  document: OpenDocument,
  { version, from, to, tool }: Arguments<'edit.textTool'>,
): Promise<EditResult | undefined> {
  const layer = await runOnChecked(document, 'textTool', 'Changing text', { from, to, tool });
  if (!layer || version !== document.version) return undefined;
  if (!isEmptyLayer(layer)) return { version: document.apply('Text Tool', layer).version };
  const isOnSource = tool.type === 'escape' || tool.type === 'unescape';
  const reason = isOnSource ? [] : ['Names, references and other markup are left as they are.'];
  return { version, notes: ['Nothing to change', ...reason] };
}
