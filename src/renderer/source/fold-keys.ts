import { EditorSelection } from '@codemirror/state';
import type { Command, KeyBinding } from '@codemirror/view';
import { shownSlot } from './slots';

/** Moves over a fold that is in the way, and leaves the key to its usual command. */
function skipFold(direction: 1 | -1, extend: boolean): Command {
  return (view) => {
    const { anchor, head, empty } = view.state.selection.main;
    const page = view.state.field(shownSlot.field)?.page;
    const at = direction === 1 ? head : head - 1;
    if (page?.text[at] === '\n' && page.widths[at] === 0 && (extend || empty)) {
      const next = head + direction;
      view.dispatch({ selection: EditorSelection.single(extend ? anchor : next, next) });
    }
    return false;
  };
}

/** A fold is no character, so an arrow key that crosses one still moves by one. */
export const foldKeys: readonly KeyBinding[] = [
  { key: 'ArrowRight', run: skipFold(1, false), shift: skipFold(1, true) },
  { key: 'ArrowLeft', run: skipFold(-1, false), shift: skipFold(-1, true) },
];
