import { escapeXml } from '../../core/write/escape';
import { resolveHtmlEntity } from '../../core/write/html-entities';
import { unescapeXml } from '../../core/write/unescape';

/** Kept outside the pane, so that what was typed survives a change of panel or tab. */
class TextTools {
  input = $state('');
  tool = $state<'escape' | 'unescape'>('escape');
  target = $state<'text' | 'attribute' | 'cdata'>('text');
  ascii = $state(false);
  html = $state(false);

  readonly result = $derived.by(() => {
    const { input, target } = this;
    if (this.tool === 'unescape') {
      return unescapeXml(input, { resolveEntity: this.html ? resolveHtmlEntity : undefined });
    }
    const options = {
      attribute: target === 'attribute',
      cdata: target === 'cdata',
      ascii: this.ascii,
    };
    return escapeXml(input, options);
  });
}

export const textTools = new TextTools();
