<script lang="ts">
  import { request } from '../bridge';
  import { focusPane } from '../focus';

  interface Props {
    label: string;
    value: string;
    /** Called when the field gets the focus. What it returns takes the value that was typed. */
    start: () => (value: string) => void;
  }

  const { label, value, start }: Props = $props();

  let commit: ((value: string) => void) | undefined;
  let isChanged = false;

  /** Main must know, or it would let the window close without asking. */
  function setChanged(isTyping: boolean): void {
    if (isTyping !== isChanged) void request('app.setTyping', { isTyping });
    isChanged = isTyping;
  }

  /** What is being typed is not overwritten by a check that ends meanwhile. */
  function show(field: HTMLTextAreaElement): void {
    field.defaultValue = value;
    if (!isChanged) field.value = value;
  }

  function onblur({ currentTarget }: FocusEvent & { currentTarget: HTMLTextAreaElement }): void {
    if (isChanged) commit?.(currentTarget.value);
    setChanged(false);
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
