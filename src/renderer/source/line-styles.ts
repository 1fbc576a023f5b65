import { countColumn, StateEffect, type EditorState, type Range } from '@codemirror/state';
import {
  Decoration,
  ViewPlugin,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';
import { centredOn, shownSlot } from './slots';
import { styleRuns, type StyleRun } from './style-runs';
import { visibleRange } from './view-geometry';

const MAX_HANG = 24;
/** A first word that ends past this column could wrap whole, and leave its line's first row blank. */
const LONG_WORD_END = 40;
/** After a jump, the lines out of sight get their colours at the first scroll, or this much later. */
const REST_AFTER_MS = 1000;
const MARKUP = 'xml-punctuation';
const TEXT = 'xml-text';

const atRest = StateEffect.define();

interface Span {
  readonly from: number;
  readonly to: number;
}

/**
 * Colours and hanging indents. CodeMirror draws more lines out of sight than in it, and their
 * colours would be most of what a jump costs.
 */
class LineStyles {
  decorations: DecorationSet;
  private inSight: Span | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly view: EditorView) {
    this.decorations = this.decorate();
  }

  update({ docChanged, viewportChanged, startState, state, transactions }: ViewUpdate): void {
    const effects = transactions.flatMap((transaction) => transaction.effects);
    const centre = effects.find((effect) => effect.is(centredOn));
    const isAtRest = docChanged || effects.some((effect) => effect.is(atRest));
    if (centre) this.jump(state, centre.value);
    else if (isAtRest) this.inSight = undefined;
    const isNewPage = startState.field(shownSlot.field) !== state.field(shownSlot.field);
    if (centre || isAtRest || viewportChanged || isNewPage) this.decorations = this.decorate();
  }

  destroy(): void {
    clearTimeout(this.timer);
  }

  scrolled(): void {
    const { view, inSight } = this;
    if (!inSight) return;
    const { from, to } = visibleRange(view);
    if (from < inSight.from || to > inSight.to + 1) this.rest();
  }

  private rest(): void {
    clearTimeout(this.timer);
    this.view.dispatch({ effects: atRest.of(null) });
  }

  private jump({ doc }: EditorState, position: number): void {
    const { view } = this;
    const count = Math.ceil(innerHeight / view.defaultLineHeight);
    const middle = doc.lineAt(position).number;
    const first = Math.max(1, Math.min(middle - (count >> 1), doc.lines - count));
    this.inSight = {
      from: doc.line(first).from,
      to: doc.line(Math.min(doc.lines, first + count)).to,
    };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.rest(), REST_AFTER_MS);
  }

  private decorate(): DecorationSet {
    const { state, viewport, visibleRanges } = this.view;
    const page = state.field(shownSlot.field)?.page;
    if (!page) return Decoration.none;
    const { styles } = page;
    const { from: first, to: last } = this.inSight ?? viewport;
    // Most runs are punctuation, so that has the editor's own colour, and needs no element.
    const isColoured = ({ from, to, className }: StyleRun): boolean =>
      className === TEXT ? /\S/.test(page.text.slice(from, to)) : className !== MARKUP;
    const colours = visibleRanges
      .flatMap(({ from, to }) => [...styleRuns(styles, Math.max(from, first), Math.min(to, last))])
      .filter(isColoured)
      .map(({ from, to, className }) => Decoration.mark({ class: className }).range(from, to));
    return Decoration.set([...hangingIndents(state, viewport), ...colours], true);
  }
}

/** A wrapped line goes on below its own indentation, so that the nesting stays readable. */
function hangingIndents(state: EditorState, span: Span): Range<Decoration>[] {
  const lines: Range<Decoration>[] = [];
  for (let from = span.from; from < span.to;) {
    const line = state.doc.lineAt(from);
    const start = Math.max(0, line.text.search(/\S/));
    const indent = countColumn(line.text, state.tabSize, start);
    const space = line.text.indexOf(' ', start);
    const isLong = indent + (space < 0 ? line.length : space) - start > LONG_WORD_END;
    // A whole tab more, which keeps the tab stops where they were.
    const hang = Math.min(indent + state.tabSize, MAX_HANG);
    const style = `--hang: ${hang}ch${isLong ? '; word-break: break-all' : ''}`;
    if (indent > 0) lines.push(Decoration.line({ attributes: { style } }).range(line.from));
    from = line.to + 1;
  }
  return lines;
}

export const lineStyles = ViewPlugin.fromClass(LineStyles, {
  decorations: ({ decorations }) => decorations,
  eventObservers: {
    scroll() {
      this.scrolled();
    },
  },
});
