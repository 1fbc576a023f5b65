import type { Splice } from '../../core/diagnostics/diagnostic';
import { Mapping } from '../../core/change/mapping';
import { SourceMap } from '../../core/view/source-map';
import { Style } from '../../core/view/styles';
import { utf8Length } from '../../core/text/unicode/utf8';
import type { LineEnd } from '../../core/format/line-ends';
import { untouched } from '../../shared/marks';
import type { ByteRange, SourcePage } from '../../shared/views';
import type { Shown } from './slots';
import type { EditorChange } from './window-changes';

export interface TypedWindow extends Shown {
  readonly splice: Splice;
  readonly moved: Mapping;
}

/**
 * A window after a change in the editor, with the splice that does the same to the document. It
 * needs no answer from main, so the next key finds exact offsets however soon it comes.
 * `bytes` is given where what is replaced reaches beyond the window.
 */
export function typedWindow(
  { page, map }: Shown,
  change: EditorChange,
  usual: LineEnd,
  bytes: ByteRange = { from: map.offsetAt(change.from), to: map.offsetAt(change.to) },
): TypedWindow {
  const { from, to, insert } = change;
  const lineEnd = insert.includes('\n') ? lineEndNear(page, from, usual) : '\n';
  const widths = new Uint8Array(insert.length);
  let length = 0;
  for (let at = 0; at < insert.length; at++) {
    const codePoint = insert.codePointAt(at) ?? 0;
    length += widths[at] = codePoint === 0x0a ? lineEnd.length : utf8Length(codePoint);
    if (codePoint > 0xffff) at++;
  }
  const spliced = (units: Uint8Array, middle: Uint8Array): Uint8Array => {
    const all = new Uint8Array(units.length + middle.length - (to - from));
    all.set(units.subarray(0, from));
    all.set(middle, from);
    all.set(units.subarray(to), from + middle.length);
    return all;
  };
  const neighbour = page.styles[from - 1] ?? Style.text;
  const isPlain = neighbour === Style.invalid || page.text[from - 1] === '>';
  const moved = Mapping.of([{ ...bytes, length }]);
  const next: SourcePage = {
    ...page,
    version: page.version + 1,
    from: Math.min(page.from, bytes.from),
    to: moved.map(page.to),
    end: moved.map(page.end),
    text: page.text.slice(0, from) + insert + page.text.slice(to),
    widths: spliced(page.widths, widths),
    styles: spliced(
      page.styles,
      new Uint8Array(insert.length).fill(isPlain ? Style.text : neighbour),
    ),
    faults: untouched(page.faults, moved),
    matches: untouched(page.matches, moved),
  };
  const splice = { ...bytes, insert: insert.replaceAll('\n', lineEnd) };
  return { page: next, map: new SourceMap(next), splice, moved };
}

/** In a file with mixed line ends, a new line ends like the one that it was split from. */
function lineEndNear({ text, widths }: SourcePage, position: number, usual: LineEnd): LineEnd {
  let at = text.indexOf('\n', position);
  while (at >= 0 && widths[at] === 0) at = text.indexOf('\n', at + 1);
  if (at < 0) at = widths.findLastIndex((width, index) => width > 0 && text[index] === '\n');
  if (at < 0) return usual;
  return widths[at] === 2 ? '\r\n' : usual === '\r' ? '\r' : '\n';
}

/** A fold stands for no byte, so deleting only a fold deletes the character beyond it. */
export function pastFold(
  { text, widths }: SourcePage,
  change: EditorChange,
  isBackward: boolean,
): EditorChange {
  const { from, to, insert } = change;
  if (insert !== '' || to !== from + 1 || widths[from] > 0 || text[from] !== '\n') return change;
  const isPair = (at: number): boolean => (text.codePointAt(at) ?? 0) > 0xffff;
  if (isBackward) return { from: Math.max(0, from - (isPair(from - 2) ? 2 : 1)), to, insert };
  return { from, to: Math.min(text.length, to + (isPair(to) ? 2 : 1)), insert };
}
