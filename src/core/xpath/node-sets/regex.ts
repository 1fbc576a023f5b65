// The patterns of `matches` in a 1.0 query. They are JavaScript's, with XML Schema's classes added,
// so they allow lookahead and \b, and differ from XPath 3.1 in what ends a line or makes a name.

import { xpathPattern } from '../../datatypes/regex';
import { compileRegex, RegexError } from '../../text/regex';
import { type Extent, placed } from '../error';

const NAME_START = '\\p{L}_:';
const NAME_PART = `${NAME_START}\\p{M}\\p{Nd}.\\-\\xb7`;
/** Where XML Schema's classes, which XPath uses, differ from JavaScript's. */
const SCHEMA_CLASSES = new Map([
  ['d', '\\p{Nd}'],
  ['s', ' \\t\\r\\n'],
  ['w', '\\p{L}\\p{M}\\p{N}\\p{S}'],
  ['W', '\\p{P}\\p{Z}\\p{C}'],
  ['i', NAME_START],
  ['c', NAME_PART],
]);

function fromSchemaSyntax(pattern: string, ignoresSpace: boolean): string {
  const parts = /\\[^]|\[((?:\\[^]|[^\]\\])*?)(?:-\[((?:\\[^]|[^\]\\])*)\])?\]|[ \t\r\n]/gu;
  const inClass = (members: string): string =>
    `[${members.replace(/\\([^])/gu, (escape, letter: string) => SCHEMA_CLASSES.get(letter) ?? escape)}]`;
  return pattern.replace(parts, (part, members?: string, subtracted?: string) => {
    if (members !== undefined)
      return subtracted ? `(?:(?!${inClass(subtracted)})${inClass(members)})` : inClass(members);
    if (!part.startsWith('\\')) return ignoresSpace ? '' : part;
    const same = SCHEMA_CLASSES.get(part[1]);
    const opposite = SCHEMA_CLASSES.get(part[1].toLowerCase());
    return same ? `[${same}]` : opposite ? `[^${opposite}]` : part;
  });
}

function lenientRegex(pattern: string, flags: string): RegExp | undefined {
  if (/[^imsx]/.test(flags)) return undefined;
  try {
    return compileRegex(
      fromSchemaSyntax(pattern, flags.includes('x')),
      ['i', 'm', 's'].filter((flag) => flags.includes(flag)).join(''),
    );
  } catch (error) {
    if (error instanceof RegexError) return undefined;
    throw error;
  }
}

/** What JavaScript cannot read, such as a Unicode block, is read as XPath 3.1, which also explains any fault. */
export function schemaRegex(pattern: string, flags: string, place: Extent): RegExp {
  try {
    return lenientRegex(pattern, flags) ?? xpathPattern(pattern, flags).regex;
  } catch (error) {
    throw placed(error, place);
  }
}
