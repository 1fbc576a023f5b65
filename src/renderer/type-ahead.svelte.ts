import { tick } from 'svelte';
import type { CommandId } from '../shared/commands';
import { editField, isTextField } from './focus';
import { commandFor } from './shortcuts';
import { app } from './state/app.svelte';

/** These give up on the document that is opening, so the keys that wait for it are dropped. */
const LEAVING: readonly CommandId[] = ['close', 'cancel', 'nextTab', 'previousTab'];
const EDITING_KEYS = /^(Enter|Escape|Backspace|Delete|Arrow\w+|Home|End|Page\w+)$/;
/** What these keys do in a text field, in the terms of `Selection.modify`. */
const CARET_MOVES: Partial<Record<string, [direction: string, granularity: string]>> = {
  ArrowLeft: ['left', 'character'],
  ArrowRight: ['right', 'character'],
  Home: ['backward', 'lineboundary'],
  End: ['forward', 'lineboundary'],
};

/** A key, or a text that was pasted. */
type Input = KeyboardEvent | string;

/**
 * Holds the keys that are pressed between asking for a document and its first rows, and then plays
 * them in order, each to whatever has the keyboard by then.
 */
export class TypeAhead {
  private readonly held: Input[] = [];
  private isPlaying = false;
  /** True within the dispatch of a held input, which must not be held again. */
  private isDispatching = false;

  constructor() {
    window.addEventListener('keydown', (event) => this.keyDown(event), true);
    window.addEventListener('paste', (event) => this.paste(event), true);
    // What was typed was meant for the file chooser, or for a document that is not coming.
    app.onOpeningGivenUp = () => (this.held.length = 0);
  }

  /** Call it once the window has been drawn. */
  start(): void {
    $effect.root(() => {
      $effect(() => {
        if (!app.isOpening) void this.play();
      });
    });
  }

  private get isHolding(): boolean {
    if (this.isDispatching) return false;
    return this.isPlaying || this.held.length > 0 || (app.isOpening && app.dialog === undefined);
  }

  private keyDown(event: KeyboardEvent): void {
    if (!this.isHolding || event.isComposing) return;
    const command = commandFor(event, app.isMac);
    if (app.isOpening && command && LEAVING.includes(command)) this.held.length = 0;
    // Other shortcuts are the browser's or the system's. A paste comes as an event of its own.
    else if (command || typedText(event) || EDITING_KEYS.test(event.key)) this.hold(event, event);
  }

  private paste(event: ClipboardEvent): void {
    if (this.isHolding) this.hold(event, event.clipboardData?.getData('text/plain') ?? '');
  }

  private hold(event: Event, input: Input): void {
    event.preventDefault();
    event.stopImmediatePropagation();
    this.held.push(input);
  }

  private async play(): Promise<void> {
    if (this.isPlaying) return;
    this.isPlaying = true;
    try {
      while (this.held.length > 0) {
        await settled();
        const input = app.isOpening ? undefined : this.held.shift();
        if (input === undefined) return;
        this.isDispatching = true;
        if (typeof input === 'string') playPaste(input);
        else playKey(input);
        this.isDispatching = false;
        // A key that is pressed now must find the focus where this one sends it.
        await tick();
      }
    } finally {
      this.isPlaying = this.isDispatching = false;
    }
  }
}

/** Resolves when the last key has had its effect on the selection and the focus. */
async function settled(): Promise<void> {
  await app.tab?.selection.settled();
  await tick();
  await new Promise((resolve) => setTimeout(resolve));
}

/** AltGr is reported as Ctrl and Alt together. */
function typedText({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): string | undefined {
  const isCharacter = /^.$/u.test(key);
  return isCharacter && !metaKey && (ctrlKey === altKey || (altKey && app.isMac)) ? key : undefined;
}

const focused = (): Element => document.activeElement ?? document.body;
const LIKE_REAL = { bubbles: true, cancelable: true };

/** The browser takes no default action for an event that a script sends, so that is done here. */
function playKey(event: KeyboardEvent): void {
  const target = focused();
  const { key, shiftKey } = event;
  if (!target.dispatchEvent(new KeyboardEvent('keydown', event))) return;
  const data = typedText(event);
  if (data !== undefined) {
    const input = new InputEvent('beforeinput', { ...LIKE_REAL, inputType: 'insertText', data });
    if (target.dispatchEvent(input)) editField('insertText', data);
  } else if (key === 'Backspace') editField('delete');
  else if (key === 'Delete') editField('forwardDelete');
  else if (key === 'Escape') target.closest('dialog:modal')?.dispatchEvent(new Event('cancel'));
  else if (key === 'Enter' && target instanceof HTMLButtonElement) target.click();
  else if (key === 'Enter' && target instanceof HTMLInputElement)
    target.form?.querySelector<HTMLElement>('button:not([type=button])')?.click();
  else if (CARET_MOVES[key] && isTextField(target))
    getSelection()?.modify(shiftKey ? 'extend' : 'move', ...CARET_MOVES[key]);
}

function playPaste(text: string): void {
  const clipboardData = new DataTransfer();
  clipboardData.setData('text/plain', text);
  if (focused().dispatchEvent(new ClipboardEvent('paste', { ...LIKE_REAL, clipboardData })))
    editField('insertText', text);
}
