/** The source pane always shows the present text, even while the index describes an earlier one. */
import { readBytes } from '../../../core/text/byte-source';
import { readWindow } from '../../../core/view/source-window';
import { decodeUtf8 } from '../../../core/text/unicode/utf8';
import { FileError } from '../../file-error';
import { untouched } from '../../../shared/marks';
import type { ByteRange, SourcePage } from '../../../shared/views';
import type { OpenDocument } from '../documents/open-document';
import { uncheckedText } from './unchecked-text';

export function presentPage(document: OpenDocument, around: number): SourcePage | undefined {
  const { reading, draft, version } = document;
  const { search } = reading.queries;
  return reading.view((views) => {
    const map = version === views.version ? undefined : document.sinceCheck;
    if (!draft || !map) {
      const window = readWindow(views.text, around);
      const faults = views.faultsIn(window.atStart ? 0 : window.from, window.to);
      return {
        ...window,
        version,
        end: views.sourceBytes,
        faults,
        matches: search.between(window),
      };
    }
    const window = readWindow(uncheckedText(views.reader, draft.source, map), around);
    const former = { from: map.inverse.map(window.from, 'before'), to: map.inverse.map(window.to) };
    const faults = untouched(views.faultsIn(former.from, former.to), map);
    return {
      ...window,
      version,
      end: draft.size,
      faults,
      matches: untouched(search.between(former), map),
    };
  });
}

export function presentBytes(
  { reading, draft }: OpenDocument,
  { from, to }: ByteRange,
  maxMegabytes: number,
): Uint8Array | undefined {
  if (to - from > maxMegabytes * 1e6)
    throw new FileError(
      'too-large',
      `At most ${maxMegabytes} MB can be taken from the source at once.`,
    );
  return reading.view(({ reader }) => readBytes(draft?.source ?? reader.source, from, to));
}

export function presentText(
  document: OpenDocument,
  range: ByteRange,
  maxMegabytes: number,
): string | undefined {
  const bytes = presentBytes(document, range, maxMegabytes);
  return bytes && decodeUtf8(bytes);
}
