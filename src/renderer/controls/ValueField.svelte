<script lang="ts" module>
  import { request } from '../bridge';

  let heldValues = 0;

  /** Main must know of values that are not edits yet, or it would let the window close without asking. */
  function countHeld(change: 1 | -1): void {
    heldValues += change;
    void request('app.setTyping', { isTyping: heldValues > 0 });
  }
</script>

<script lang="ts">
  import { focusPane } from '../focus';

  interface Props {
    label: string;
    value: string;
    /** Called when the field gets the focus. What it returns takes the value that was typed. */
    start: () => (value: string) => Promise<void>;
  }

  const { label, value, start }: Props = $props();

  let commit: ((value: string) => Promise<void>) | undefined;
  let isChanged = false;

  function setChanged(isTyping: boolean): void {
    if (isTyping !== isChanged) countHeld(isTyping ? 1 : -1);
    isChanged = isTyping;
  }

  /** What is being typed is not overwritten by a check that ends meanwhile. */
  function show(field: HTMLTextAreaElement): void {
    field.defaultValue = value;
    if (!isChanged) field.value = value;
  }

  function onblur({ currentTarget }: FocusEvent & { currentTarget: HTMLTextAreaElement }): void {
    if (!isChanged) return;
    isChanged = false;
    void Promise.resolve(commit?.(currentTarget.value)).finally(() => countHeld(-1));
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLTextAreaElement }): void {
    const { key, shiftKey, isComposing, currentTarget } = event;
    if (isComposing || (key !== 'Escape' && (key !== 'Enter' || shiftKey))) return;
    event.preventDefault();
    if (key === 'Escape') {
      setChanged(false);
      currentTarget.value = value;
    }
    currentTarget.blur();
    void focusPane('tree');
  }
</script>

<textarea
  class="code value-field"
  aria-label={label}
  title="Enter applies, Shift+Enter starts a new line, Escape cancels"
  placeholder="(empty)"
  rows="1"
  onfocus={() => (commit = start())}
  oninput={() => setChanged(true)}
  {onblur}
  {onkeydown}
  {@attach show}></textarea>

<style>
  textarea.value-field {
    display: block;
    width: calc(100% + 8px);
    height: auto;
    max-height: 40vh;
    margin: -1px -4px;
    padding: 0 3px;
    border-color: transparent;
    border-radius: 4px;
    background: none;
    font: var(--font-code);
    field-sizing: content;
    resize: none;
  }
  textarea.value-field:hover {
    border-color: var(--line-strong);
  }
  textarea.value-field:focus {
    border-color: var(--accent);
    outline: none;
  }
</style>
