import type { Span } from '../../diagnostics/diagnostic';
import { encodeUtf8 } from '../../text/unicode/utf8';

function isLowSurrogate(text: string, index: number): boolean {
  return (text.charCodeAt(index) & 0xfc00) === 0xdc00;
}

/** The last place up to `limit` that parts no character, CR LF or reference; else the first after. */
function cutPlace(text: string, from: number, limit: number, hasReferences: boolean): number {
  const isPair = isLowSurrogate(text, limit) || text.startsWith('\r\n', limit - 1);
  let cut = isPair ? limit - 1 : limit;
  const open = hasReferences ? /&[^ \t\r\n&;]*$/.exec(text.slice(from, cut)) : null;
  if (open) cut = from + open.index;
  if (cut > from) return cut;
  return open ? from + (/^&[^ \t\r\n&;]*;/.exec(text.slice(from))?.[0].length ?? 1) : limit + 1;
}

/** Cuts text into parts of at most `maxLength` UTF-16 units. */
export function cutText(text: string, maxLength: number, hasReferences: boolean): string[] {
  const parts: string[] = [];
  let from = 0;
  while (text.length - from > maxLength) {
    const cut = cutPlace(text, from, from + maxLength, hasReferences);
    parts.push(text.slice(from, cut));
    from = cut;
  }
  if (from < text.length || parts.length === 0) parts.push(text.slice(from));
  return parts;
}

/** The span of each part of a source text that starts at the start of `whole`. */
export function spansOf(parts: readonly string[], whole: Span): Span[] {
  let { line, column, offset } = whole;
  return parts.map((part, index) => {
    const isLast = index === parts.length - 1;
    const endOffset = isLast
      ? whole.endOffset
      : Math.min(whole.endOffset, offset + encodeUtf8(part).length);
    const span = { line, column, offset, endOffset };
    const lines = part.split(/\r\n?|\n/);
    const lastLine = lines[lines.length - 1].replace(/[\udc00-\udfff]/g, '');
    line += lines.length - 1;
    column = (lines.length > 1 ? 1 : column) + lastLine.length;
    offset = endOffset;
    return span;
  });
}
