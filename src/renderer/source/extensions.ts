/** How a window of the source is drawn: colours, underlines, the selection's mark, line numbers. */
import type { EditorState, Extension, Range } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  gutter,
  GutterMarker,
  highlightActiveLineGutter,
  highlightSpecialChars,
  type BlockInfo,
  type DecorationSet,
} from '@codemirror/view';
import type { ByteRange } from '../../shared/views';
import { sentence } from '../wording';
import { lineStyles } from './line-styles';
import { shownSlot, spanSlot, type Shown } from './slots';

function underlines(state: EditorState): DecorationSet {
  const shown = state.field(shownSlot.field);
  if (!shown) return Decoration.none;
  const marks: Range<Decoration>[] = [];
  for (const fault of shown.page.faults) {
    let from = shown.map.positionAt(fault.from);
    // Only its first line is underlined, and something that is missing marks the character beside it.
    const line = state.doc.lineAt(from);
    const to = Math.min(line.to, Math.max(from + 1, shown.map.positionAt(fault.to)));
    if (from === to) from = Math.max(line.from, from - 1);
    const spec = {
      class: `fault ${fault.severity}`,
      attributes: { title: sentence(fault.message) },
    };
    if (from < to) marks.push(Decoration.mark(spec).range(from, to));
  }
  return Decoration.set(marks, true);
}

/** What runs over several lines is marked on its first, up to the end of a tag. */
function markOn(
  state: EditorState,
  { map }: Shown,
  span: ByteRange,
  className: string,
): Range<Decoration>[] {
  const from = map.positionAt(span.from);
  const end = map.positionAt(span.to);
  const line = state.doc.lineAt(from);
  const tagEnd = line.from + line.text.indexOf('>', from - line.from) + 1;
  const to = end <= line.to ? end : tagEnd > from ? tagEnd : line.to;
  return from < to ? [Decoration.mark({ class: className }).range(from, to)] : [];
}

function matchMarks(state: EditorState): DecorationSet {
  const shown = state.field(shownSlot.field);
  const marks = shown?.page.matches.flatMap((match) => markOn(state, shown, match, 'match'));
  return Decoration.set(marks ?? [], true);
}

function selectionMark(state: EditorState): DecorationSet {
  const shown = state.field(shownSlot.field);
  const span = state.field(spanSlot.field);
  if (!shown || !span || span.from < shown.page.from) return Decoration.none;
  return Decoration.set(markOn(state, shown, span, 'chosen'));
}

class LineLabel extends GutterMarker {
  constructor(
    private readonly label: string,
    override readonly elementClass: string,
  ) {
    super();
  }

  override eq(other: LineLabel): boolean {
    return this.label === other.label && this.elementClass === other.elementClass;
  }

  override toDOM(): Node {
    return document.createTextNode(this.label);
  }
}

function lineLabel({ state }: EditorView, block: BlockInfo): LineLabel | null {
  const shown = state.field(shownSlot.field);
  if (!shown) return null;
  const span = state.field(spanSlot.field);
  const [from, to] = [shown.map.offsetAt(block.from), shown.map.offsetAt(block.to)];
  const faults = shown.page.faults.filter((fault) => fault.from >= from && fault.from <= to);
  const fault = faults.find(({ severity }) => severity === 'error') ?? faults.at(0);
  const classes = [
    span && span.from <= to && span.to > from ? 'in-span' : '',
    fault?.severity ?? '',
  ];
  const number = shown.map.lineNumber(state.doc.lineAt(block.from).number);
  return new LineLabel(number === undefined ? '↳' : String(number), classes.join(' ').trim());
}

export function sourceAppearance(): Extension {
  const fields = [shownSlot.field, spanSlot.field];
  return [
    fields,
    EditorView.cspNonce.of(
      document.querySelector<HTMLElement>('[property=csp-nonce]')?.nonce ?? '',
    ),
    EditorView.lineWrapping,
    highlightSpecialChars(),
    highlightActiveLineGutter(),
    lineStyles,
    EditorView.decorations.compute([shownSlot.field], underlines),
    EditorView.decorations.compute(fields, selectionMark),
    EditorView.decorations.compute([shownSlot.field], matchMarks),
    gutter({
      class: 'line-numbers',
      lineMarker: lineLabel,
      lineMarkerChange: ({ transactions }) =>
        transactions.some(({ effects }) => effects.length > 0),
    }),
  ];
}
