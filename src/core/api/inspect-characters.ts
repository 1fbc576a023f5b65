import { visibleForm } from '../diagnostics/terminal-text';
import { isXmlCharacter } from '../text/characters';
import { generalCategory, type GeneralCategory } from '../text/unicode/categories';
import { notationOf } from '../text/unicode/describe';
import { unnormalizedRanges, type NormalForm } from '../text/unicode/normalize';
import { encodeUtf8, utf8Length } from '../text/unicode/utf8';

export interface CharacterInfo {
  readonly character: string;
  readonly codePoint: number;
  /** `U+00E9` */
  readonly notation: string;
  /** In UTF-16 units from 0. */
  readonly index: number;
  /** In bytes from 0, in the text's UTF-8 form. */
  readonly offset: number;
  /** `LATIN SMALL LETTER E WITH ACUTE`, or a label such as `<reserved-0378>`. */
  readonly name: string;
  readonly category: GeneralCategory;
  /** In UTF-8, which has none for half a surrogate pair. */
  readonly bytes: readonly number[];
  /** Undefined where XML 1.0 forbids the character. */
  readonly reference: string | undefined;
  /** Safe to show alone: a mark has a dotted circle, and a control character its picture. */
  readonly glyph: string;
  /** It shows as nothing, or as a blank, and is not the ordinary space, a tab or a line end. */
  readonly invisible: boolean;
  /** Normalising the text would change, move or merge it. */
  readonly unnormalized: boolean;
}

type Traits = Omit<CharacterInfo, 'index' | 'offset' | 'unnormalized'>;
type Inspector = (text: string, form: NormalForm) => IterableIterator<CharacterInfo>;

/** The last two are the blank Braille pattern and the null notehead. */
const INVISIBLE =
  /(?![ \t\r\n])[\p{Z}\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}\u2800\u{1d159}]/u;
const DOTTED_CIRCLE = '\u25cc';
const DELETE_PICTURE = '\u2421';
const ENTITIES: Readonly<Record<string, string | undefined>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

function glyphOf(character: string, category: GeneralCategory): string {
  if (character < ' ') return visibleForm(character);
  if (character === '\x7f') return DELETE_PICTURE;
  if (INVISIBLE.test(character) || category === 'Cs' || category === 'Cn') return '';
  return category.startsWith('M') ? DOTTED_CIRCLE + character : character;
}

function traitsOf(character: string, name: string): Traits {
  const codePoint = character.codePointAt(0) ?? 0;
  const hex = codePoint.toString(16).toUpperCase();
  const category = generalCategory(codePoint);
  return {
    character,
    codePoint,
    notation: notationOf(codePoint),
    name,
    category,
    bytes: Object.freeze(category === 'Cs' ? [] : [...encodeUtf8(character)]),
    reference: isXmlCharacter(codePoint) ? (ENTITIES[character] ?? `&#x${hex};`) : undefined,
    glyph: glyphOf(character, category),
    invisible: INVISIBLE.test(character),
  };
}

export async function loadInspector(): Promise<Inspector> {
  const { characterName } = await import('../text/unicode/character-names');
  return function* inspect(text, form): Generator<CharacterInfo> {
    const known = new Map<string, Traits>();
    const ranges = unnormalizedRanges(text, form);
    let range = ranges.next().value;
    let index = 0;
    let offset = 0;
    for (const character of text) {
      let traits = known.get(character);
      if (!traits) known.set(character, (traits = traitsOf(character, characterName(character))));
      while (range && range.to <= index) range = ranges.next().value;
      yield { index, offset, unnormalized: range !== undefined && range.from <= index, ...traits };
      index += character.length;
      offset += utf8Length(traits.codePoint);
    }
  };
}

/** Describes each code point as it is asked for. The first call loads the table of names. */
export async function inspectCharacters(
  text: string,
  { form = 'NFC' }: { readonly form?: NormalForm } = {},
): Promise<IterableIterator<CharacterInfo>> {
  return (await loadInspector())(text, form);
}
