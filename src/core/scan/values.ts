// From source text to the values that it stands for. Nothing here fails: a reference that stands
// for nothing stays as it was written.
import type { Dtd } from './dtd/dtd';
import { canBeReferenced, PREDEFINED_ENTITIES, referenceNumber } from './syntax/references';

/** Not `\s`, which takes in two characters that a name may hold. */
export const REFERENCE = /&([^ \t\r\n&;<]+);/g;
/** The scanner enforces the limits; this only bounds the work on a document that broke them. */
const MAX_EXPANDED_LENGTH = 1 << 28;
export const MAX_ENTITY_DEPTH = 64;

/** Section 2.11: every line end reads as LF. */
export function normalizeLineEnds(text: string, isVersion11 = false): string {
  if (isVersion11) return text.replace(/\r[\n\x85]?|[\x85\u2028]/g, '\n');
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** Expands references in a single value, each entity only once. */
class Expander {
  /** An entity that is still being expanded maps to undefined, which ends a loop. */
  private readonly expanded = new Map<string, string | undefined>();
  private remaining: number;
  private depth = 0;

  constructor(
    private readonly dtd: Dtd,
    private readonly prepare: (replacementText: string) => string,
    maxLength: number,
  ) {
    this.remaining = maxLength;
  }

  expand(text: string): string {
    return text.replace(REFERENCE, (written: string, name: string) => {
      if (!name.startsWith('#'))
        return PREDEFINED_ENTITIES.get(name) ?? this.entity(name) ?? written;
      const codePoint = referenceNumber(name.slice(1));
      return canBeReferenced(codePoint, this.dtd.isVersion11)
        ? String.fromCodePoint(codePoint)
        : written;
    });
  }

  private entity(name: string): string | undefined {
    const text = this.dtd.entities.get(name)?.text;
    if (text === undefined || this.depth === MAX_ENTITY_DEPTH || this.remaining < 0)
      return undefined;
    const before = this.remaining;
    if (!this.expanded.has(name)) {
      this.expanded.set(name, undefined);
      this.depth++;
      this.expanded.set(name, this.expand(this.prepare(text)));
      this.depth--;
    }
    const value = this.expanded.get(name);
    this.remaining = before - (value?.length ?? 0);
    return value;
  }
}

function expandQuickly(
  text: string,
  dtd: Dtd,
  prepare: (text: string) => string,
  maxLength: number,
): string {
  return text.includes('&') ? new Expander(dtd, prepare, maxLength).expand(text) : text;
}

/** A section, one that is never closed and so takes the rest, or a tag. */
const MARKUP =
  /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|(<(?:!\[CDATA\[|!--|\?)[^]*)|<(?:[^<>"']|"[^<"]*"|'[^<']*')*>/g;

const withoutMarkup = (text: string): string =>
  text.replace(
    MARKUP,
    (_, cdata?: string, unclosed?: string) => unclosed ?? cdata?.replaceAll('&', '&amp;') ?? '',
  );

const spacesForBreaks = (text: string): string => text.replace(/[\t\n\r]/g, ' ');

/** Character data, whose line ends are already normalised. An entity gives the text within it. */
export function expandText(text: string, dtd: Dtd, maxLength = MAX_EXPANDED_LENGTH): string {
  return expandQuickly(text, dtd, withoutMarkup, maxLength);
}

/** Section 3.3.3, on a value whose line ends are already normalised. */
export function normalizeAttribute(
  text: string,
  dtd: Dtd,
  type = 'CDATA',
  maxLength = MAX_EXPANDED_LENGTH,
): string {
  const value = expandQuickly(
    dtd.isMicroXml ? text : spacesForBreaks(text),
    dtd,
    spacesForBreaks,
    maxLength,
  );
  return type === 'CDATA' ? value : value.replace(/ +/g, ' ').replace(/^ | $/g, '');
}

/** The value of an attribute, from the source text between its quotes. */
export function attributeValue(
  source: string,
  dtd: Dtd,
  element: string,
  attribute: string,
): string {
  const type = dtd.attributes.get(element)?.get(attribute)?.type;
  return normalizeAttribute(normalizeLineEnds(source, dtd.isVersion11), dtd, type);
}
