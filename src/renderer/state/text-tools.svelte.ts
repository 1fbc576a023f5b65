import { TEXT_OPERATIONS } from '../../core/unicode/operations';
import { escapeXml } from '../../core/write/escape';
import { resolveHtmlEntity } from '../../core/write/html-entities';
import type { TextResult } from '../../core/write/text-result';
import { unescapeXml } from '../../core/write/unescape';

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

  readonly result: TextResult = $derived(this.appliedTo(this.input));

  appliedTo(input: string): TextResult {
    const { target, tool } = this;
    if (tool === 'inspect') return { ok: true, text: '' };
    if (tool === 'case' || tool === 'normalize') {
      const operation = TEXT_OPERATIONS[tool === 'case' ? this.casing : this.form];
      return { ok: true, text: operation(input, this.locale || undefined) };
    }
    if (tool === 'unescape') {
      return unescapeXml(input, { resolveEntity: this.html ? resolveHtmlEntity : undefined });
    }
    const options = {
      attribute: target === 'attribute',
      cdata: target === 'cdata',
      ascii: this.ascii,
    };
    return escapeXml(input, options);
  }
}

export const textTools = new TextTools();
