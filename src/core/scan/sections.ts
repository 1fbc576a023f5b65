// The content of comments, CDATA sections and instructions, from their source text. The patterns
// also fit the slips that recovery accepts.

/** "]]>", or a slip for it. */
export const CDATA_ENDING = /\](?: ?\])? ?>$|\]\]$/;

export type SectionKind = 'comment' | 'cdata' | 'instruction';

/** Where the content starts and ends in the source. Only an instruction has a `target`. */
export function sectionBounds(source: string, kind: SectionKind, target = ''): [number, number] {
  if (kind === 'instruction')
    return between(source, /^[ \t\r\n]+/, /\??>$/, source.indexOf(target, 2) + target.length);
  const [opening, ending] = kind === 'comment' ? ['<!--', '-->'] : ['<![CDATA[', ']]>'];
  if (source.startsWith(opening) && source.endsWith(ending))
    return [opening.length, Math.max(opening.length, source.length - ending.length)];
  return kind === 'comment'
    ? between(source, /^<!?\s*[-–—]{1,2}/, /(--!|-- |- -|--?|[–—])>$/)
    : between(source, /^<!?\s*\[?\s*CDATA(\s*\[)?/i, CDATA_ENDING);
}

/** No ending is longer than this. */
const ENDING_LENGTH = 8;

function between(source: string, opening: RegExp, ending: RegExp, start = 0): [number, number] {
  const from = start + (opening.exec(source.slice(start))?.[0].length ?? 0);
  const tail = source.slice(Math.max(from, source.length - ENDING_LENGTH));
  return [from, source.length - (ending.exec(tail)?.[0].length ?? 0)];
}

export function sectionText(source: string, kind: SectionKind, target?: string): string {
  const [from, to] = sectionBounds(source, kind, target);
  return source.slice(from, to);
}
