<script lang="ts">
  import { tick, type Snippet } from 'svelte';
  import { app } from '../state/app.svelte';

  interface Props {
    title: string;
    /** The text of the button that submits. Without one, each control acts at once. */
    action?: string;
    width: number;
    canSubmit?: boolean;
    onsubmit?: () => unknown;
    oncancel?: () => unknown;
    cancel?: string;
    /** The button that submits takes the focus, as soon as it can be pressed. */
    focusesAction?: boolean;
    /** For a short question: the document stays undimmed, and a click elsewhere cancels. */
    isLight?: boolean;
    children: Snippet;
    /** Further controls, at the start of the footer. `leave` closes the dialog. */
    others?: Snippet<[leave: () => void]>;
  }

  const {
    title,
    action,
    width,
    canSubmit = true,
    onsubmit,
    oncancel,
    cancel,
    focusesAction,
    isLight,
    children,
    others,
  }: Props = $props();

  const FOCUSABLE = 'button, input, select, textarea, [tabindex]';

  let dialog: HTMLDialogElement;

  /** The first control gets the focus; if that is a group of choices, the chosen one does. */
  function open(element: HTMLDialogElement): void {
    if (isLight) element.show();
    else element.showModal();
    const group = document.activeElement?.closest('[role=radiogroup]');
    // Bindings are set after this runs.
    void tick().then(() => group?.querySelector<HTMLElement>(':checked')?.focus());
  }

  let hasFocusedAction = false;
  $effect(() => {
    if (!focusesAction || !canSubmit || hasFocusedAction) return;
    hasFocusedAction = true;
    dialog.querySelector<HTMLElement>('.primary')?.focus();
  });

  /** Closed before it is removed, so that the focus returns to where it was. */
  function close(): void {
    dialog.close();
    app.dialog = undefined;
    oncancel?.();
  }

  /** A modal dialog gets these from the browser. */
  function leaveIfLight(event: KeyboardEvent | PointerEvent | FocusEvent): void {
    if (!isLight || !dialog.open) return;
    const isOutside = event.target instanceof Node && !dialog.contains(event.target);
    if (event instanceof KeyboardEvent ? event.key !== 'Escape' : !isOutside) return;
    close();
    // A click on nothing would take away the focus that has just been given back.
    if (event.target instanceof Element && !event.target.closest(FOCUSABLE)) event.preventDefault();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    dialog.close();
    onsubmit?.();
    app.dialog = undefined;
  }
</script>

<svelte:window onkeydown={leaveIfLight} onpointerdown={leaveIfLight} onfocusin={leaveIfLight} />

<dialog
  bind:this={dialog}
  aria-label={title}
  style:width="{width}px"
  oncancel={close}
  {@attach open}
>
  <form onsubmit={submit}>
    <h2>{title}</h2>
    {@render children()}
    <footer>
      {@render others?.(() => dialog.close())}
      <span class="spacer"></span>
      <button type="button" class="button outlined" onclick={close}>
        {cancel ?? (action ? 'Cancel' : 'Close')}
      </button>
      {#if action}<button class="button primary" disabled={!canSubmit}>{action}</button>{/if}
    </footer>
  </form>
</dialog>

<style>
  dialog {
    position: fixed;
    inset: 0;
    z-index: 2;
    max-width: calc(100vw - 48px);
    max-height: 90vh;
    margin-top: 8vh;
    padding: 0;
    border: 1px solid var(--line-strong);
    border-radius: 10px;
    background: var(--surface-raised);
    color: inherit;
    box-shadow: var(--shadow);
  }
  dialog::backdrop {
    background: var(--backdrop);
  }
  form {
    display: grid;
    gap: var(--space-4);
    padding: var(--space-4) 20px 20px;
  }
  h2 {
    overflow-wrap: anywhere;
    font-size: 15px;
    font-weight: 600;
  }
  footer {
    display: flex;
    justify-content: end;
    gap: var(--space-2);
    --control: 28px;
  }
</style>
