import { applyTextTool } from '../../core/edit/text-tools';
import { languageOf } from '../../core/text/unicode/case';
import type { TextResult } from '../../core/format/text-result';
import type { TextToolChoice } from '../../shared/edits';

/** Kept outside the pane, so that what was typed survives a change of panel or tab. */
class TextTools {
  input = $state('');
  tool = $state<'escape' | 'unescape' | 'case' | 'normalize' | 'inspect'>('escape');
  target = $state<'text' | 'attribute' | 'cdata'>('text');
  ascii = $state(false);
  html = $state(false);
  casing = $state<'upper' | 'lower' | 'title' | 'fold'>('upper');
  /** The system's, if empty. */
  locale = $state('');
  form = $state<'nfc' | 'nfd' | 'nfkc' | 'nfkd'>('nfc');
  onlyMarked = $state(false);

  readonly result: TextResult = $derived(
    this.choice ? applyTextTool(this.choice, this.input) : { ok: true, text: '' },
  );

  /** Undefined for Inspect, which changes nothing. */
  get choice(): TextToolChoice | undefined {
    const { tool, target, ascii, html, casing } = this;
    if (tool === 'inspect') return undefined;
    if (tool === 'normalize') return { type: this.form };
    if (tool === 'unescape') return { type: tool, html };
    if (tool === 'escape')
      return { type: tool, attribute: target === 'attribute', cdata: target === 'cdata', ascii };
    // The system's language is named, so that main goes by the same one. Folding is the same everywhere.
    const system = casing === 'fold' ? undefined : languageOf(undefined);
    return { type: casing, locale: this.locale || system };
  }
}

export const textTools = new TextTools();
