import { tick } from 'svelte';

let awaitedFocus: { pane: string; from: Element | null } | undefined;

/** Each pane marks the element that takes the keyboard with `data-pane`. */
export async function focusPane(pane: string, { selects = true } = {}): Promise<void> {
  await tick();
  const element = document.querySelector<HTMLElement>(`[data-pane="${pane}"]`);
  awaitedFocus = element ? undefined : { pane, from: document.activeElement };
  element?.focus();
  if (selects && isTextField(element)) element.select();
}

/** For a pane that appears only after some work: it takes the focus, unless that has moved on. */
export function claimFocus(element: HTMLElement): void {
  const { pane, from } = awaitedFocus ?? {};
  if (pane !== element.dataset.pane) return;
  awaitedFocus = undefined;
  if (document.activeElement === from || !from?.isConnected) element.focus();
}

export function isTextField(
  target: EventTarget | null,
): target is HTMLInputElement | HTMLTextAreaElement {
  return (
    target instanceof Element &&
    target.matches('textarea, input:not([type=checkbox], [type=radio])')
  );
}

/** Changes the focused text field as a key would. */
export function editField(command: string, text?: string): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else keeps the field's undo history.
  if (isTextField(document.activeElement)) document.execCommand(command, false, text);
}
