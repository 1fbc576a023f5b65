/** Saving, and every question that stands between the user and a loss. */
import { grouped } from '../../core/diagnostics/wording';
import type { SaveConsent, SaveObstacle } from '../../shared/edits';
import type { Startup } from '../../shared/views';
import { request } from '../bridge';
import { questions, type Question } from './questions.svelte';
import type { Tab } from './tab.svelte';
import { toasts } from './toasts.svelte';

const ANSWERS = {
  overwrite: { overwrite: true },
  references: { references: true },
  inexact: { inexact: true },
  utf8: { encoding: 'UTF-8' },
  own: { encoding: 'own' },
  declared: { encoding: 'declared' },
  replaceTab: { replaceTab: true },
  saveAs: {},
  listEdits: {},
} satisfies Record<string, SaveConsent>;

const NO_UNDO = 'Undo does not reach back past a save in another encoding.';

/** A value that is being typed in Details takes effect when its field is left. */
export function commitField(): void {
  const field = document.querySelector<HTMLElement>('.value-field:focus');
  field?.blur();
  field?.focus();
}

/** Resolves to whether the document was saved. */
export function save(tab: Tab, asNew: boolean): Promise<boolean> {
  commitField();
  return tab.editing.inTurn(() => saveNow(tab, asNew));
}

async function saveNow(tab: Tab, asNew: boolean, consent: SaveConsent = {}): Promise<boolean> {
  // An answer may have changed the text, which the next key must know before any status says so.
  const result = await request('edit.save', { id: tab.id, asNew, consent }).finally(() =>
    tab.editing.catchUp(),
  );
  if (!result || result.outcome === 'saved' || result.outcome === 'dismissed')
    return result?.outcome === 'saved';
  const choice = await questions.ask(questionFor(result, tab.status.name));
  if (choice === 'listEdits') await request('edit.listEdits', { id: tab.id });
  if (!choice || choice === 'listEdits') return false;
  return saveNow(tab, asNew || choice === 'saveAs', { ...consent, ...ANSWERS[choice] });
}

function questionFor(obstacle: SaveObstacle, name: string): Question<keyof typeof ANSWERS> {
  switch (obstacle.outcome) {
    case 'conflict':
      return {
        title: `${name} has been changed by another program`,
        lines: ['Overwriting it discards that change. Save under another name to keep both.'],
        choices: { overwrite: 'Overwrite', saveAs: 'Save As…' },
      };
    case 'lost':
      return {
        title: `Your version of ${name} cannot be saved`,
        lines: [
          'Another program has overwritten the text that you edited, and Xylem has no copy of it. Nothing has been written.',
          'If you put the file back as it was, your edits fit again. Or list what you wrote, in a new tab.',
        ],
        choices: { listEdits: 'List my edits' },
      };
    case 'open-elsewhere':
      return {
        title: `${obstacle.name} is open in another tab, and is not saved`,
        lines: ['Replacing the file closes that tab, and discards its text.'],
        choices: { replaceTab: 'Replace' },
        isRisky: true,
      };
    case 'unencodable': {
      const { encoding, character, line, takesReferences } = obstacle;
      return {
        title: `${encoding} cannot hold a character`,
        lines: [
          `Line ${grouped(line)} has ${character}. Nothing has been written yet.`,
          takesReferences
            ? 'A character reference means the same, and keeps the encoding.'
            : 'A character reference can stand only in text and attribute values.',
          NO_UNDO,
        ],
        choices: {
          utf8: 'Save as UTF-8',
          ...(takesReferences && { references: 'Write references' }),
        },
      };
    }
    case 'inexact':
      return {
        title: 'Some bytes cannot be kept as they were',
        lines: [
          obstacle.isInvalid
            ? `Line ${grouped(obstacle.line)} has bytes that are not valid ${obstacle.encoding}. Saving writes \uFFFD in their place, and they are lost.`
            : `Line ${grouped(obstacle.line)} has text that ${obstacle.encoding} can write in two ways. Saving may use the other one. The text stays the same.`,
        ],
        choices: { inexact: 'Save anyway' },
        isRisky: true,
      };
    case 'mislabelled': {
      const { encoding, label, isKnown } = obstacle;
      return {
        title: 'The declared encoding is another one',
        lines: [
          `A parser will read ${name} as ${label}, but it is in ${encoding}.`,
          ...(isKnown ? [NO_UNDO] : []),
        ],
        choices: { own: `Keep ${encoding}`, ...(isKnown && { declared: `Save as ${label}` }) },
      };
    }
  }
}

/** Main is asked, since the file may have been deleted a moment ago. */
export async function mayLoseText({ id, editing }: Tab): Promise<boolean> {
  return editing.mayBeModified || (await request('edit.unsaved', { id })) !== undefined;
}

/** Resolves to whether the tab's edits are out of the way: saved, discarded, or there are none. */
export function settleEdits(tab: Tab): Promise<boolean> {
  return tab.editing.inTurn(async () => {
    const unsaved = await request('edit.unsaved', { id: tab.id });
    if (!unsaved) return true;
    const { name } = tab.status;
    const choice = await questions.ask({
      title: unsaved === 'edits' ? `Save the changes to ${name}?` : `Save ${name} again?`,
      lines: [
        unsaved === 'edits'
          ? 'They are lost if you don’t.'
          : 'The file has been deleted or moved, so this tab may be its only copy.',
      ],
      choices: { discard: 'Don’t save', save: 'Save' },
    });
    return choice === 'save' ? saveNow(tab, false) : choice === 'discard';
  });
}

export async function mayReload(tab: Tab): Promise<boolean> {
  const choice = await questions.ask({
    title: `Discard your changes to ${tab.status.name}?`,
    lines: ['It is read again as it is on disk. This cannot be undone.'],
    choices: { discard: 'Discard and reload' },
    isRisky: true,
  });
  return choice === 'discard';
}

export async function offerRecovery(recovered: Startup['recovered']): Promise<void> {
  if (recovered.length === 0) return;
  const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  const action = await questions.ask({
    title: 'Restore unsaved changes?',
    lines: [
      'Xylem ended before these were saved:',
      ...recovered.map(({ name, time }) => `${name}, edited ${dates.format(time)}`),
    ],
    choices: { discard: 'Discard', restore: 'Restore' },
    cancel: 'Ask next time',
  });
  const notes = action && (await request('edit.recover', { action }));
  for (const note of notes ?? []) toasts.show('warning', note);
}
