// The content of comments, CDATA sections and instructions, from their source text. The patterns
// also fit the slips that recovery accepts.

/** "]]>", or a slip for it. */
export const CDATA_ENDING = /\](?: ?\])? ?>$|\]\]$/;

export function commentText(source: string): string {
  if (source.startsWith('<!--') && source.endsWith('-->')) return source.slice(4, -3);
  return source.replace(/^<!?\s*[-–—]{1,2}/, '').replace(/(--!|-- |- -|--?|[–—])>$/, '');
}

export function cdataText(source: string): string {
  if (source.startsWith('<![CDATA[') && source.endsWith(']]>')) return source.slice(9, -3);
  return source.replace(/^<!?\s*\[?\s*CDATA(\s*\[)?/i, '').replace(CDATA_ENDING, '');
}

export function instructionData(source: string, target: string): string {
  const afterTarget = source.slice(source.indexOf(target, 2) + target.length);
  return afterTarget.replace(/^[ \t\r\n]+/, '').replace(/\??>$/, '');
}
