<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { NodeAction, Target } from '../../shared/edits';
  import { focusPane } from '../focus';
  import { copyText } from '../state/commands';
  import type { Editing } from '../state/editing.svelte';
  import { questions } from '../state/questions.svelte';

  interface Props {
    label: string;
    value: string;
    editing: Editing;
    target: Target;
    /** The edit that sets a value. */
    action: (value: string) => NodeAction;
  }

  const { label, value, editing, target, action }: Props = $props();

  /** With its version, since a value that was typed and then undone must be shown again. */
  const stored = $derived({ value, version: target.version });

  let field: HTMLTextAreaElement;
  /** What is being typed, and the node that it is for: the props may be another node's by the end. */
  let typed: { text: string; editing: Editing; target: Target; action: NodeAction } | undefined;
  /** The field shows what the document holds. A value that did not get there is kept beside it. */
  let refused = $state<string>();
  /** After Enter the user sees a refusal. Otherwise the field may be gone before it can be read. */
  let wasEntered = false;
  let isDestroyed = false;

  /** What is being typed is not overwritten by a check that ends meanwhile. */
  function show(element: HTMLTextAreaElement): void {
    field = element;
    field.defaultValue = stored.value;
    if (!typed) field.value = stored.value;
  }

  function noteTyping(): void {
    if (!typed) editing.countTypedValue(1);
    const text = field.value;
    typed = { editing, target, ...typed, text, action: action(text) };
    refused = undefined;
    wasEntered = false;
  }

  async function commit(): Promise<void> {
    if (!typed) return;
    const { text, editing, target, action } = typed;
    const { version } = editing;
    typed = undefined;
    let isAllowed = false;
    try {
      isAllowed = await editing.setValue(action, target);
    } finally {
      editing.countTypedValue(-1);
      const isGone = isDestroyed || field.closest('[inert]') !== null;
      if (!isAllowed && isGone) void offerCopy(text);
      else if (!isAllowed) refused = text;
      if (!isGone && (!isAllowed || editing.version === version)) show(field);
    }
  }

  async function offerCopy(text: string): Promise<void> {
    const choice = await questions.ask({
      title: 'The value that you typed was not applied',
      lines: [text],
      choices: { copy: 'Copy value' },
      cancel: 'Discard',
    });
    if (choice) await copyText(text, 'Value');
  }

  function editAgain(): void {
    field.value = refused ?? value;
    field.focus();
    noteTyping();
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key, shiftKey, isComposing } = event;
    if (isComposing || (key !== 'Escape' && (key !== 'Enter' || shiftKey))) return;
    event.preventDefault();
    if (key === 'Escape') {
      typed?.editing.countTypedValue(-1);
      typed = refused = undefined;
      show(field);
    }
    wasEntered = true;
    field.blur();
    void focusPane('tree');
  }

  // A field that is taken away, as by a change of tab, gets no blur event.
  onDestroy(() => {
    isDestroyed = true;
    const unseen = wasEntered ? undefined : refused;
    queueMicrotask(() => void (unseen === undefined ? commit() : offerCopy(unseen)));
  });
</script>

<textarea
  class="code value-field"
  aria-label={label}
  title="Enter applies, Shift+Enter starts a new line, Escape cancels"
  placeholder="(empty)"
  rows="1"
  oninput={noteTyping}
  onblur={commit}
  {onkeydown}
  {@attach show}></textarea>
{#if refused !== undefined}
  <p class="refused" role="alert">
    Your change was not applied. <button class="link" onclick={editAgain}>Edit it again</button>
  </p>
{/if}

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
  .refused {
    margin-top: var(--space-1);
    color: var(--error);
    font: var(--font);
    font-size: var(--font-small);
  }
</style>
