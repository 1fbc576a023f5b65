import { isXmlCharacter } from '../text/characters';
import { PREDEFINED_ENTITIES } from '../content/text';
import { describeCharacter } from '../text/unicode/describe';
import { textFault, type TextResult } from './text-result';

export interface UnescapeOptions {
  /** Gives the text of entities beyond XML's own five. */
  readonly resolveEntity?: (name: string) => string | undefined;
}

const CDATA_START = '<![CDATA[';
const CDATA_END = ']]>';

type Resolved = string | { readonly fault: string };

/**
 * Replaces references by their characters, once, and unwraps CDATA sections. An `&` that starts
 * no reference stays as it is.
 */
export function unescapeXml(text: string, options: UnescapeOptions = {}): TextResult {
  const markup = /&(#\w*|[\p{L}_:][\p{L}\p{N}_:.-]*);|<!\[CDATA\[/gu;
  let result = '';
  let copied = 0;
  for (let match = markup.exec(text); match; match = markup.exec(text)) {
    result += text.slice(copied, match.index);
    const name = match[1];
    if (name === undefined) {
      const end = text.indexOf(CDATA_END, markup.lastIndex);
      if (end < 0) return textFault(text, match.index, 'this CDATA section is never closed');
      result += text.slice(match.index + CDATA_START.length, end);
      markup.lastIndex = end + CDATA_END.length;
    } else {
      const resolved = name.startsWith('#') ? resolveNumber(name) : resolveName(name, options);
      if (typeof resolved !== 'string') return textFault(text, match.index, resolved.fault);
      result += resolved;
    }
    copied = markup.lastIndex;
  }
  return { ok: true, text: result + text.slice(copied) };
}

function resolveName(name: string, { resolveEntity }: UnescapeOptions): Resolved {
  const known = resolveEntity
    ? 'is not a known entity'
    : "is not one of XML's five entities (amp, lt, gt, quot, apos)";
  return PREDEFINED_ENTITIES.get(name) ?? resolveEntity?.(name) ?? { fault: `&${name}; ${known}` };
}

function resolveNumber(name: string): Resolved {
  if (!/^#(\d+|x[\da-f]+)$/i.test(name)) {
    return { fault: `&${name}; is not a character reference, such as &#233; or &#xE9;` };
  }
  const codePoint = Number(name.replace('#', '0'));
  if (codePoint > 0x10ffff) return { fault: `&${name}; is past U+10FFFF, the end of Unicode` };
  if (!isXmlCharacter(codePoint)) {
    return { fault: `&${name}; stands for ${describeCharacter(codePoint)}, which XML cannot hold` };
  }
  return String.fromCodePoint(codePoint);
}
