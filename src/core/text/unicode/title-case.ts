import { isTurkic, languageOf } from './case';
import { wordSegments } from './words';

// No pattern here repeats without bound: where V8 does not optimise one, a long run overflows its stack.

/** Working in blocks, which end at white space, keeps the list of phrases short. */
const BLOCK_LENGTH = 65_536;
/** No word crosses this ASCII. */
const BETWEEN_PHRASES = /([^\w'".,:;\x80-\uffff])/;
/** Most phrases are plainly one word, and need no segmenter. */
const PLAIN_WORD = /^['"]?[\p{Lu}\p{Ll}]{1,64}['".,:;]?$/u;
const MAX_REMEMBERED = 50_000;
const HAS_CASE = /\p{Cased}/u;
/** As in ICU, a digit starts a word too, so that "3rd" does not become "3Rd". */
const INITIAL = /[\p{Cased}\p{Lo}\p{N}\p{S}\p{Co}]/u;
/** A letter such as i, whose dot the language decides, with the accents that may hold that dot. */
const DOTTED_INITIAL = /^\p{Soft_Dotted}[\u0300-\u0344]{0,30}/u;

/** Digraphs and Greek letters that have a third form, by their lower case. */
const TITLE_LETTERS = new Map(
  Array.from('ǅǈǋǲᾈᾉᾊᾋᾌᾍᾎᾏᾘᾙᾚᾛᾜᾝᾞᾟᾨᾩᾪᾫᾬᾭᾮᾯᾼῌῼ', (letter) => [letter.toLowerCase(), letter]),
);
const IOTA_SUBSCRIPT = '\u0345';

/** JavaScript has no title case mapping, but it follows from the upper case one. */
function titleOf(character: string): string {
  if (character < '\x80') return character.toUpperCase();
  if (!/\p{Changes_When_Titlecased}/u.test(character)) return character;
  const titleLetter = TITLE_LETTERS.get(character.toLowerCase());
  if (titleLetter) return titleLetter;
  const upper = character.toUpperCase();
  if (upper.length > 1 && character.normalize('NFD').endsWith(IOTA_SUBSCRIPT)) {
    return upper.slice(0, -1) + IOTA_SUBSCRIPT;
  }
  // Of the letters in a ligature, only the first is a capital.
  return upper.replace(/(?<=\p{Lu}).+/u, (rest) => rest.toLowerCase());
}

function titleWord(word: string, language: string): string {
  const match = INITIAL.exec(word);
  if (!match) return word;
  const keepsDots = isTurkic(language) || language === 'lt';
  const letters = word.slice(match.index);
  let initial = match[0];
  let title = titleOf(initial);
  const dotted = keepsDots ? DOTTED_INITIAL.exec(letters) : null;
  if (dotted) {
    initial = dotted[0];
    title = initial.toLocaleUpperCase(language);
  } else if (language === 'nl' && /^ij/i.test(letters)) {
    initial = title = 'IJ';
  }
  // Whether a sigma is final depends on there being a letter before it.
  const rest = (HAS_CASE.test(initial) ? 'a' : '0') + letters.slice(initial.length);
  const lower = keepsDots ? rest.toLocaleLowerCase(language) : rest.toLowerCase();
  return word.slice(0, match.index) + title + lower.slice(1);
}

function titlePhrase(phrase: string, language: string): string {
  if (PLAIN_WORD.test(phrase)) return titleWord(phrase, language);
  if (!HAS_CASE.test(phrase)) return phrase;
  return Array.from(wordSegments(phrase), (word) => titleWord(word, language)).join('');
}

function* blocksOf(text: string): Generator<string> {
  const space = /[\t-\r ]/g;
  for (let from = 0; from < text.length;) {
    space.lastIndex = from + BLOCK_LENGTH;
    const to = space.exec(text)?.index ?? text.length;
    yield text.slice(from, to);
    from = to;
  }
}

/** Starts each word with a capital and lowers the rest. `locale` is the system's by default. */
export function toTitleCase(text: string, locale?: string): string {
  const language = languageOf(locale);
  // The segmenter is slow, and texts repeat themselves.
  const known = new Map<string, string>();
  const titled = (phrase: string): string => {
    let title = known.get(phrase);
    if (title === undefined) {
      if (known.size === MAX_REMEMBERED) known.clear();
      known.set(phrase, (title = titlePhrase(phrase, language)));
    }
    return title;
  };
  const titledBlock = (block: string): string =>
    block
      .split(BETWEEN_PHRASES)
      .map((part, at) => (at % 2 === 0 && part !== '' ? titled(part) : part))
      .join('');
  return Array.from(blocksOf(text), titledBlock).join('');
}
