import { compileRegex, escapeRegex, RegexError } from '../../text/regex';
import { type Extent, XPathError } from '../error';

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

/** The pattern and flags of `matches`. */
export function schemaRegex(pattern: string, flags: string, place: Extent): RegExp {
  const unknown = /[^imsxq]/u.exec(flags);
  if (unknown)
    throw new XPathError(`matches() has no flag "${unknown[0]}"`, place, 'use i, m, s, x or q');
  if (!flags.includes('q') && /(?<!\\)(?:\\\\)*\\p\{Is/i.test(pattern)) {
    const help = 'name a script, as in \\p{Script=Greek}, or give a range of characters';
    throw new XPathError('the names of Unicode blocks are not supported', place, help);
  }
  const source = flags.includes('q')
    ? escapeRegex(pattern)
    : fromSchemaSyntax(pattern, flags.includes('x'));
  try {
    return compileRegex(source, ['i', 'm', 's'].filter((flag) => flags.includes(flag)).join(''));
  } catch (error) {
    throw error instanceof RegexError ? new XPathError(error.message, place, error.help) : error;
  }
}
