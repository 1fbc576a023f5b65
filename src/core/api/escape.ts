import { type EscapeOptions, escapeXml as tryEscape } from '../format/escape';
import type { TextResult } from '../format/text-result';
import { type UnescapeOptions, unescapeXml as tryUnescape } from '../format/unescape';

function textOf(result: TextResult): string {
  if (result.ok) return result.text;
  throw new RangeError(`${result.line}:${result.column}: ${result.message}`);
}

/** Throws a RangeError, with its line and column, for a character that XML cannot hold. */
export function escapeXml(text: string, options?: EscapeOptions): string {
  return textOf(tryEscape(text, options));
}

/** Throws a RangeError, with its line and column, for a reference that stands for nothing. */
export function unescapeXml(text: string, options?: UnescapeOptions): string {
  return textOf(tryUnescape(text, options));
}
